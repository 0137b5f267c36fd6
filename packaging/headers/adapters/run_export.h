#pragma once

#include "engine/analysis/export/run_export.h"

// The export of one layer of a run, as releases 0.1 and 0.2 declared it.
namespace tessera::analysis {

/// The endings that exportRun knows, with their dots.
inline constexpr std::array<std::string_view, 10> runExportEndings{".html", ".log", ".drw",     ".tsr",  ".tif",
                                                                   ".asc",  ".nc",  ".geojson", ".gpkg", ".pvd"};

/// Writes a run up to `time`, or the state of `layer` at that time, in the format that the name's ending says.
inline void exportRun(const recording::RunOrigin& origin, const recording::Layer& layer, Time time,
                      const std::filesystem::path& path, const std::function<void(Time)>& progress,
                      const WebPage& page = {}) {
    ExportRequest request = ExportRequest::ofLayer(origin, layer, path);
    request.until = origin.isRecording() ? std::min(time, origin.end) : time;
    request.progress = progress;
    request.page = page;
    exportRun(origin, request);
}

}  // namespace tessera::analysis
