#pragma once

#include "engine/base/geometry/polygons.h"
#include "engine/model/cell_space_model.h"

namespace tessera::model {

/// The distances in a cell space: in metres if its rasters are georeferenced, and otherwise in cell widths.
class Ground {
public:
    explicit Ground(const CellSpaceModel& space);

    /// The distance between the centres of cells that share an edge. If that varies by direction, it is the one along a
    /// row.
    [[nodiscard]] double spacing() const { return unit_.x * space_.lattice.spacing(); }
    /// The distances from one column to the next, and from one row to the next.
    [[nodiscard]] Point pitch() const;

    /// Where a neighbour's centre lies relative to the centre of a cell.
    struct Displacement {
        double east = 0;
        double north = 0;
        /// The distance includes the further axes, on which cells are one spacing apart.
        double distance = 0;
    };
    /// The displacement of a neighbour: in metres if the space is georeferenced, and otherwise in spacings.
    [[nodiscard]] Displacement displacement(const Neighbour& neighbour, int parity) const;

    /// The coordinates of a cell's centre in the map's projection. Without a map, they are in spacings from the corner.
    [[nodiscard]] Point position(RowColumn cell) const;

    /// The rectangle around the centres of all the cells, also of a graph.
    [[nodiscard]] Bounds bounds() const;
    /// The direction of true north in the middle of the map, in degrees clockwise from the map's north. It is 0 without
    /// a projection.
    [[nodiscard]] double trueNorth() const;

    /// Convert map coordinates to a point in a drawing of the cells, and back.
    [[nodiscard]] Point inDrawing(Point coordinates) const;
    [[nodiscard]] Point onMap(Point inDrawing) const;
    /// The projection of the map or of a graph's shapes, or an empty string.
    [[nodiscard]] std::string projection() const;
    /// The cell at these map coordinates, and the cell at a displacement from the centre of `from`, in the units of
    /// displacement(). The plane is taken to be unbounded, so either cell may lie outside the space.
    [[nodiscard]] RowColumn cellAt(Point coordinates) const;
    [[nodiscard]] RowColumn cellAway(RowColumn from, double east, double north) const;

    /// The area of a cell, in the squared units of displacement().
    [[nodiscard]] double cellArea() const;
    /// The length of the edge that a cell shares with a neighbour, or 0. Along a further axis, it is the cell's area
    /// over the spacing, so that the face between any two cells is this length times the spacing.
    [[nodiscard]] double edgeLength(const Neighbour& neighbour, int parity) const;

    /// Why the distances are not true metres although the space has rasters, or an empty string.
    [[nodiscard]] std::string metresWarning() const;
    /// Like metresWarning(), but also says why spacing() does not hold in every direction.
    [[nodiscard]] std::string spacingWarning() const;

private:
    [[nodiscard]] bool isPlaced() const { return space_.grid && space_.grid->transform; }
    /// What one cell width of a drawing measures in the units of displacement().
    [[nodiscard]] Point scale() const;
    [[nodiscard]] RowColumn cellOfDrawing(Point point) const;

    const CellSpaceModel& space_;
    /// What one cell width of a drawing measures along a row and along a column.
    Point unit_{1, 1};
};

}  // namespace tessera::model
