#include "engine/analysis/export/spatial_export.h"

#include <ranges>

#include <fmt/format.h>

#include "engine/analysis/export/vtk_series.h"
#include "engine/analysis/measures/contours.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/formats/graphs/graph_writer.h"
#include "engine/formats/maps/raster_writer.h"
#include "engine/formats/maps/vectors.h"

namespace tessera::analysis {

namespace {

formats::RasterGrid gridOf(const recording::SpaceInfo& space) {
    // With no raster to go back to, four pixels across a hexagon or triangle keep its shape.
    constexpr int pixelsAcrossCell = 4;
    const Point extent = space.lattice.extent(space.shape.rows(), space.shape.columns());
    const double pixels = space.lattice.isSquare() ? 1 : pixelsAcrossCell;
    return space.grid.value_or(formats::RasterGrid{static_cast<int>(std::round(extent.y * pixels)),
                                                   static_cast<int>(std::round(extent.x * pixels))});
}

std::vector<double> asPixels(const std::vector<double>& cells, const recording::SpaceInfo& space) {
    return formats::sampleOnGrid(cells, space.lattice, {space.shape.rows(), space.shape.columns()}, gridOf(space));
}

void writeMap(const std::filesystem::path& path, const recording::SpaceInfo& space, std::span<const Time> times,
              const std::function<std::vector<double>(std::size_t)>& cells, double least, const std::string& column,
              std::optional<std::size_t> port) {
    if (space.lattice.graph() == nullptr && formats::isOutlineName(path)) {
        formats::writeOutlines(path, gridOf(space), least, times,
                               [&](std::size_t i) { return asPixels(cells(i), space); });
    } else {
        writeCellsAsRaster(path, space, times, cells, column, port);
    }
}

}  // namespace

void writeCellsAsRaster(const std::filesystem::path& path, const recording::SpaceInfo& space,
                        std::span<const Time> times, const std::function<std::vector<double>(std::size_t)>& plane,
                        const std::string& column, std::optional<std::size_t> port) {
    if (const CellGraph* graph = space.lattice.graph()) {
        formats::writeCellTable(path, *graph,
                                {space.name, {column}, times, [&](std::size_t i, std::size_t) { return plane(i); }});
        return;
    }
    formats::MapDescription description{.quantity = column, .date = space.date};
    if (port) {
        const std::string summary = column == "value" ? "" : column + " of ";
        description = {summary + space.ports[*port],
                       space.captions.contains(*port) ? space.captions.at(*port) : Caption(), space.date};
        description.caption.label.insert(0, description.caption.label.empty() ? "" : summary);
    }
    formats::writeRaster(
        path, gridOf(space), space.name, times, [&](std::size_t i) { return asPixels(plane(i), space); }, description);
}

recording::Layer layerOf(const recording::Playback& playback, const Selection& selection, int plane) {
    const std::size_t space = selection.spaceIn(playback);
    const Shape& shape = playback.spaces()[space].shape;
    const std::size_t planes = shape.cellCount() / (static_cast<std::size_t>(shape.rows()) * shape.columns());
    if (static_cast<std::size_t>(plane) >= planes) {
        throw SettingError(fmt::format("the planes are 0 to {}", planes - 1));
    }
    const Coordinates first = shape.coordinatesOf({static_cast<std::size_t>(plane)});
    return {.space = space, .port = selection.portIn(playback), .plane = {first.begin() + 2, first.end()}};
}

std::vector<double> planeOf(const recording::Playback& playback, const Selection& selection, int plane, Time time) {
    std::vector<double> cells;
    playback.copyLayer(layerOf(playback, selection, plane), time, cells);
    return cells;
}

void exportStates(recording::Playback& playback, const Selection& selection, int plane, std::span<const Time> times,
                  const std::filesystem::path& path, double least) {
    const recording::SpaceInfo& space = playback.spaces()[selection.spaceIn(playback)];
    if (const CellGraph* graph = space.lattice.graph()) {
        const std::size_t chosen = selection.portIn(playback);
        std::vector<std::string> ports;
        for (std::size_t port = 0; port < space.ports.size(); ++port) {
            if (port == chosen || (selection.port.empty() && !space.isInner(port))) {
                ports.push_back(space.ports[port]);
            }
        }
        formats::writeCellTable(path, *graph, {space.name, ports, times, [&](std::size_t i, std::size_t port) {
                                                   playback.seek(times[i]);
                                                   return planeOf(playback, {space.name, ports[port], {}}, plane,
                                                                  times[i]);
                                               }});
        return;
    }
    if (toLower(path.extension().string()) == ".pvd") {
        writeVtkSeries(playback, selection.spaceIn(playback), times, path);
        return;
    }
    const auto cells = [&](std::size_t i) {
        playback.seek(times[i]);
        return planeOf(playback, selection, plane, times[i]);
    };
    writeMap(path, space, times, cells, least, "value", selection.portIn(playback));
}

void exportIsochrones(recording::Playback& playback, const Selection& selection, int plane, std::span<const Time> times,
                      const std::filesystem::path& path) {
    const recording::Layer layer = layerOf(playback, selection, plane);
    const recording::SpaceInfo& space = playback.spaces()[layer.space];
    if (!space.isFront(layer.port) || space.lattice.graph() != nullptr) {
        throw SettingError(fmt::format(
            "isochrones need a lattice, and a port with times of arrival, which the model declares by 'front : {}'",
            space.ports[layer.port]));
    }
    playback.seek(playback.end());
    recording::Frame frame = space.blankFrame(layer);
    playback.copyLayer(layer, playback.end(), frame.values);
    std::vector<double> levels;
    std::ranges::transform(times, std::back_inserter(levels),
                           [unit = secondsInUnitOf(space, layer.port)](Time time) { return time.seconds() / unit; });
    auto isochrones = isochronesOf(frame, levels, {{}, {frame.rows - 1, frame.columns - 1}});
    const formats::RasterGrid grid = gridOf(space);
    const Point extent = space.lattice.extent(frame.rows, frame.columns);
    for (Point& point : isochrones | std::views::join | std::views::join) {
        point = {point.x * grid.columns / extent.x, point.y * grid.rows / extent.y};
    }
    formats::writeIsochrones(path, grid, space.date, times, isochrones);
}

void exportSummary(recording::Playback& playback, const Selection& selection, int plane, const Summary& summary,
                   const std::filesystem::path& path, double least) {
    const recording::SpaceInfo& space = playback.spaces()[selection.spaceIn(playback)];
    recording::Layer layer = layerOf(playback, selection, plane);
    layer.measure = summary.measure;
    layer.threshold = summary.threshold;
    std::vector<double> values = summarize(playback, layer, playback.end());
    writeMap(
        path, space, std::array{playback.end()}, [&](std::size_t) { return values; }, least, summary.name(),
        summary.measure == recording::Layer::Measure::Greatest ? std::optional(layer.port) : std::nullopt);
}

}  // namespace tessera::analysis
