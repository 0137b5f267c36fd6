#pragma once

#include <optional>

#include "engine/formats/maps/raster.h"
#include "engine/formats/maps/raster_request.h"
#include "engine/language/source_file.h"

// Reads and checks the rasters that are plain text: CSV and ESRI ASCII.
namespace tessera::formats {

/// A CSV file of one number a cell. Titles and the labels of rows are left out.
std::optional<Raster> readCsvGrid(const language::SourceFile& file, language::Diagnostics& diagnostics,
                                  const RasterRequest& request = {});

/// GDAL reads any word of an ESRI ASCII grid as some number and passes over keys that it does not know. This checks
/// them, and gives the grid in a form that GDAL cannot misread; nothing if there is an error.
std::optional<std::string> tidyEsriAscii(const language::SourceFile& file, language::Diagnostics& diagnostics,
                                         const RasterRequest& request = {});

inline bool checkEsriAscii(const language::SourceFile& file, language::Diagnostics& diagnostics) {
    return tidyEsriAscii(file, diagnostics).has_value();
}

}  // namespace tessera::formats
