#include "engine/base/geometry/shape.h"

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"

namespace tessera {

bool Offset::isOrigin() const {
    return std::ranges::all_of(steps, [](int step) { return step == 0; });
}

double Box::cellCount() const {
    double cells = 1;
    for (std::size_t axis = 0; axis < first.size(); ++axis) {
        cells *= 1.0 + last[axis] - first[axis];
    }
    return cells;
}

std::size_t Shape::cellCount() const {
    return std::accumulate(sizes_.begin(), sizes_.end(), std::size_t{1}, std::multiplies<>());
}

Box Shape::all() const {
    Box box{Coordinates(axes(), 0), sizes_};
    for (int& last : box.last) {
        --last;
    }
    return box;
}

bool Shape::contains(std::span<const int> cell) const {
    return std::ranges::equal(cell, sizes_, [](int position, int size) { return position >= 0 && position < size; });
}

CellIndex Shape::indexOf(std::span<const int> cell) const {
    std::size_t index = 0;
    for (std::size_t axis = 0; axis < axes(); ++axis) {
        index = index * sizes_[axis] + cell[axis];
    }
    return {index};
}

Coordinates Shape::coordinatesOf(CellIndex index) const {
    Coordinates cell(axes());
    for (std::size_t axis = axes(); axis-- > 0;) {
        cell[axis] = static_cast<int>(index.value % sizes_[axis]);
        index.value /= sizes_[axis];
    }
    return cell;
}

std::optional<Coordinates> parseCoordinates(std::string_view text) {
    constexpr std::int64_t largest = 2'000'000'000;
    text = trim(text);
    if (!text.starts_with('(') || !text.ends_with(')')) {
        return std::nullopt;
    }
    Coordinates cell;
    for (const std::string_view piece : split(text.substr(1, text.size() - 2), ',')) {
        const auto number = parseInteger(trim(piece));
        if (!number || *number > largest || *number < -largest) {
            return std::nullopt;
        }
        cell.push_back(static_cast<int>(*number));
    }
    return cell;
}

std::optional<Box> parseBox(std::string_view text) {
    const auto dots = text.find("..");
    const auto a = parseCoordinates(text.substr(0, dots));
    const auto b = dots == std::string_view::npos ? a : parseCoordinates(text.substr(dots + 2));
    if (!a || !b || a->size() != b->size()) {
        return std::nullopt;
    }
    Box box{*a, *b};
    for (std::size_t axis = 0; axis < a->size(); ++axis) {
        std::tie(box.first[axis], box.last[axis]) = std::minmax((*a)[axis], (*b)[axis]);
    }
    return box;
}

std::string formatCoordinates(std::span<const int> cell) {
    return fmt::format("({})", fmt::join(cell, ","));
}

std::string formatBox(const Box& box) {
    return box.first == box.last ? formatCoordinates(box.first)
                                 : formatCoordinates(box.first) + ".." + formatCoordinates(box.last);
}

}  // namespace tessera
