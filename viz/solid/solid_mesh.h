#pragma once

#include <QPoint>

#include "viz/flat/plane_picture.h"

namespace tessera::viz {

/// What a 3D view shows: cell values as a height field, prisms or voxels.
struct Solid {
    enum class Form : std::uint8_t { HeightField, Prisms, Voxels };

    Form form = Form::HeightField;
    /// The picture that colours the cells. For voxels, its frame is stacked.
    PlanePicture colours{};
    /// The heights, in a frame of the same size as the colours'. Their span rises by `relief` times the plane's longer
    /// side.
    std::shared_ptr<const recording::Frame> heights{};
    double lowest = 0;
    double highest = 1;
    double relief = 0.2;
    /// A voxel shows only if its value is between `least` and `greatest`, and it lies in the lower fraction `slice` of
    /// the stack.
    double least = -std::numeric_limits<double>::infinity();
    double greatest = std::numeric_limits<double>::infinity();
    double slice = 1;
    /// The selected cell's column and row, and its level.
    std::optional<std::pair<QPoint, int>> selected{};
    /// The title of the upright axis.
    QString ofHeights{};
    bool heightsAreMetres = false;
};

/// The polygons that draw a Solid: those of its faces that can be seen. x runs east, y north and z up.
struct SolidMesh {
    struct Face {
        std::size_t corners;
        QRgb colour;
        QPoint cell;
        int level;
    };

    static constexpr QRgb selectedColour = 0xFFFF00C8;

    /// Each face's corners, one face after another.
    std::vector<std::array<float, 3>> points;
    std::vector<Face> faces;
    /// The size of the box that holds the solid, whatever its values.
    std::array<double, 3> size{};
    /// Only every `stride`-th cell is shown, so this many of the lattice's units make one unit of the box.
    int stride = 1;
    /// An image that is draped over the box from above, and that the faces only tint. It may be null.
    QImage texture;
};

/// Builds the mesh. Of a large plane, only every n-th cell is shown, n times as large. A height field still has the
/// colours of all cells, and the lines of its layers.
SolidMesh buildMesh(const Solid& solid);

}  // namespace tessera::viz
