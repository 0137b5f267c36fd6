#include "engine/base/element_names.h"

#include <algorithm>
#include <numeric>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"

namespace tessera {
namespace {

std::optional<NamedArray> collect(const std::string& name, const std::function<bool(const std::string&)>& exists,
                                  char joint, std::size_t axesLeft) {
    if (exists(name)) {
        return NamedArray{{}, {name}};
    }
    NamedArray whole;
    int rows = 0;
    for (; axesLeft > 0; ++rows) {
        auto row = collect(fmt::format("{}{}{}", name, joint, rows), exists, joint, axesLeft - 1);
        if (!row) {
            break;
        }
        if (rows > 0 && row->sizes != whole.sizes) {
            return std::nullopt;
        }
        whole.sizes = row->sizes;
        std::ranges::move(row->elements, std::back_inserter(whole.elements));
    }
    whole.sizes.insert(whole.sizes.begin(), rows);
    return rows > 0 ? std::optional(whole) : std::nullopt;
}

}  // namespace

double elementCount(std::span<const int> sizes) {
    return std::accumulate(sizes.begin(), sizes.end(), 1.0, std::multiplies<>());
}

std::string formatSizes(std::span<const int> sizes) {
    return fmt::format("[{}]", fmt::join(sizes, ","));
}

std::vector<std::string> elementNames(const std::string& array, const ArraySizes& sizes) {
    std::vector names{array};
    for (const int size : sizes) {
        for (const std::string& row : std::exchange(names, {})) {
            for (int index = 0; index < size; ++index) {
                names.push_back(fmt::format("{}!{}", row, index));
            }
        }
    }
    return names;
}

ArraySizes sizesUpTo(std::string_view last) {
    const std::vector<std::string_view> parts = split(last, '!');
    ArraySizes sizes;
    for (const std::string_view part : std::span(parts).subspan(1)) {
        const std::int64_t index = parseInteger(part).value_or(-1);
        if (index < 0 || index >= INT32_MAX) {
            return {};
        }
        sizes.push_back(static_cast<int>(index) + 1);
    }
    return sizes;
}

std::string fieldNameOf(std::string element) {
    std::ranges::replace(element, '!', '_');
    return element;
}

std::optional<NamedArray> findArray(const std::string& name, const std::function<bool(const std::string&)>& exists,
                                    char joint) {
    return collect(joint == '!' ? name : fieldNameOf(name), exists, joint, mostArrayAxes);
}

std::vector<std::pair<std::string, ArraySizes>> gatherArrays(const std::vector<std::string>& names) {
    const std::set<std::string> all(names.begin(), names.end());
    const auto exists = [&](const std::string& name) { return all.contains(name); };
    std::vector<std::pair<std::string, ArraySizes>> gathered;
    std::set<std::string> elements;
    for (const std::string& name : names) {
        if (elements.contains(name)) {
            continue;
        }
        // An array is found at its first element.
        const char joint = arrayNameIn(name) != name ? '!' : '_';
        std::string whole = name;
        while (whole.ends_with(std::string{joint, '0'})) {
            whole.resize(whole.size() - 2);
        }
        if (const auto array = whole != name && !exists(whole) ? findArray(whole, exists, joint) : std::nullopt) {
            gathered.emplace_back(whole, array->sizes);
            elements.insert(array->elements.begin(), array->elements.end());
        } else {
            gathered.emplace_back(name, ArraySizes());
        }
    }
    std::erase_if(gathered, [&](const auto& each) { return elements.contains(each.first); });
    return gathered;
}

}  // namespace tessera
