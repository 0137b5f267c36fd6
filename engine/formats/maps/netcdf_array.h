#pragma once

#include <span>

#include "engine/formats/maps/gdal_library.h"

namespace tessera::formats {

/// One variable of a NetCDF file, through GDAL's interface for arrays. A Gdal object has to live while it is used.
class NetcdfArray {
public:
    /// One axis of the variable.
    struct Axis {
        std::string name;
        std::size_t size = 0;
    };

    /// Opens a variable. The object converts to false if the group has no numeric variable of that name.
    NetcdfArray(const GdalLibrary::Handle& group, const std::string& name);

    explicit operator bool() const { return hasNumbers_; }
    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }
    /// The text of an attribute, or an empty string.
    [[nodiscard]] std::string text(const char* attribute) const;
    [[nodiscard]] std::string unit() const;
    /// The variable's projection as WKT, from its `grid_mapping` in `group`, or an empty string.
    [[nodiscard]] std::string projection(const GdalLibrary::Handle& group) const;
    [[nodiscard]] std::optional<double> noData() const;

    /// Reads a block, unpacked and with `?` for what is missing. `strides` say how far apart neighbours on each axis
    /// lie in the result. Throws FileError.
    [[nodiscard]] std::vector<double> read(std::span<const GUInt64> first, std::span<const std::size_t> counts,
                                           std::span<const GPtrDiff_t> strides) const;
    /// All the values of a variable with one axis.
    [[nodiscard]] std::vector<double> readAll() const;

private:
    [[nodiscard]] GDALMDArrayH handle() const { return static_cast<GDALMDArrayH>(array_.get()); }
    [[nodiscard]] std::vector<double> numbers(const char* attribute) const;

    const GdalLibrary& gdal_ = GdalLibrary::get();
    std::string name_;
    GdalLibrary::Handle array_;
    std::vector<Axis> axes_;
    bool hasNumbers_ = false;
    bool isSinglePrecision_ = false;
};

}  // namespace tessera::formats
