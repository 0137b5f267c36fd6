#pragma once

#include <string>
#include <string_view>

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

}  // namespace tessera
