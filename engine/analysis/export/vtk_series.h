#pragma once

#include <filesystem>

#include "engine/recording/playback/playback.h"

// Exports a run as a VTK time series, which ParaView reads.
namespace tessera::analysis {

/// Writes `NAME.pvd` and, in the folder `NAME`, a file for each time with every port as cell data: images for square
/// cells, and polygons or prisms for the others. Throws FileError or SettingError.
///
/// The XML is written here so that the command line needs no VTK.
void writeVtkSeries(recording::Playback& playback, std::size_t space, std::span<const Time> times,
                    const std::filesystem::path& path);

}  // namespace tessera::analysis
