#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/geometry/shape.h"

namespace tessera {

/// A position in a drawing of the cells. x runs along a row and y down the columns, in units of one cell's width.
struct Point {
    double x = 0;
    double y = 0;
};

/// A cell of a two-dimensional grid, or the step from one to another.
struct RowColumn {
    int row = 0;
    int column = 0;
    friend auto operator<=>(RowColumn, RowColumn) = default;
};

class CellGraph;

/// The geometry of a grid of square, hexagonal or triangular cells: where each lies, and which ones touch. Hexagons are
/// pointy-topped, and odd rows are shifted half a cell to the right. Triangles point up where row + column is odd.
///
/// The cells of a graph are the columns of one row, and their geometry is that of its GraphDrawing.
class Lattice {
public:
    enum class Kind : std::uint8_t { Square, Hexagonal, Triangular, Graph };
    /// Which cells are one step apart: those that share an edge, or also those that share a corner.
    enum class Contact : std::uint8_t { Edge, Corner };
    static constexpr std::array<std::string_view, 4> names{"square", "hexagonal", "triangular", "graph"};

    Lattice() = default;
    explicit Lattice(Kind kind) : kind_(kind) {}
    explicit Lattice(std::shared_ptr<const CellGraph> graph) : kind_(Kind::Graph), graph_(std::move(graph)) {}

    [[nodiscard]] Kind kind() const { return kind_; }
    [[nodiscard]] bool isSquare() const { return kind_ == Kind::Square; }
    /// Whether the cells are hexagons or triangles, whose neighbours have numbers.
    [[nodiscard]] bool hasParities() const { return kind_ == Kind::Hexagonal || kind_ == Kind::Triangular; }
    /// The graph of the cells, or null for a grid.
    [[nodiscard]] const CellGraph* graph() const { return graph_.get(); }
    [[nodiscard]] std::string_view name() const { return names[static_cast<std::size_t>(kind_)]; }

    /// How a cell is written after the name of its space: `(3,4)` or, in a graph, `(Kanata)`.
    [[nodiscard]] std::string nameOf(std::span<const int> cell) const;
    /// The reverse of nameOf(), which also reads a range such as `(0,0)..(3,4)`. In a graph the brackets are optional.
    /// The result is empty if the text is neither a cell nor a range, or names a cell that the graph lacks.
    [[nodiscard]] std::vector<Box> find(std::string_view text) const;

    /// The cell's parity, 0 or 1. Cells of the same parity reach their neighbours by the same steps.
    [[nodiscard]] int parity(RowColumn cell) const {
        return !hasParities() ? 0 : (cell.row + (kind_ == Kind::Triangular ? cell.column : 0)) & 1;
    }
    /// The steps to the cells that share an edge, in the order of `[1]`, `[2]`...
    [[nodiscard]] std::vector<RowColumn> edgeSteps(int parity) const;
    /// The steps to the cells at most `radius` contacts away, the cell itself first, with the number of contacts to
    /// each.
    [[nodiscard]] std::vector<std::pair<RowColumn, int>> stepsWithin(int radius, Contact contact, int parity) const;

    /// The width and height of a plane.
    [[nodiscard]] Point extent(int rows, int columns) const;
    [[nodiscard]] double cellArea() const;
    /// The distance between the centres of cells that share an edge.
    [[nodiscard]] double spacing() const;
    [[nodiscard]] Point centre(RowColumn cell) const;
    /// A cell's corners, clockwise as drawn. In a graph, the corners of the cell's first ring, in either direction.
    [[nodiscard]] std::vector<Point> outline(RowColumn cell) const;
    /// The cell that a point lies in, on a plane without end.
    [[nodiscard]] RowColumn cellAt(Point point) const;
    /// The cell that a point lies in, on a plane of this size. Nothing if the point is outside the plane.
    [[nodiscard]] std::optional<RowColumn> cellAt(Point point, int rows, int columns) const;

    friend bool operator==(const Lattice&, const Lattice&) = default;

private:
    Kind kind_ = Kind::Square;
    std::shared_ptr<const CellGraph> graph_;
};

}  // namespace tessera
