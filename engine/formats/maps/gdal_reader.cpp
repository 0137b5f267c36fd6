#include "engine/formats/maps/gdal_reader.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/system/memory.h"
#include "engine/base/text.h"
#include "engine/base/text_encoding.h"
#include "engine/base/value.h"
#include "engine/formats/maps/gdal_library.h"
#include "engine/formats/maps/memory_files.h"

namespace tessera::formats {
namespace {

/// Reads one band of a raster, with its place and its mask.
class GdalReader {
public:
    GdalReader(const RasterFiles& files, const RasterRequest& request, language::Diagnostics& diagnostics)
        : files_(files), request_(request), diagnostics_(diagnostics) {
        for (const auto& [suffix, file] : files.companions) {
            // GDAL would open a mask with any of its drivers, and some of those follow links.
            if (suffix != ".msk") {
                folder_.add(suffix, file->text());
            }
        }
        const std::vector<const char*> binary{"GTiff", "PNG", "netCDF", "LCP", "HFA", "ENVI", "EHdr"};
        dataset_ = open(folder_.add(files.extension, files.main->text()),
                        files.driver != nullptr ? std::vector{files.driver} : binary);
        chooseVariable();
        driver_ = gdal_.GDALGetDriverShortName(gdal_.GDALGetDatasetDriver(dataset_.get()));
    }

    Raster read() {
        Raster raster{{gdal_.GDALGetRasterYSize(dataset_.get()), gdal_.GDALGetRasterXSize(dataset_.get())}, {}};
        checkSize(raster.grid);
        readPlace(raster.grid);
        GDALRasterBandH band = gdal_.GDALGetRasterBand(dataset_.get(), request_.band);
        raster.values = pixels<double>(band, raster.grid, GDT_Float64);
        const std::vector<GByte> valid = validPixels(band, raster.grid);
        int hasNoData = 0;
        const double noData = gdal_.GDALGetRasterNoDataValue(band, &hasNoData);
        constexpr double landscapeNoData = -9999;  // The LCP format has no field that states its no-data value.
        raster.grid.noData = hasNoData != 0     ? std::optional(noData)
                             : driver_ == "LCP" ? std::optional(landscapeNoData)
                                                : std::nullopt;
        const double scale = gdal_.GDALGetRasterScale(band, nullptr);
        const double offset = gdal_.GDALGetRasterOffset(band, nullptr);
        const auto mark = request_.conventions ? raster.grid.noData : std::nullopt;
        // A NaN from a file may have any bits, even those that mark a tuple.
        std::ranges::transform(raster.values, valid, raster.values.begin(), [=](double value, GByte mask) {
            return mask != 0 && !std::isnan(value) && value != mark ? value * scale + offset : undefined;
        });
        raster.thematic =
            gdal_.GDALGetRasterColorTable(band) != nullptr || gdal_.GDALGetRasterCategoryNames(band) != nullptr;
        raster.unit = unitOf(band);
        return raster;
    }

    [[nodiscard]] std::vector<RasterPart> bands() const {
        std::vector<RasterPart> all;
        for (int number = 1; number <= gdal_.GDALGetRasterCount(dataset_.get()); ++number) {
            GDALRasterBandH band = gdal_.GDALGetRasterBand(dataset_.get(), number);
            all.push_back({.name = gdal_.GDALGetDescription(band), .unit = unitOf(band), .band = number});
        }
        return all;
    }

private:
    /// The bands of a .lcp file have their units among their metadata.
    [[nodiscard]] std::string unitOf(GDALRasterBandH band) const {
        for (CSLConstList item = gdal_.GDALGetMetadata(band, nullptr); item != nullptr && *item != nullptr; ++item) {
            constexpr std::string_view key = "_UNIT_NAME=";
            if (const std::string_view text = *item; text.find(key) != std::string_view::npos) {
                return toLower(text.substr(text.find(key) + key.size()));
            }
        }
        return gdal_.GDALGetRasterUnitType(band);
    }

    [[noreturn]] void fail() const {
        const std::string cause = gdal_.CPLGetLastErrorMsg();
        constexpr std::array headerless{".bil", ".bip", ".bsq", ".flt"};
        if (std::ranges::count(headerless, files_.extension) > 0 && !files_.companions.contains(".hdr")) {
            throw FileError("the .hdr file that describes it is not beside it");
        }
        if (cause.empty()) {
            throw FileError(
                "it is not a GeoTIFF, ESRI ASCII, NetCDF, .lcp, .bil, .img, .xyz, PNG or CSV grid; gdal_translate "
                "converts other formats");
        }
        const std::string_view plain = trim(std::string_view(cause).substr(cause.rfind(':') + 1));
        throw FileError(fmt::format("{} ({})",
                                    files_.driver != nullptr ? "it is not a regular grid" : "it is damaged or cut off",
                                    isAscii(plain) ? plain : "?"));
    }

    [[nodiscard]] GdalLibrary::Handle open(const std::string& path, std::vector<const char*> drivers) const {
        const std::array<const char*, 2> options{"@DATATYPE=Float64", nullptr};
        drivers.push_back(nullptr);
        gdal_.CPLErrorReset();
        auto dataset = GdalLibrary::own(
            gdal_.GDALOpenEx(path.c_str(), GDAL_OF_RASTER, drivers.data(), options.data(), nullptr), gdal_.GDALClose);
        if (!dataset) {
            fail();
        }
        return dataset;
    }

    /// The metadata of a domain, each item as `key=value`.
    [[nodiscard]] std::vector<std::string> metadata(const char* domain) const {
        std::vector<std::string> items;
        for (CSLConstList item = gdal_.GDALGetMetadata(dataset_.get(), domain); item != nullptr && *item != nullptr;
             ++item) {
            items.emplace_back(*item);
        }
        return items;
    }

    /// GDAL opens a NetCDF file of several variables as a list of their paths.
    void chooseVariable() {
        std::vector<std::string> names;
        if (gdal_.GDALGetRasterCount(dataset_.get()) > 0) {
            const char* only =
                gdal_.GDALGetMetadataItem(gdal_.GDALGetRasterBand(dataset_.get(), 1), "NETCDF_VARNAME", nullptr);
            if (request_.variable.empty() || (only != nullptr && toLower(only) == request_.variable)) {
                return;
            }
            if (only == nullptr) {
                throw FileError("only a NetCDF file has variables");
            }
            names.emplace_back(only);
        }
        for (const std::string& item : metadata("SUBDATASETS")) {
            const std::size_t equals = item.find('=');
            if (!item.substr(0, equals).ends_with("_NAME")) {
                continue;
            }
            const std::string path = item.substr(equals + 1);
            if (toLower(names.emplace_back(path.substr(path.rfind(':') + 1))) == request_.variable) {
                dataset_.reset();
                dataset_ = open(path, {"netCDF"});
                return;
            }
        }
        throw FileError(names.empty()
                            ? "it holds no grid"
                            : fmt::format("write 'variable' after its name, and one of {}", fmt::join(names, ", ")));
    }

    void checkSize(const RasterGrid& grid) const {
        constexpr double mostPixels = 5e8;
        constexpr double bytesPerPixel = 24;
        const double count = static_cast<double>(grid.rows) * grid.columns;
        const int bands = gdal_.GDALGetRasterCount(dataset_.get());
        if (request_.band > bands || count > mostPixels) {
            throw FileError(request_.band > bands ? fmt::format("it has no band {}, only {}", request_.band, bands)
                                                  : "it has more than 500 million pixels");
        }
        GDALRasterBandH band = gdal_.GDALGetRasterBand(dataset_.get(), 1);
        const int bytes = gdal_.GDALGetDataTypeSizeBytes(gdal_.GDALGetRasterDataType(band));
        int blockWidth = 0;
        int blockHeight = 0;
        gdal_.GDALGetBlockSize(band, &blockWidth, &blockHeight);
        // A TIFF may hold all its bands in each block, and GDAL then reads them together.
        const char* order = gdal_.GDALGetMetadataItem(dataset_.get(), "INTERLEAVE", "IMAGE_STRUCTURE");
        const int bandsInBlock = order != nullptr && std::string_view(order) == "PIXEL" ? bands : 1;
        const double block = static_cast<double>(blockWidth) * blockHeight * bandsInBlock * bytes;
        if (const std::string lack = whyNoRoom(std::max(bytesPerPixel * count, block)); !lack.empty()) {
            throw FileError("it " + lack);
        }
        // These drivers give zeros for what is missing.
        if ((driver_ == "ENVI" || driver_ == "LCP") &&
            count * bands * bytes > static_cast<double>(files_.main->text().size())) {
            throw FileError("it is shorter than its header says");
        }
    }

    void readPlace(RasterGrid& grid) const {
        constexpr std::array<double, 6> nowhere{0, 1, 0, 0, 0, 1};
        if (std::array<double, 6> t{}; gdal_.GDALGetGeoTransform(dataset_.get(), t.data()) == CE_None && t != nowhere) {
            grid.transform = t;
            if (request_.conventions &&
                (!std::isnormal(t[1] * t[5] - t[2] * t[4]) || !std::isfinite(t[0]) || !std::isfinite(t[3]))) {
                throw FileError("its pixels have no size, or no place");
            }
        } else if (request_.conventions &&
                   (gdal_.GDALGetGCPCount(dataset_.get()) > 0 || !metadata("GEOLOCATION").empty())) {
            warn(*files_.main,
                 "this raster is placed by points and not by a regular grid, so its place is ignored; gdalwarp makes a "
                 "grid of it");
        }
        grid.projection = gdal_.GDALGetProjectionRef(dataset_.get());
        const auto prj = files_.companions.find(".prj");
        if (grid.projection.empty() && prj != files_.companions.end() && request_.conventions) {
            grid.projection = projectionIn(decodeText(prj->second->text()).text);
            if (grid.projection.empty()) {
                warn(*prj->second, "this is no projection that GDAL knows, so the raster beside it has none");
            }
        } else if (grid.projection.empty() && hasLongitudes()) {
            grid.projection = SRS_WKT_WGS84_LAT_LONG;
        }
    }

    [[nodiscard]] std::string projectionIn(const std::string& prj) const {
        const std::string text(trim(prj));
        auto system = GdalLibrary::own(gdal_.OSRNewSpatialReference(text.c_str()), gdal_.OSRDestroySpatialReference);
        if (!system) {
            // Try the older form of a projection, which has a key on each line.
            std::vector<std::string> lines;
            std::ranges::transform(split(text, '\n'), std::back_inserter(lines),
                                   [](std::string_view line) { return std::string(trim(line)); });
            std::vector<char*> list(lines.size() + 1);
            std::ranges::transform(lines, list.begin(), [](std::string& line) { return line.data(); });
            system = GdalLibrary::own(gdal_.OSRNewSpatialReference(nullptr), gdal_.OSRDestroySpatialReference);
            gdal_.OSRImportFromESRI(system.get(), list.data());
        }
        return gdal_.wktOf(system);
    }

    /// A NetCDF file says that it is in degrees by the unit of an axis. GDAL writes that for a grid without a place
    /// too.
    [[nodiscard]] bool hasLongitudes() const {
        const bool degrees = std::ranges::any_of(metadata(nullptr), [](const std::string& item) {
            return toLower(item).ends_with("#units=degrees_east") || toLower(item).ends_with("#units=degree_east");
        });
        return degrees && metadata("GEOLOCATION").empty() &&
               gdal_.GDALGetMetadataItem(dataset_.get(), "NC_GLOBAL#GDAL", nullptr) == nullptr;
    }

    template <typename Pixel>
    [[nodiscard]] std::vector<Pixel> pixels(GDALRasterBandH band, const RasterGrid& grid, GDALDataType type) const {
        std::vector<Pixel> result(static_cast<std::size_t>(grid.rows) * grid.columns);
        if (gdal_.GDALRasterIO(band, GF_Read, 0, 0, grid.columns, grid.rows, result.data(), grid.columns, grid.rows,
                               type, 0, 0) != CE_None) {
            fail();
        }
        return result;
    }

    std::vector<GByte> validPixels(GDALRasterBandH band, const RasterGrid& grid) {
        const auto file = files_.companions.find(".msk");
        if (file == files_.companions.end()) {
            return pixels<GByte>(gdal_.GDALGetMaskBand(band), grid, GDT_Byte);
        }
        try {
            const GdalLibrary::Handle mask = open(folder_.add("-mask.tif", file->second->text()), {"GTiff"});
            if (gdal_.GDALGetRasterYSize(mask.get()) != grid.rows ||
                gdal_.GDALGetRasterXSize(mask.get()) != grid.columns) {
                throw FileError("it has another size");
            }
            const int index = std::min(request_.band, gdal_.GDALGetRasterCount(mask.get()));
            return pixels<GByte>(gdal_.GDALGetRasterBand(mask.get(), index), grid, GDT_Byte);
        } catch (const FileError&) {
            throw FileError("its mask " + quote(file->second->path()) + " is damaged, or belongs to another raster");
        }
    }

    void warn(const language::SourceFile& file, std::string message) const {
        diagnostics_.add({language::Severity::Warning, {file.path(), 1, 1, 1, {}, 1}, std::move(message), {}});
    }

    const Gdal gdal_;
    const RasterFiles& files_;
    const RasterRequest& request_;
    language::Diagnostics& diagnostics_;
    const NoLinks noLinks_;
    MemoryFiles folder_;
    GdalLibrary::Handle dataset_;
    std::string driver_;
};

}  // namespace

std::vector<RasterPart> bandsOf(const RasterFiles& files) {
    language::Diagnostics ignored;
    const RasterRequest request;
    return GdalReader(files, request, ignored).bands();
}

Raster readThroughGdal(const RasterFiles& files, const RasterRequest& request, language::Diagnostics& diagnostics) {
    try {
        return GdalReader(files, request, diagnostics).read();
    } catch (const FileError&) {
        if (!files.main->text().starts_with("CDF")) {
            throw;
        }
    }
    // The library reads the header of a classic NetCDF file in blocks, and in memory fails where a block passes the end
    // of a small file. Padding must not hide a truncated file, so two different paddings have to give the same result.
    const auto filledWith = [&](char filling) {
        constexpr std::size_t block = 1 << 16;
        RasterFiles longer = files;
        longer.main = std::make_shared<language::SourceFile>(files.main->path(),
                                                             std::string(files.main->text()).append(block, filling),
                                                             language::SourceFile::Content::Bytes);
        return GdalReader(longer, request, diagnostics).read();
    };
    Raster raster = filledWith('\0');
    const Raster other = filledWith('\1');
    if (!std::ranges::equal(std::as_bytes(std::span(raster.values)), std::as_bytes(std::span(other.values))) ||
        raster.grid.transform != other.grid.transform) {
        throw FileError("it is cut off");
    }
    return raster;
}

}  // namespace tessera::formats
