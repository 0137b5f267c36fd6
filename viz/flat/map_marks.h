#pragma once

#include <QRectF>
#include <QTransform>

#include "engine/recording/playback/playback.h"

class QPainter;

namespace tessera::viz {

/// What makes a plane of cells a map: its scale, its north and the coordinates of its cells.
class MapMarks {
public:
    /// The marks for a layer. Returns nothing unless it shows the rows and columns of a georeferenced space.
    static std::optional<MapMarks> of(const recording::SpaceInfo& space, const recording::Layer& layer);

    /// The coordinates of a point in the map's projection, as text, precise to a tenth of a raster pixel.
    [[nodiscard]] QString coordinatesOf(Point inLattice) const;
    /// The transform from the lattice's units to those of the projection.
    [[nodiscard]] QTransform toMap() const;
    /// The metres in one unit of the projection, or 0 for degrees.
    [[nodiscard]] double metresInUnit() const { return metresInUnit_; }
    /// Where true north lies, in degrees clockwise from the top.
    [[nodiscard]] double north() const { return north_; }
    /// A scale bar and a north arrow, in the lower left corner of the area. `unit` is the length of a lattice's unit
    /// there.
    void paint(QPainter& painter, const QRectF& area, double unit) const;

    /// The metres in one unit of the lattice, along each axis.
    [[nodiscard]] Point metres() const { return metres_; }

private:
    MapMarks(const formats::RasterGrid& grid, Point extent);
    static std::optional<MapMarks> of(const CellGraph& graph);

    formats::RasterGrid grid_;
    /// The raster's pixels, and the metres, in a unit of the lattice.
    Point pixels_;
    Point metres_;
    double metresInUnit_ = 1;
    double north_ = 0;
};

/// The hill shading of each cell: its light from the north-west, relative to that of level ground. `unit` is the length
/// of one unit of the lattice, in the unit of the heights.
std::vector<float> shadesOf(const recording::Frame& heights, Point unit);

/// Paints a bar of a round length in the lower left corner of an area, if it fits. `perUnit` is the length of one of
/// the painter's units, and `north` in degrees clockwise from the top.
void paintScaleBar(QPainter& painter, const QRectF& area, double perUnit, const QString& unitName,
                   std::optional<double> north = {});

}  // namespace tessera::viz
