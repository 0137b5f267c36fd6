#pragma once

#include <array>
#include <map>
#include <memory>
#include <mutex>
#include <span>

#include "engine/base/geometry/cell_names.h"
#include "engine/base/geometry/lattice.h"

namespace tessera {

class GraphDrawing;

/// For each cell a list of cells, in ascending order, as compressed rows.
struct CellRows {
    /// Where each cell's list starts in `cells`, with one more entry for the end.
    std::vector<std::uint32_t> starts{0};
    std::vector<std::uint32_t> cells;

    [[nodiscard]] std::span<const std::uint32_t> operator[](std::size_t cell) const {
        return {cells.data() + starts[cell], cells.data() + starts[cell + 1]};
    }
    friend bool operator==(const CellRows&, const CellRows&) = default;
};

/// Numbers that take no memory while they are all the same.
struct SparseNumbers {
    double fill = 1;
    std::vector<double> values{};

    [[nodiscard]] double operator[](std::size_t index) const { return values.empty() ? fill : values[index]; }
    /// Sets the number at `index`. `size` is the length of the whole list.
    void set(std::size_t index, double value, std::size_t size);
};

/// A number on each edge of a graph, and on each cell's edge to itself.
struct EdgeColumn {
    std::string name;
    SparseNumbers ofEdges{};
    SparseNumbers ofCells{};
};

/// The polygons of cells. Each cell has some rings, which are not closed; an outer one comes before its holes.
struct CellPolygons {
    std::vector<Point> corners;
    /// Where each ring starts among the corners, and each cell among the rings. Both have one more entry, for the end.
    std::vector<std::uint32_t> ringStarts{0};
    std::vector<std::uint32_t> cellStarts{0};
    std::vector<std::uint8_t> isHole;

    [[nodiscard]] bool empty() const { return corners.empty(); }
    [[nodiscard]] std::span<const Point> ring(std::size_t index) const {
        return {corners.data() + ringStarts[index], corners.data() + ringStarts[index + 1]};
    }
};

/// Where the cells of a graph lie. Everything is empty for a network without coordinates.
struct CellPlaces {
    /// A point in metres from the centre of the earth or, if the cells are not georeferenced, as east, north and up.
    using Position = std::array<double, 3>;

    /// The centres and the polygons, both in the coordinates of the file.
    std::vector<Point> centres;
    CellPolygons polygons;
    /// The coordinate system as WKT; empty if unknown.
    std::string projection;
    bool inDegrees = false;
    /// True for a Cadmium grid, whose cells are unit squares.
    bool squares = false;

    std::vector<Position> positions;
    bool onEarth = false;
    /// For each axis, the distance after which a wrapped grid repeats, or 0 if it does not wrap.
    Position periods{};

    /// The step from one cell to another: its part to the east, its part to the north, and its length.
    [[nodiscard]] Position displacement(std::size_t from, std::size_t to) const;
};

/// The cells of an irregular space, and the directed edges between them, as its files give them. Once it is shared it
/// does not change, and what is worked out from it on demand is safe for threads.
class CellGraph {
public:
    /// A named number that each cell has.
    struct Field {
        /// A scenario says which of its fields are state. In other files, a field is state if the model has a port for
        /// it.
        enum class Role : std::uint8_t { Any, State, Constant };

        std::string name;
        Role role = Role::Any;
        SparseNumbers values{};
    };
    enum class Measure : std::uint8_t { East, North, Distance, X, Y };

    CellNames names;
    /// The name of the file's field that holds the cells' names.
    std::string nameField = "name";
    /// For each cell, the other cells that it reads. An edge is identified by its index in these rows.
    CellRows sources;
    /// The numbers on the edges. The first column holds the weights.
    std::vector<EdgeColumn> columns{{"weight"}};
    /// For each cell, 1 if it is among its own neighbours, or else 0.
    EdgeColumn readsItself;
    std::vector<Field> fields;
    CellPlaces places;

    // The next members come from a Cadmium scenario. A delay is an index into `delayNames`, and a class is an index
    // into `classNames`.
    static constexpr std::array<std::string_view, 3> delayNames{"transport", "inertial", "hybrid"};
    bool isScenario = false;
    SparseNumbers delays;
    SparseNumbers classes{0};
    std::vector<std::string> classNames;
    /// The coordinates of a grid's cells.
    std::vector<EdgeColumn> axes;

    /// Notes on how the graph's files were read, which `check` prints.
    std::vector<std::string> notes;

    [[nodiscard]] std::size_t size() const { return names.size(); }
    /// The shape of a Cadmium grid of two or three dimensions, whose cells are in the order of that shape. Nothing if
    /// the graph is no such grid, or has further cells.
    [[nodiscard]] std::optional<Shape> gridShape() const;
    /// The number of terms in `levels` nested sums over the edges, for the cell with the most edges.
    [[nodiscard]] double termsOfSums(std::uint32_t levels) const;
    /// For each cell, the cells that read it.
    [[nodiscard]] const CellRows& readers() const;
    [[nodiscard]] const GraphDrawing& drawing() const;
    /// One geometric quantity for each edge or, with X and Y, for each cell. The cells must have places.
    [[nodiscard]] const EdgeColumn& measure(Measure which) const;

    /// Saves or loads the graph. The layout is a stored format, because saved runs hold it.
    void transfer(StateArchive& archive);

private:
    /// Something that is made when it is first wanted.
    template <typename Value>
    struct Lazy {
        std::once_flag made;
        Value value;
    };

    void checkLoaded(StateArchive& archive) const;

    /// The result of readers(). It stays empty if every edge goes both ways, since `sources` then serves.
    mutable Lazy<std::optional<CellRows>> readers_;
    mutable Lazy<std::shared_ptr<const GraphDrawing>> drawing_;
    mutable std::array<Lazy<EdgeColumn>, 5> measures_;

public:
    /// The colours that a scenario gives its fields, each as the text of a .pal file. They are no part of transfer().
    std::map<std::string, std::string> palettes;
};

}  // namespace tessera
