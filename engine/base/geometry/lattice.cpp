#include "engine/base/geometry/lattice.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "engine/base/geometry/cell_graph.h"
#include "engine/base/geometry/graph_drawing.h"

namespace tessera {
namespace {

/// The distance between rows of hexagons or triangles.
constexpr double pitch = std::numbers::sqrt3 / 2;
/// The distance from a hexagon's centre to its top.
constexpr double hexagonRadius = 1 / std::numbers::sqrt3;

int floorOf(double x) {
    constexpr double farthest = 2.1e9;  // Fits an int, with room for a step.
    return static_cast<int>(std::floor(std::clamp(x, -farthest, farthest)));
}

}  // namespace

std::string Lattice::nameOf(std::span<const int> cell) const {
    return graph_ ? graph_->names.bracketed(cell[1]) : formatCoordinates(cell);
}

std::vector<Box> Lattice::find(std::string_view text) const {
    const std::optional<Box> box = parseBox(text);
    if (!graph_) {
        return box ? std::vector{*box} : std::vector<Box>();
    }
    std::vector<Box> found;
    const auto add = [&](std::string_view name) {
        if (const auto cell = graph_->names.findWritten(name)) {
            found.push_back({{0, static_cast<int>(*cell)}, {0, static_cast<int>(*cell)}});
        }
    };
    add(text);
    // The cells of a Cadmium grid are named by their coordinates.
    if (found.empty() && box && box->cellCount() <= static_cast<double>(graph_->size())) {
        forEachCell(*box, [&](const Coordinates& cell) { add(formatCoordinates(cell)); });
        found.resize(static_cast<double>(found.size()) == box->cellCount() ? found.size() : 0);
    }
    return found;
}

std::vector<RowColumn> Lattice::edgeSteps(int parity) const {
    switch (kind_) {
        case Kind::Graph: return {};
        case Kind::Hexagonal: return {{0, 1}, {-1, parity}, {-1, parity - 1}, {0, -1}, {1, parity - 1}, {1, parity}};
        case Kind::Triangular:
            return parity == 1 ? std::vector<RowColumn>{{0, -1}, {0, 1}, {1, 0}}
                               : std::vector<RowColumn>{{-1, 0}, {0, 1}, {0, -1}};
        default: return {{0, 1}, {-1, 0}, {0, -1}, {1, 0}};
    }
}

std::vector<std::pair<RowColumn, int>> Lattice::stepsWithin(int radius, Contact contact, int parity) const {
    const auto touching = [&](int from) {
        std::vector<RowColumn> steps = edgeSteps(from);
        if (contact == Contact::Corner && isSquare()) {
            steps.insert(steps.end(), {{-1, 1}, {-1, -1}, {1, -1}, {1, 1}});
        } else if (contact == Contact::Corner && kind_ == Kind::Triangular) {
            const int base = from == 1 ? 1 : -1;
            steps.insert(
                steps.end(),
                {{0, 2}, {0, -2}, {-base, -1}, {-base, 0}, {-base, 1}, {base, -2}, {base, -1}, {base, 1}, {base, 2}});
        }
        return steps;
    };
    std::vector<std::pair<RowColumn, int>> reached{{{0, 0}, 0}};
    std::set<RowColumn> seen{{0, 0}};
    for (std::size_t next = 0; next < reached.size() && reached[next].second < radius; ++next) {
        const auto [from, contacts] = reached[next];
        for (const RowColumn step : touching(this->parity({from.row + parity, from.column}))) {
            if (const RowColumn to{from.row + step.row, from.column + step.column}; seen.insert(to).second) {
                reached.emplace_back(to, contacts + 1);
            }
        }
    }
    return reached;
}

Point Lattice::extent(int rows, int columns) const {
    switch (kind_) {
        case Kind::Graph: return graph_->drawing().extent();
        case Kind::Hexagonal: return {columns + (rows > 1 ? 0.5 : 0), (rows - 1) * pitch + 2 * hexagonRadius};
        case Kind::Triangular: return {(columns + 1.0) / 2, rows * pitch};
        default: return {static_cast<double>(columns), static_cast<double>(rows)};
    }
}

double Lattice::cellArea() const {
    return std::array{1.0, pitch, pitch / 2, 1.0}[static_cast<std::size_t>(kind_)];
}

double Lattice::spacing() const {
    return kind_ == Kind::Triangular ? 2 * pitch / 3 : 1;
}

Point Lattice::centre(RowColumn cell) const {
    switch (kind_) {
        case Kind::Graph: return graph_->drawing().centre(cell.column);
        case Kind::Hexagonal: return {cell.column + 0.5 + 0.5 * parity(cell), cell.row * pitch + hexagonRadius};
        case Kind::Triangular: return {(cell.column + 1.0) / 2, (cell.row + (1 + parity(cell)) / 3.0) * pitch};
        default: return {cell.column + 0.5, cell.row + 0.5};
    }
}

std::vector<Point> Lattice::outline(RowColumn cell) const {
    if (graph_) {
        return graph_->drawing().rings(cell.column).front();
    }
    const auto [x, y] = centre(cell);
    const double r = hexagonRadius;
    if (kind_ == Kind::Hexagonal) {
        return {{x, y - r}, {x + 0.5, y - r / 2}, {x + 0.5, y + r / 2},
                {x, y + r}, {x - 0.5, y + r / 2}, {x - 0.5, y - r / 2}};
    }
    if (kind_ == Kind::Triangular) {
        const double up = parity(cell) == 1 ? 1 : -1;
        return {{x, y - up * r}, {x + up / 2, y + up * r / 2}, {x - up / 2, y + up * r / 2}};
    }
    return {{x - 0.5, y - 0.5}, {x + 0.5, y - 0.5}, {x + 0.5, y + 0.5}, {x - 0.5, y + 0.5}};
}

RowColumn Lattice::cellAt(Point point) const {
    if (graph_) {
        const auto cell = graph_->drawing().cellAt(point);
        return {0, cell ? static_cast<int>(*cell) : -1};
    }
    if (kind_ == Kind::Hexagonal) {
        // The point lies in the cell with the nearest centre, in the row above the point or the row below.
        const auto nearestIn = [&](int row) { return RowColumn{row, floorOf(point.x - 0.5 * (row & 1))}; };
        const auto distance = [&](RowColumn cell) {
            return std::hypot(centre(cell).x - point.x, centre(cell).y - point.y);
        };
        const int above = floorOf((point.y - hexagonRadius) / pitch);
        return std::ranges::min({nearestIn(above), nearestIn(above + 1)}, {}, distance);
    }
    if (kind_ == Kind::Triangular) {
        // A strip half a cell wide holds the left half of one triangle and the right half of the one before.
        const RowColumn right{floorOf(point.y / pitch), floorOf(2 * point.x)};
        const double down = point.y / pitch - right.row;
        const bool inRight = 2 * point.x - right.column >= (parity(right) == 1 ? 1 - down : down);
        return {right.row, right.column - (inRight ? 0 : 1)};
    }
    return {floorOf(point.y), floorOf(point.x)};
}

std::optional<RowColumn> Lattice::cellAt(Point point, int rows, int columns) const {
    const RowColumn cell = cellAt(point);
    return cell.row >= 0 && cell.row < rows && cell.column >= 0 && cell.column < columns ? std::optional(cell)
                                                                                         : std::nullopt;
}

}  // namespace tessera
