#pragma once

#include <memory>

#include "engine/formats/maps/raster.h"
#include "engine/formats/maps/raster_part.h"
#include "engine/formats/maps/raster_request.h"
#include "engine/language/source_file.h"

namespace tessera::formats {

/// A NetCDF file that is open, read by the CF conventions. Any thread may use it. Members throw FileError, which does
/// not repeat the name.
class NetcdfFile {
public:
    explicit NetcdfFile(const std::shared_ptr<const language::SourceFile>& file);
    ~NetcdfFile();
    NetcdfFile(const NetcdfFile&) = delete;
    NetcdfFile& operator=(const NetcdfFile&) = delete;

    /// Its variables that are grids.
    [[nodiscard]] const std::vector<RasterPart>& parts() const;
    [[nodiscard]] Raster read(const RasterRequest& request, language::Diagnostics& diagnostics) const;

private:
    class Contents;
    std::unique_ptr<Contents> contents_;
    std::unique_ptr<Contents> otherwiseFilled_;
};

}  // namespace tessera::formats
