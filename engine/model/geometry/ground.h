#pragma once

#include "engine/base/geometry/polygons.h"
#include "engine/model/cell_space_model.h"

namespace tessera::model {

/// The distances of a cell space: in metres if its rasters have a place, and otherwise in cell widths.
class Ground {
public:
    explicit Ground(const CellSpaceModel& space);

    /// Between the centres of cells that share an edge. Where that is not one length, it is the one along a row.
    [[nodiscard]] double spacing() const { return unit_.x * space_.lattice.spacing(); }
    /// From one column to the next, and from one row to the next.
    [[nodiscard]] Point pitch() const;

    /// Where a neighbour's centre lies from that of a cell.
    struct Displacement {
        double east = 0;
        double north = 0;
        /// It counts the further axes too, on which cells are one spacing apart.
        double distance = 0;
    };
    /// In metres if the space has a place, and otherwise in spacings.
    [[nodiscard]] Displacement displacement(const Neighbour& neighbour, int parity) const;

    /// The coordinates of a cell's centre in the map's projection. Without a map, they are in spacings from the corner.
    [[nodiscard]] Point position(RowColumn cell) const;

    /// The rectangle around the centres of all the cells, also of a graph.
    [[nodiscard]] Bounds bounds() const;
    /// In the middle of the map, in degrees clockwise from its north. It is 0 without a projection.
    [[nodiscard]] double trueNorth() const;

    /// Where these coordinates lie in a drawing of the cells, and the reverse.
    [[nodiscard]] Point inDrawing(Point coordinates) const;
    [[nodiscard]] Point onMap(Point inDrawing) const;
    /// That of the map or of a graph's shapes, or nothing.
    [[nodiscard]] std::string projection() const;
    /// The cell that lies at these coordinates, and the one that is so far from the centre of another in the units of
    /// displacement(). Both are on a plane without end.
    [[nodiscard]] RowColumn cellAt(Point coordinates) const;
    [[nodiscard]] RowColumn cellAway(RowColumn from, double east, double north) const;

    /// In the squared units of displacement().
    [[nodiscard]] double cellArea() const;
    /// The length of the edge that a cell shares with a neighbour, or 0. Along a further axis, it is the cell's area
    /// over the spacing, so that the face between any two cells is this length times the spacing.
    [[nodiscard]] double edgeLength(const Neighbour& neighbour, int parity) const;

    /// Why these are not true metres although the space has rasters, or nothing.
    [[nodiscard]] std::string doubtAboutMetres() const;
    /// The same, or why spacing() does not hold in every direction.
    [[nodiscard]] std::string doubtAboutSpacing() const;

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
