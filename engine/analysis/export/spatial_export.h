#pragma once

#include <filesystem>
#include <functional>

#include "engine/analysis/measures/layer_history.h"
#include "engine/analysis/measures/selection.h"

// Exports the states of a cell space as GIS rasters or VTK files.
namespace tessera::analysis {

/// Writes one plane of cells as a raster, with the georeferencing of the rasters that the space came from. Hexagons and
/// triangles are resampled. The cells of a graph become a table, with this `column`. `plane(i)` gives the cells at the
/// ith time, row by row. If the values are in the unit of a port, pass that as `port`, and the file names it and its
/// unit. Throws FileError.
void writeCellsAsRaster(const std::filesystem::path& path, const recording::SpaceInfo& space,
                        std::span<const Time> times, const std::function<std::vector<double>(std::size_t)>& plane,
                        const std::string& column = "value", std::optional<std::size_t> port = {});

/// The layer of the selected port in one plane. Throws SettingError if the space has no such plane.
recording::Layer layerOf(const recording::Playback& playback, const Selection& selection, int plane);
/// The values of one plane, row by row. A tuple gives its first element. Throws SettingError if there is no such plane.
std::vector<double> planeOf(const recording::Playback& playback, const Selection& selection, int plane, Time time);

/// Writes the states at some times, in the format that the name's ending says: a raster of one plane and port, the
/// outlines of its cells from `least` up or, as `.pvd`, a VTK time series of the whole space. A graph is written as a
/// table or as the shapes of its cells, with the selected port or with all ports. Throws FileError or SettingError.
void exportStates(recording::Playback& playback, const Selection& selection, int plane, std::span<const Time> times,
                  const std::filesystem::path& path, double least = 0);

/// Writes where a front stood at some times, from the times of arrival at the playback's end, as `.geojson` or `.gpkg`.
void exportIsochrones(recording::Playback& playback, const Selection& selection, int plane, std::span<const Time> times,
                      const std::filesystem::path& path);

/// Writes a summary of each cell's past in the formats of exportStates(), except `.pvd`. The playback must not have
/// been moved.
void exportSummary(recording::Playback& playback, const Selection& selection, int plane, const Summary& summary,
                   const std::filesystem::path& path, double least = 0);

}  // namespace tessera::analysis
