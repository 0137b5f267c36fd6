#pragma once

#include <memory>

#include "engine/formats/maps/raster.h"
#include "engine/formats/maps/raster_part.h"
#include "engine/formats/maps/raster_request.h"
#include "engine/language/source_file.h"

namespace tessera::formats {

/// An open NetCDF file, read by the CF conventions. Any thread may use it. Members throw FileError, whose message does
/// not repeat the file's name.
class NetcdfFile {
public:
    explicit NetcdfFile(const std::shared_ptr<const language::SourceFile>& file);
    ~NetcdfFile();
    NetcdfFile(const NetcdfFile&) = delete;
    NetcdfFile& operator=(const NetcdfFile&) = delete;

    /// The file's variables that are grids.
    [[nodiscard]] const std::vector<RasterPart>& parts() const;
    [[nodiscard]] Raster read(const RasterRequest& request, language::Diagnostics& diagnostics) const;

private:
    class Contents;
    std::unique_ptr<Contents> contents_;
    std::unique_ptr<Contents> otherwiseFilled_;
};

}  // namespace tessera::formats
