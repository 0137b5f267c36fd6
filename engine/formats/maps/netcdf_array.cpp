#include "engine/formats/maps/netcdf_array.h"

#include <algorithm>
#include <numeric>

#include "engine/base/system/memory.h"
#include "engine/base/system/output_file.h"
#include "engine/base/value.h"
#include "engine/formats/maps/projection.h"

namespace tessera::formats {

NetcdfArray::NetcdfArray(const GdalLibrary::Handle& group, const std::string& name) : name_(name) {
    array_ =
        GdalLibrary::own(gdal_.GDALGroupOpenMDArray(static_cast<GDALGroupH>(group.get()), name.c_str(), nullptr),
                         [](void* array) { GdalLibrary::get().GDALMDArrayRelease(static_cast<GDALMDArrayH>(array)); });
    if (!array_) {
        return;
    }
    GDALExtendedDataTypeH type = gdal_.GDALMDArrayGetDataType(handle());
    const GDALDataType numeric = gdal_.GDALExtendedDataTypeGetNumericDataType(type);
    gdal_.GDALExtendedDataTypeRelease(type);
    isSinglePrecision_ = numeric == GDT_Float32;
    std::size_t count = 0;
    GDALDimensionH* dimensions = gdal_.GDALMDArrayGetDimensions(handle(), &count);
    for (GDALDimensionH dimension : std::span(dimensions, count)) {
        axes_.push_back({gdal_.GDALDimensionGetName(dimension), gdal_.GDALDimensionGetSize(dimension)});
    }
    gdal_.GDALReleaseDimensions(dimensions, count);
    hasNumbers_ = numeric != GDT_Unknown;
}

std::string NetcdfArray::text(const char* attribute) const {
    GDALAttributeH found = array_ ? gdal_.GDALMDArrayGetAttribute(handle(), attribute) : nullptr;
    const char* text = found != nullptr ? gdal_.GDALAttributeReadAsString(found) : nullptr;
    std::string result = text != nullptr ? text : "";
    gdal_.GDALAttributeRelease(found);
    return result;
}

std::vector<double> NetcdfArray::numbers(const char* attribute) const {
    GDALAttributeH found = gdal_.GDALMDArrayGetAttribute(handle(), attribute);
    std::size_t count = 0;
    double* values = found != nullptr ? gdal_.GDALAttributeReadAsDoubleArray(found, &count) : nullptr;
    std::vector<double> result(values, values + count);
    gdal_.VSIFree(values);
    gdal_.GDALAttributeRelease(found);
    return result;
}

std::string NetcdfArray::unit() const {
    const char* unit = array_ ? gdal_.GDALMDArrayGetUnit(handle()) : nullptr;
    return unit != nullptr ? unit : "";
}

std::string NetcdfArray::projection(const GdalLibrary::Handle& group) const {
    // Where the attributes of CF leave out the shape of the earth, PROJ's text has it. A text that names files is
    // ignored.
    const NetcdfArray mapping(group, text("grid_mapping"));
    for (const char* attribute : {"proj4", "proj4_string", "proj4text"}) {
        if (const std::string own = mapping.text(attribute);
            own.starts_with("+proj=") && mapping.text("crs_wkt").empty() && own.find("grid") == std::string::npos &&
            own.find("init") == std::string::npos && own.find("file") == std::string::npos) {
            return projectionFrom(own);
        }
    }
    return gdal_.wktOf(GdalLibrary::own(gdal_.GDALMDArrayGetSpatialRef(handle()), gdal_.OSRRelease));
}

std::optional<double> NetcdfArray::noData() const {
    int has = 0;
    const double value = gdal_.GDALMDArrayGetNoDataValueAsDouble(handle(), &has);
    // GDAL makes 0 of a fill value that is not a number, unless that has the variable's type.
    const bool isNoNumber = std::ranges::any_of(numbers("_FillValue"), [](double fill) { return std::isnan(fill); });
    return has == 0 ? std::nullopt : std::optional(isNoNumber ? undefined : value);
}

std::vector<double> NetcdfArray::read(std::span<const GUInt64> first, std::span<const std::size_t> counts,
                                      std::span<const GPtrDiff_t> strides) const {
    constexpr double mostValues = 5e8;
    constexpr double bytesPerValue = 24;
    const double count = std::accumulate(counts.begin(), counts.end(), 1.0, std::multiplies());
    if (const std::string lack = whyNoRoom(bytesPerValue * count); count > mostValues || !lack.empty()) {
        throw FileError(count > mostValues ? "it has more than 500 million pixels" : "it " + lack);
    }
    std::vector<double> values(static_cast<std::size_t>(count));
    GDALExtendedDataTypeH type = gdal_.GDALExtendedDataTypeCreate(GDT_Float64);
    const bool done = values.empty() || gdal_.GDALMDArrayRead(handle(), first.data(), counts.data(), nullptr,
                                                              strides.data(), type, values.data(), nullptr, 0) != 0;
    gdal_.GDALExtendedDataTypeRelease(type);
    if (!done) {
        throw FileError("it is damaged or cut off");
    }
    // The NetCDF library fills what was never written with this value.
    constexpr double unwritten = 9.969209968386869e36;
    std::vector<double> marks = numbers("missing_value");
    marks.insert(marks.end(), {noData().value_or(unwritten), unwritten});
    if (isSinglePrecision_) {
        std::ranges::transform(marks, marks.begin(), singlePrecision);
    }
    const std::vector<double> range = numbers("valid_range");
    const auto [least, greatest] = range.size() == 2 ? std::pair{range[0], range[1]} : std::pair{-HUGE_VAL, HUGE_VAL};
    const double scale = gdal_.GDALMDArrayGetScale(handle(), nullptr);
    const double offset = gdal_.GDALMDArrayGetOffset(handle(), nullptr);
    for (double& value : values) {
        const bool isValid = value >= least && value <= greatest && std::ranges::find(marks, value) == marks.end();
        value = isValid ? value * scale + offset : undefined;
    }
    return values;
}

std::vector<double> NetcdfArray::readAll() const {
    return read(std::array<GUInt64, 1>{0}, std::array{axes_[0].size}, std::array<GPtrDiff_t, 1>{1});
}

}  // namespace tessera::formats
