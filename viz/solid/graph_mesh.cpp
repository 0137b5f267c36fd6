#include "viz/solid/graph_mesh.h"

#include "engine/base/geometry/graph_drawing.h"

namespace tessera::viz {

SolidMesh buildGraphMesh(const Solid& solid) {
    constexpr std::size_t mostCells = 20'000;
    constexpr double detailsAcross = 1000;
    const recording::Frame& frame = *solid.colours.frame;
    const GraphDrawing& drawing = frame.lattice.graph()->drawing();
    const Point extent = drawing.extent();
    const double side = std::max(extent.x, extent.y);
    const double base = -side / 200;
    const double span = solid.highest > solid.lowest ? solid.highest - solid.lowest : 1;
    const bool voxels = solid.form == Solid::Form::Voxels;
    SolidMesh mesh;
    mesh.size = {extent.x, extent.y, voxels ? -base : solid.relief * side};
    const auto addPoint = [&](Point point, double z) {
        mesh.points.push_back(
            {static_cast<float>(point.x), static_cast<float>(extent.y - point.y), static_cast<float>(z)});
    };
    for (std::size_t cell = 0; cell < frame.values.size(); cell += 1 + frame.values.size() / mostCells) {
        const double value = frame.values[cell];
        const double top =
            (voxels ? 1 : std::clamp((solid.heights->values[cell] - solid.lowest) / span, 0.0, 1.0)) * mesh.size[2];
        if (voxels ? !(value >= solid.least && value <= solid.greatest) : std::isnan(top)) {
            continue;
        }
        const QPoint place(static_cast<int>(cell), 0);
        const QRgb colour = solid.selected && solid.selected->first == place ? SolidMesh::selectedColour
                            : std::isnan(value)                              ? ColourScale::outsidePaletteColour
                                                                             : solid.colours.colourAt({0, place.x()});
        const std::vector<Ring> rings = drawing.rings(cell, side / detailsAcross);
        for (const Ring& lid : frame.lattice.graph()->places.polygons.empty() ? rings : trapezoids(rings)) {
            std::ranges::for_each(lid, [&](Point corner) { addPoint(corner, top); });
            mesh.faces.push_back({lid.size(), colour, place, 0});
        }
        for (const Ring& ring : rings) {
            for (std::size_t i = 0, before = ring.size() - 1; i < ring.size(); before = i++) {
                addPoint(ring[before], top);
                addPoint(ring[i], top);
                addPoint(ring[i], base);
                addPoint(ring[before], base);
                mesh.faces.push_back({4, colour, place, 0});
            }
        }
    }
    return mesh;
}

}  // namespace tessera::viz
