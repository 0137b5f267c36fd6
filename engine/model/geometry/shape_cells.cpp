#include "engine/model/geometry/shape_cells.h"

#include <algorithm>

#include "engine/model/geometry/ground.h"

namespace tessera::model {

namespace {

using formats::Feature;

double distanceBetween(Point a, Point b) {
    return std::hypot(a.x - b.x, a.y - b.y);
}

/// Marks the cells of a lattice under shapes whose points are those of a drawing.
class CellMarker {
public:
    CellMarker(const CellSpaceModel& space, std::vector<double>& values)
        : lattice_(space.lattice),
          size_{space.shape.rows(), space.shape.columns()},
          extent_(lattice_.extent(size_.row, size_.column)),
          steps_{lattice_.edgeSteps(0), lattice_.edgeSteps(1)},
          values_(values) {}

    void add(const Feature& shape, bool touched) {
        value_ = shape.value;
        marked_ = 0;
        const bool isPolygon = shape.kind == Feature::Kind::Polygon;
        if (isPolygon) {
            fill(shape.rings);
        }
        if (isPolygon && marked_ > 0 && !touched) {
            return;
        }
        for (const Ring& ring : shape.rings) {
            mark(cellAt(ring[0]));
            for (std::size_t i = 1; i < ring.size() + (isPolygon ? 1 : 0); ++i) {
                trace(ring[i - 1], ring[i % ring.size()]);
            }
        }
    }

private:
    [[nodiscard]] RowColumn cellAt(Point point) const {
        constexpr double farthest = 1e9;
        return lattice_.cellAt({std::clamp(point.x, -farthest, farthest), std::clamp(point.y, -farthest, farthest)});
    }

    void mark(RowColumn cell) {
        if (cell.row >= 0 && cell.row < size_.row && cell.column >= 0 && cell.column < size_.column) {
            values_[static_cast<std::size_t>(cell.row) * size_.column + cell.column] = value_;
            ++marked_;
        }
    }

    [[nodiscard]] bool areAdjacent(RowColumn a, RowColumn b) const {
        return a == b ||
               std::ranges::count(steps_[lattice_.parity(a)], RowColumn{b.row - a.row, b.column - a.column}) > 0;
    }

    /// Halves a side until its pieces lead from a cell to the next.
    void trace(Point from, Point to) {
        constexpr double margin = 2;
        if (std::max(from.x, to.x) < -margin || std::min(from.x, to.x) > extent_.x + margin ||
            std::max(from.y, to.y) < -margin || std::min(from.y, to.y) > extent_.y + margin) {
            return;
        }
        const RowColumn last = cellAt(to);
        mark(last);
        constexpr double shortest = 1e-6;
        if (areAdjacent(cellAt(from), last)) {
            return;
        }
        if (distanceBetween(from, to) < shortest) {
            goRound(from, cellAt(from), last);
            return;
        }
        const Point middle{(from.x + to.x) / 2, (from.y + to.y) / 2};
        trace(from, middle);
        trace(middle, to);
    }

    /// A line that passes exactly through a corner gets the cells on one side of it.
    void goRound(Point corner, RowColumn cell, RowColumn last) {
        constexpr int mostAtCorner = 6;
        for (int turn = 0; turn < mostAtCorner && !areAdjacent(cell, last); ++turn) {
            const auto after = [&](RowColumn step) {
                return RowColumn{cell.row + step.row, cell.column + step.column};
            };
            cell = after(std::ranges::min(steps_[lattice_.parity(cell)], {}, [&](RowColumn step) {
                const Point centre = lattice_.centre(after(step));
                return 10 * distanceBetween(centre, corner) + distanceBetween(centre, lattice_.centre(last));
            }));
            mark(cell);
        }
    }

    void fill(std::span<const Ring> rings) {
        Bounds bounds;
        std::ranges::for_each(rings[0], [&](Point point) { bounds.add(point); });
        const RowColumn first = cellAt(bounds.least);
        const RowColumn last = cellAt(bounds.greatest);
        for (int row = std::max(first.row - 1, 0); row <= std::min(last.row + 1, size_.row - 1); ++row) {
            // The centres of a row of triangles lie on two lines.
            const std::array lines{crossings(rings, lattice_.centre({row, 0}).y),
                                   crossings(rings, lattice_.centre({row, 1}).y)};
            for (int column = std::max(first.column - 2, 0); column <= std::min(last.column + 2, size_.column - 1);
                 ++column) {
                const std::vector<double>& line = lines[column % 2];
                if ((std::ranges::upper_bound(line, lattice_.centre({row, column}).x) - line.begin()) % 2 != 0) {
                    mark({row, column});
                }
            }
        }
    }

    Lattice lattice_;
    RowColumn size_;
    Point extent_;
    std::array<std::vector<RowColumn>, 2> steps_;
    std::vector<double>& values_;
    double value_ = 1;
    std::size_t marked_ = 0;
};

/// The cell whose polygon holds a point, or else the one whose centre is nearest.
std::size_t cellOfGraphAt(Point point, const CellPlaces& places) {
    const CellPolygons& polygons = places.polygons;
    for (std::size_t cell = 0; !polygons.empty() && cell < places.centres.size(); ++cell) {
        std::vector<Ring> rings;
        for (std::size_t ring = polygons.cellStarts[cell]; ring < polygons.cellStarts[cell + 1]; ++ring) {
            rings.emplace_back(polygons.ring(ring).begin(), polygons.ring(ring).end());
        }
        if (isInside(rings, point)) {
            return cell;
        }
    }
    return std::ranges::min_element(places.centres, {}, [=](Point centre) { return distanceBetween(centre, point); }) -
           places.centres.begin();
}

void markGraph(const Feature& shape, const CellPlaces& places, std::vector<double>& values) {
    if (shape.kind == Feature::Kind::Line || places.centres.empty()) {
        throw FileError("in a graph, a region is a list of cells, or points and polygons if the cells have places");
    }
    if (shape.kind == Feature::Kind::Point) {
        values[cellOfGraphAt(shape.rings[0][0], places)] = shape.value;
    }
    for (std::size_t cell = 0; shape.kind == Feature::Kind::Polygon && cell < values.size(); ++cell) {
        values[cell] = isInside(shape.rings, places.centres[cell]) ? shape.value : values[cell];
    }
}

}  // namespace

std::vector<double> cellsUnder(std::span<const Feature> shapes, bool touched, const CellSpaceModel& space) {
    std::vector<double> values(static_cast<std::size_t>(space.shape.rows()) * space.shape.columns(), undefined);
    if (const CellGraph* graph = space.lattice.graph()) {
        std::ranges::for_each(shapes, [&](const Feature& shape) { markGraph(shape, graph->places, values); });
        return values;
    }
    const Ground ground(space);
    CellMarker marker(space, values);
    for (Feature shape : shapes) {
        bool isPlaced = true;
        for (Ring& ring : shape.rings) {
            for (Point& point : ring) {
                point = ground.inDrawing(point);
                constexpr double farthest = 1e9;
                isPlaced = isPlaced && std::abs(point.x) < farthest && std::abs(point.y) < farthest;
            }
        }
        if (isPlaced) {
            marker.add(shape, touched);
        }
    }
    return values;
}

std::vector<double> cellsUnder(std::span<const Feature> shapes, bool touched, const CellSpaceModel& space,
                               const language::InputData& data) {
    if (!data.isShared && !data.linksEnds) {
        return cellsUnder(shapes, touched, space);
    }
    std::vector<double> values = cellsUnder({}, false, space);
    const auto isMarked = [](double value) { return !std::isnan(value); };
    for (const Feature& shape : shapes) {
        if (data.isShared) {
            const std::vector<double> own = cellsUnder({&shape, 1}, touched, space);
            const auto cells = static_cast<double>(std::ranges::count_if(own, isMarked));
            std::ranges::transform(values, own, values.begin(), [&](double soFar, double total) {
                return !isMarked(total) ? soFar : total / cells + (isMarked(soFar) ? soFar : 0);
            });
            continue;
        }
        const auto cellAt = [&](Point point) -> std::size_t {
            const std::vector<double> own =
                cellsUnder(std::array{Feature{Feature::Kind::Point, {{point}}}}, false, space);
            return std::ranges::find_if(own, isMarked) - own.begin();
        };
        const std::size_t first = cellAt(shape.rings[0].front());
        const std::size_t last = cellAt(shape.rings[0].back());
        if (shape.kind != Feature::Kind::Line || first == last || std::max(first, last) == values.size() ||
            isMarked(values[first]) || isMarked(values[last])) {
            throw FileError(
                "each of these shapes has to be a line that ends in two cells of the map, in which no other line ends");
        }
        values[first] = static_cast<double>(last);
        values[last] = static_cast<double>(first);
    }
    return values;
}

std::vector<Box> boxesOf(std::span<const double> plane, const CellSpaceModel& space) {
    std::vector<Box> boxes;
    Box run = space.shape.all();
    for (int row = 0; row < space.shape.rows(); ++row) {
        for (int column = 0; column < space.shape.columns(); ++column) {
            if (std::isnan(plane[static_cast<std::size_t>(row) * space.shape.columns() + column])) {
                continue;
            }
            if (boxes.empty() || boxes.back().last[0] != row || boxes.back().last[1] != column - 1) {
                run.first[0] = run.last[0] = row;
                run.first[1] = column;
                boxes.push_back(run);
            }
            boxes.back().last[1] = column;
        }
    }
    return boxes;
}

}  // namespace tessera::model
