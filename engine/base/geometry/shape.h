#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace tessera {

/// A cell's position: row, column, then any further axes.
using Coordinates = std::vector<int>;

/// A cell's number within its space, counted with the last coordinate varying fastest.
struct CellIndex {
    std::size_t value = 0;
    friend auto operator<=>(CellIndex, CellIndex) = default;
};

/// A neighbour's position relative to a cell.
struct Offset {
    std::vector<int> steps;

    [[nodiscard]] bool isOrigin() const;
    friend auto operator<=>(const Offset&, const Offset&) = default;
};

/// A rectangular block of cells: those from `first` to `last` on every axis, both included.
struct Box {
    Coordinates first;
    Coordinates last;

    /// The number of cells, as a double so that it cannot overflow.
    [[nodiscard]] double cellCount() const;
};

/// The sizes of a cell space along its axes.
class Shape {
public:
    Shape() = default;
    explicit Shape(std::vector<int> sizes) : sizes_(std::move(sizes)) {}

    [[nodiscard]] const std::vector<int>& sizes() const { return sizes_; }
    [[nodiscard]] std::size_t axes() const { return sizes_.size(); }
    [[nodiscard]] int rows() const { return sizes_[0]; }
    [[nodiscard]] int columns() const { return sizes_[1]; }
    [[nodiscard]] std::size_t cellCount() const;
    [[nodiscard]] Box all() const;

    [[nodiscard]] bool contains(std::span<const int> cell) const;
    [[nodiscard]] CellIndex indexOf(std::span<const int> cell) const;
    [[nodiscard]] Coordinates coordinatesOf(CellIndex index) const;

    friend bool operator==(const Shape&, const Shape&) = default;

private:
    std::vector<int> sizes_;
};

/// Calls `visit(coordinates)` for each cell of a box that is not empty, in the order of CellIndex.
template <typename Visit>
void forEachCell(const Box& box, Visit visit) {
    Coordinates cell = box.first;
    while (true) {
        visit(std::as_const(cell));
        std::size_t axis = cell.size();
        for (; axis > 0 && cell[axis - 1] == box.last[axis - 1]; --axis) {
            cell[axis - 1] = box.first[axis - 1];
        }
        if (axis == 0) {
            return;
        }
        ++cell[axis - 1];
    }
}

/// Reads `(1,-2,3)`, with or without spaces.
std::optional<Coordinates> parseCoordinates(std::string_view text);
/// Reads `(1,2)` or `(1,2)..(3,4)`, with its corners in any order.
std::optional<Box> parseBox(std::string_view text);
std::string formatCoordinates(std::span<const int> cell);
/// The reverse of parseBox.
std::string formatBox(const Box& box);

}  // namespace tessera
