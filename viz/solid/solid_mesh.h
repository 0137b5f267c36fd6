#pragma once

#include <QPoint>

#include "viz/flat/plane_picture.h"

namespace tessera::viz {

/// What a 3D view shows: cell values as a height field, prisms or voxels.
struct Solid {
    enum class Form : std::uint8_t { HeightField, Prisms, Voxels };

    Form form = Form::HeightField;
    /// For voxels, its frame is stacked.
    PlanePicture colours{};
    /// Of the same size. The span of heights rises by `relief` times the plane's longer side.
    std::shared_ptr<const recording::Frame> heights{};
    double lowest = 0;
    double highest = 1;
    double relief = 0.2;
    /// Voxels show only if their value is within these, and they lie in the lower part `slice` of the stack.
    double least = -std::numeric_limits<double>::infinity();
    double greatest = std::numeric_limits<double>::infinity();
    double slice = 1;
    /// Column and row, and the level.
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
    /// The box that holds any state of the solid.
    std::array<double, 3> size{};
    /// Every so many cells are shown, so this many of the lattice's units make one of the box.
    int stride = 1;
    /// If it is not null, it is draped over that box from above, and the faces only tint it.
    QImage texture;
};

/// Of a large plane, only every so many cells are shown, each that much larger. A height field keeps the colours of
/// all, and has the lines of its layers.
SolidMesh buildMesh(const Solid& solid);

}  // namespace tessera::viz
