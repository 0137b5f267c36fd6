#pragma once

#include <optional>

#include "engine/formats/maps/gdal_reader.h"
#include "engine/formats/maps/raster.h"
#include "engine/formats/maps/raster_request.h"
#include "engine/language/source_loader.h"

// Reads the maps and images that a model names, as rasters.
namespace tessera::formats {

class NetcdfFile;

/// A side file that holds rasters, with the companion files that its format has. Any thread may read it. Members throw
/// FileError, whose message does not repeat the file's name.
class RasterFile {
public:
    /// Only the request's options for reading matter here. A file that `staysOnDisk` takes memory only while it is
    /// read.
    RasterFile(const language::SourceLoader& loader, const std::string& name, const RasterRequest& request,
               bool staysOnDisk = false);

    /// Another file of the same kind and place, which stays on the disk and has this one's companions.
    [[nodiscard]] RasterFile sibling(const language::SourceLoader& loader, const std::string& name) const;
    /// Keeps a NetCDF file open. Otherwise it is opened for each use.
    void keepOpen() { netcdf_ = isNetcdf_ ? netcdf() : nullptr; }

    [[nodiscard]] bool isNetcdf() const { return isNetcdf_; }
    /// The file's variables or bands. There is at least one.
    [[nodiscard]] std::vector<RasterPart> parts() const;
    /// Reads a raster. A mistake within a text file goes to `diagnostics`, and nothing is returned.
    [[nodiscard]] std::optional<Raster> read(const RasterRequest& request, language::Diagnostics& diagnostics) const;

private:
    [[nodiscard]] std::shared_ptr<const NetcdfFile> netcdf() const;
    [[nodiscard]] std::optional<Raster> readText(const RasterRequest& request,
                                                 language::Diagnostics& diagnostics) const;

    RasterFiles files_;
    bool isBinary_ = false;
    bool isNetcdf_ = false;
    std::shared_ptr<const NetcdfFile> netcdf_;
};

/// What may follow the stem of a raster's name in the files that go with it. `extension` has its dot.
std::vector<std::string> companionSuffixes(const std::string& extension, bool conventions = true);

/// True for the name of a file in some raster format, as opposed to a table or shapes.
bool isRasterName(std::string_view name);

/// Reads a side file, with the companion files that its format has. A mistake within a text file goes to `diagnostics`,
/// and nothing is returned. Any other failure throws FileError, whose message does not repeat the file's name.
std::optional<Raster> readRaster(const language::SourceLoader& loader, const std::string& name,
                                 const RasterRequest& request, language::Diagnostics& diagnostics);

inline std::optional<Raster> readRaster(const language::SourceLoader& loader, const std::string& name, int band,
                                        language::Diagnostics& diagnostics) {
    return readRaster(loader, name, RasterRequest{band}, diagnostics);
}

}  // namespace tessera::formats
