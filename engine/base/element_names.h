#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// The names of the elements of an array of ports, attributes or variables, such as `s!0` and `h!1!2`.
namespace tessera {

/// The array's name in the name of an element. Any other name is returned as it is.
inline std::string_view arrayNameIn(std::string_view name) {
    return name.substr(0, name.find('!'));
}

/// Turns `s[0]` into `s!0`, and `h[1,2]` or `h[1][2]` into `h!1!2`. Any other name is returned as it is.
inline std::string elementName(std::string_view written) {
    if (!written.ends_with(']')) {
        return std::string(written);
    }
    std::string name;
    for (const char letter : written) {
        if (letter != ']' && letter != ' ') {
            name += letter == '[' || letter == ',' ? '!' : letter;
        }
    }
    return name;
}

/// How many elements an array has on each axis. A single number has no axes.
using ArraySizes = std::vector<int>;

/// The most axes that an array may have.
inline constexpr std::size_t mostArrayAxes = 4;

/// The number of elements, as a double so that the product of any sizes can be compared with a limit.
double elementCount(std::span<const int> sizes);

/// The sizes as text, such as `[5,12]`.
std::string formatSizes(std::span<const int> sizes);

/// The names of an array's elements. The last axis runs fastest, here and wherever elements are listed.
std::vector<std::string> elementNames(const std::string& array, const ArraySizes& sizes);

/// The sizes of the array whose last element has this name. Empty if the name is not that of an element.
ArraySizes sizesUpTo(std::string_view last);

/// Turns `h!1!2` into `h_1_2`, which is how the files of a graph name the elements of an array.
std::string fieldNameOf(std::string element);

/// An array, a row of one, or a single number, by the names of its elements.
struct NamedArray {
    ArraySizes sizes;
    std::vector<std::string> elements;
};

/// Finds the array, row or element that a name such as `h`, `h!1` or `h!1!2` stands for, among the names for which
/// `exists` is true. `joint` is the character before each index in those names. Returns nothing if there is no such
/// element, or if the rows differ in length.
std::optional<NamedArray> findArray(const std::string& name, const std::function<bool(const std::string&)>& exists,
                                    char joint = '!');

/// The names as rules can use them: each array once, with its shape. Both `h!1` and `h_1` count as elements.
std::vector<std::pair<std::string, ArraySizes>> gatherArrays(const std::vector<std::string>& names);

}  // namespace tessera
