#pragma once

#include "engine/analysis/export/web_page.h"
#include "engine/recording/run_origin.h"

// Exports a run in whichever format a file's name asks for.
namespace tessera::analysis {

/// The endings that exportRun knows, with their dots.
inline constexpr std::array<std::string_view, 10> runExportEndings{".html", ".log", ".drw",     ".tsr",  ".tif",
                                                                   ".asc",  ".nc",  ".geojson", ".gpkg", ".pvd"};

/// Writes a run up to `time` as a web `page`, a message log, drawlog text, a saved run or a VTK series, or its state at
/// that time as a raster; the name's ending says which. `progress` gets the time reached, and may throw to give up. An
/// earlier file is replaced only once the new one is whole. Throws FileError, SettingError or DiagnosticError.
void exportRun(const recording::RunOrigin& origin, const recording::Layer& layer, Time time,
               const std::filesystem::path& path, const std::function<void(Time)>& progress, const WebPage& page = {});

}  // namespace tessera::analysis
