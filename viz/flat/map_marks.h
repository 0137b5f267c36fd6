#pragma once

#include <QRectF>
#include <QTransform>

#include "engine/recording/playback/playback.h"

class QPainter;

namespace tessera::viz {

/// What makes a plane of cells a map: its scale, its north and the coordinates of its cells.
class MapMarks {
public:
    /// Nothing unless the layer has the rows and columns of a space that has a place.
    static std::optional<MapMarks> of(const recording::SpaceInfo& space, const recording::Layer& layer);

    /// In the map's projection, to a tenth of a pixel.
    [[nodiscard]] QString coordinatesOf(Point inLattice) const;
    /// From the lattice's units to those of the projection.
    [[nodiscard]] QTransform toMap() const;
    /// The metres in one unit of the projection, or 0 for degrees.
    [[nodiscard]] double metresInUnit() const { return metresInUnit_; }
    /// Where true north lies, in degrees clockwise from the top.
    [[nodiscard]] double north() const { return north_; }
    /// A scale bar and a north arrow, in the lower left corner of the area. `unit` is the length of a lattice's unit
    /// there.
    void paint(QPainter& painter, const QRectF& area, double unit) const;

    /// In a unit of the lattice.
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

/// For each cell, its light from the north-west over that of level ground. `unit` is the length of a unit of the
/// lattice, in those of the heights.
std::vector<float> shadesOf(const recording::Frame& heights, Point unit);

/// Paints a bar of a round length in the lower left corner of an area, if it fits. `perUnit` is the length of one of
/// the painter's units, and `north` in degrees clockwise from the top.
void paintScaleBar(QPainter& painter, const QRectF& area, double perUnit, const QString& unitName,
                   std::optional<double> north = {});

}  // namespace tessera::viz
