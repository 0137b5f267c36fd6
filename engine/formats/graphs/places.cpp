#include "engine/formats/graphs/places.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/base/maths.h"

namespace tessera::formats {

CellPlaces::Position onEllipsoid(Point degrees) {
    constexpr double equatorialRadius = 6'378'137;
    constexpr double squaredEccentricity = 0.00669437999014;
    constexpr double radians = std::numbers::pi / 180;
    const double sine = portableMaths.sin(degrees.y * radians);
    const double radius = equatorialRadius / std::sqrt(1 - squaredEccentricity * sine * sine);
    const double fromAxis = radius * portableMaths.cos(degrees.y * radians);
    return {fromAxis * portableMaths.cos(degrees.x * radians), fromAxis * portableMaths.sin(degrees.x * radians),
            radius * (1 - squaredEccentricity) * sine};
}

void addGridCell(const Coordinates& cell, const Box& grid, CellGraph& graph) {
    const auto sizeOf = [&](std::size_t axis) { return 1.0 + grid.last[axis] - grid.first[axis]; };
    graph.names.add(formatCoordinates(cell));
    graph.axes.resize(cell.size());
    double plane = 0;
    for (std::size_t axis = 0; axis < cell.size(); ++axis) {
        graph.axes[axis].ofCells.values.push_back(cell[axis]);
        plane =
            axis < 2 ? 0 : plane * sizeOf(axis) + std::clamp(0.0 + cell[axis] - grid.first[axis], 0.0, sizeOf(axis));
    }
    const double across = cell.size() > 1 ? cell[1] : 0;
    graph.places.squares = true;
    graph.places.centres.push_back(
        {plane > 0 ? std::min(across + plane * (sizeOf(1) + 1), 1e14) : across, 0.0 - cell[0]});
    graph.places.positions.push_back({across, 0.0 - cell[0], cell.size() > 2 ? cell[2] : 0.0});
}

void placeByFields(CellGraph& graph) {
    constexpr std::string_view degrees =
        R"(GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],)"
        R"(UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]])";
    for (const auto& [east, north] :
         {std::pair{"lon", "lat"}, {"longitude", "latitude"}, {"lng", "lat"}, {"long", "lat"}, {"x", "y"}}) {
        const auto x = std::ranges::find(graph.fields, east, &CellGraph::Field::name);
        const auto y = std::ranges::find(graph.fields, north, &CellGraph::Field::name);
        if (x == graph.fields.end() || y == graph.fields.end()) {
            continue;
        }
        CellPlaces places;
        places.inDegrees = places.onEarth = x->name != "x";
        places.projection = places.inDegrees ? degrees : "";
        const Point limit = places.inDegrees ? Point{360, 90} : Point{1e14, 1e14};
        for (std::size_t cell = 0;
             cell < graph.size() && std::abs(x->values[cell]) <= limit.x && std::abs(y->values[cell]) <= limit.y;
             ++cell) {
            const Point centre = places.centres.emplace_back(Point{x->values[cell], y->values[cell]});
            places.positions.push_back(places.onEarth ? onEllipsoid(centre)
                                                      : CellPlaces::Position{centre.x, centre.y, 0});
        }
        if (places.centres.size() == graph.size()) {
            graph.places = std::move(places);
            graph.notes.push_back("the cells lie where " + x->name + " and " + y->name + " say");
            return;
        }
        graph.notes.push_back(x->name + " and " + y->name + " give no place to the cell " +
                              std::string(graph.names[places.centres.size()]));
    }
}

}  // namespace tessera::formats
