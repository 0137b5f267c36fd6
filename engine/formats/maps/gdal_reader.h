#pragma once

#include <map>
#include <memory>

#include "engine/formats/maps/raster.h"
#include "engine/formats/maps/raster_part.h"
#include "engine/formats/maps/raster_request.h"
#include "engine/language/source_file.h"

// Has GDAL read a raster from files that are already in memory.
namespace tessera::formats {

/// A raster's file, and the companion files that go with it.
struct RasterFiles {
    /// Companion files, keyed by what follows the stem of their names, such as `.prj`.
    using Companions = std::map<std::string, std::shared_ptr<const language::SourceFile>>;

    std::shared_ptr<const language::SourceFile> main;
    /// The main file's extension, in lower case and with the dot.
    std::string extension;
    /// GDAL's name for a text format; null for a binary one.
    const char* driver = nullptr;
    Companions companions{};
};

/// Reads a raster. Throws FileError, whose message does not repeat the file's name.
Raster readThroughGdal(const RasterFiles& files, const RasterRequest& request, language::Diagnostics& diagnostics);
std::vector<RasterPart> bandsOf(const RasterFiles& files);

}  // namespace tessera::formats
