#include "engine/formats/maps/raster_writer.h"

#include <algorithm>
#include <fstream>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/setting_values.h"
#include "engine/base/system/output_file.h"
#include "engine/base/system/temporary_folder.h"
#include "engine/base/text.h"
#include "engine/base/units.h"
#include "engine/base/value.h"
#include "engine/formats/csv.h"
#include "engine/formats/maps/gdal_library.h"
#include "engine/formats/tables/dates.h"

namespace tessera::formats {
namespace {

namespace fs = std::filesystem;

/// The name of GDAL's driver, or CSV.
std::string driverFor(const fs::path& path) {
    const std::map<std::string, std::string> drivers{
        {".tif", "GTiff"}, {".tiff", "GTiff"}, {".asc", "AAIGrid"}, {".nc", "netCDF"}, {".csv", "CSV"}};
    const auto found = drivers.find(toLower(path.extension().string()));
    return found != drivers.end() ? found->second : "";
}

void writeCsv(const fs::path& path, int columns, const std::vector<double>& pixels) {
    OutputFile file(path);
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        file.write((std::isnan(pixels[i]) ? "NA" : csvNumber(pixels[i])) + ((i + 1) % columns == 0 ? '\n' : ','));
    }
    file.commit();
}

/// Chooses the number that stands for `?`: the grid's own no-data value, unless a cell has that very value.
double chooseNoData(const RasterGrid& grid, const std::vector<std::vector<double>>& bands, bool mustBeANumber) {
    constexpr double usualNoData = -9999;
    for (const double candidate :
         {grid.noData.value_or(usualNoData), usualNoData, -std::numeric_limits<float>::max() * 1.0}) {
        const bool taken =
            std::ranges::any_of(bands, [=](const auto& band) { return std::ranges::count(band, candidate) > 0; });
        if (!taken && !(mustBeANumber && std::isnan(candidate))) {
            return candidate;
        }
    }
    return undefined;
}

void describeTimes(const GdalLibrary& gdal, GDALDatasetH dataset, std::span<const Time> times,
                   std::optional<Time> date) {
    std::vector<double> seconds;
    std::ranges::transform(times, std::back_inserter(seconds), &Time::seconds);
    const auto set = [&](const char* key, const std::string& value) {
        gdal.GDALSetMetadataItem(dataset, key, value.c_str(), nullptr);
    };
    set("NETCDF_DIM_EXTRA", "{time}");
    set("NETCDF_DIM_time_DEF", fmt::format("{{{},6}}", times.size()));  // 6 is NetCDF's double.
    set("NETCDF_DIM_time_VALUES", fmt::format("{{{}}}", fmt::join(seconds, ",")));
    set("time#units", date ? "seconds since " + formatDate(*date) : "s");
    set("time#standard_name", "time");
    set("time#axis", "T");
    if (date) {
        set("time#calendar", "proleptic_gregorian");
    }
}

void describeBand(const GdalLibrary& gdal, GDALRasterBandH band, const MapDescription& description, Time time) {
    const auto set = [&](const char* key, const std::string& value) {
        if (!value.empty()) {
            gdal.GDALSetMetadataItem(band, key, value.c_str(), nullptr);
        }
    };
    // Other programs read only the spellings of UDUNITS.
    const std::string& stated = description.caption.unit;
    std::string unit =
        stated.find('/') == std::string::npos || stated.starts_with("per ") ? standardSpelling(stated) : stated;
    for (const auto& [raised, plain] : {std::pair{"²", "2"}, {"³", "3"}}) {
        for (std::size_t at = 0; (at = unit.find(raised)) != std::string::npos;) {
            unit.replace(at, std::string_view(raised).size(), plain);
        }
    }
    set("port", description.quantity);
    set("long_name", description.caption.label.empty() ? description.quantity : description.caption.label);
    set("units", unit);
    gdal.GDALSetRasterUnitType(band, unit.c_str());
    if (description.date && !time.isInfinite()) {
        set("date", formatDate(*description.date + time));
    }
}

/// Some versions of GDAL do not notice that the TIFF library has failed to write.
bool readsBack(const GdalLibrary& gdal, const fs::path& path, GDALDatasetH original, const RasterGrid& grid) {
    const std::array<const char*, 2> drivers{"GTiff", nullptr};
    const auto copy = GdalLibrary::own(
        gdal.GDALOpenEx(path.string().c_str(), GDAL_OF_RASTER, drivers.data(), nullptr, nullptr), gdal.GDALClose);
    const int bands = gdal.GDALGetRasterCount(original);
    bool same = copy && gdal.GDALGetRasterCount(copy.get()) == bands;
    std::vector<std::uint64_t> wanted(grid.columns);
    std::vector<std::uint64_t> found(grid.columns);
    for (int row = 0; same && row < grid.rows; ++row) {
        for (int band = 1; same && band <= bands; ++band) {
            const auto read = [&](GDALDatasetH dataset, std::vector<std::uint64_t>& bits) {
                return gdal.GDALRasterIO(gdal.GDALGetRasterBand(dataset, band), GF_Read, 0, row, grid.columns, 1,
                                         bits.data(), grid.columns, 1, GDT_Float64, 0, 0) == CE_None;
            };
            same = read(original, wanted) && read(copy.get(), found) && wanted == found;
        }
    }
    return same;
}

void writeThroughGdal(const fs::path& path, const RasterGrid& grid, const std::string& name,
                      std::span<const Time> times, std::vector<std::vector<double>> bands,
                      const MapDescription& description) {
    const Gdal gdal;
    const std::string driver = driverFor(path);
    const auto check = [&](bool done) {
        if (!done) {
            throw FileError(fmt::format("cannot write {}: {}", path.string(), gdal.CPLGetLastErrorMsg()));
        }
    };
    gdal.CPLErrorReset();
    using Dataset = std::unique_ptr<void, decltype(gdal.GDALClose)>;
    const Dataset memory(gdal.GDALCreate(gdal.GDALGetDriverByName("MEM"), "", grid.columns, grid.rows,
                                         static_cast<int>(bands.size()), GDT_Float64, nullptr),
                         gdal.GDALClose);
    check(memory && gdal.GDALGetDriverByName(driver.c_str()) != nullptr);
    // Without a transform, these formats would put the first row at the bottom.
    if (auto transform = grid.transform.value_or(std::array{0.0, 1.0, 0.0, 1.0 * grid.rows, 0.0, -1.0});
        grid.transform || driver != "GTiff") {
        gdal.GDALSetGeoTransform(memory.get(), transform.data());
    }
    gdal.GDALSetProjection(memory.get(), grid.projection.c_str());
    const double noData = chooseNoData(grid, bands, driver == "AAIGrid");
    for (std::size_t i = 0; i < bands.size(); ++i) {
        GDALRasterBandH band = gdal.GDALGetRasterBand(memory.get(), static_cast<int>(i) + 1);
        std::vector<double> pixels = std::move(bands[i]);
        std::ranges::replace_if(pixels, [](double value) { return std::isnan(value); }, noData);
        gdal.GDALSetRasterNoDataValue(band, noData);
        if (driver != "AAIGrid") {
            // The variable of a NetCDF file has all the times.
            describeBand(gdal, band, description, driver == "netCDF" && times.size() > 1 ? Time::infinity() : times[i]);
        }
        if (driver == "netCDF") {
            gdal.GDALSetMetadataItem(band, "NETCDF_VARNAME", name.c_str(), nullptr);
        } else if (driver == "GTiff") {
            gdal.GDALSetDescription(band, (name + " at " + formatTime(times[i])).c_str());
        }
        check(gdal.GDALRasterIO(band, GF_Write, 0, 0, grid.columns, grid.rows, pixels.data(), grid.columns, grid.rows,
                                GDT_Float64, 0, 0) == CE_None);
    }
    if (driver == "netCDF" && times.size() > 1) {
        describeTimes(gdal, memory.get(), times, description.date);
    }
    const StagedFiles staged(path);
    // GDAL cannot know whether a compressed TIFF will pass 4 GB, and by itself assumes that it will not.
    std::array<const char*, 3> options{driver == "AAIGrid" ? "SIGNIFICANT_DIGITS=17" : "COMPRESS=DEFLATE",
                                       driver == "netCDF"  ? "FORMAT=NC4C"
                                       : driver == "GTiff" ? "BIGTIFF=IF_SAFER"
                                                           : nullptr,
                                       nullptr};
    Dataset written(gdal.GDALCreateCopy(gdal.GDALGetDriverByName(driver.c_str()), staged.file().string().c_str(),
                                        memory.get(), 0, const_cast<char**>(options.data()), nullptr, nullptr),
                    gdal.GDALClose);
    const bool made = written != nullptr;
    written.reset();
    const bool whole = made && gdal.CPLGetLastErrorType() < CE_Failure &&
                       (driver != "GTiff" || readsBack(gdal, staged.file(), memory.get(), grid));
    // GDAL's drivers do not pass on the cause, so this finds out whether it is the disk.
    constexpr std::size_t probeBytes = 1 << 16;
    if (!whole && !(std::ofstream(staged.file(), std::ios::app) << std::string(probeBytes, ' ') << std::flush)) {
        staged.fail();
    }
    check(whole);
    staged.commit(companionsOfMap(path));
}

}  // namespace

std::vector<fs::path> companionsOfMap(const fs::path& path) {
    const std::string ending = toLower(path.extension().string());
    std::vector<fs::path> companions;
    const auto addAfter = [&](const fs::path& stem, std::initializer_list<const char*> suffixes) {
        std::ranges::transform(suffixes, std::back_inserter(companions),
                               [&](const char* suffix) { return stem.string() + suffix; });
    };
    if (ending == ".gpkg") {
        addAfter(path, {"-journal", "-wal", "-shm"});
    } else if (!driverFor(path).empty() && driverFor(path) != "CSV") {
        addAfter(path, {".aux.xml", ".aux", ".ovr", ".ovr.aux.xml", ".msk", ".msk.ovr", ".vat.dbf", ".vat.cpg"});
    }
    if (driverFor(path) == "AAIGrid") {
        addAfter(fs::path(path).replace_extension(), {".prj"});
    } else if (driverFor(path) == "GTiff") {
        addAfter(fs::path(path).replace_extension(), {".tfw", ".tifw"});
    }
    return companions;
}

void checkRasterName(const fs::path& path, std::size_t bands) {
    const std::string driver = driverFor(path);
    if (driver.empty()) {
        throw SettingError(quote(path.string()) + " must end in .tif, .asc, .nc or .csv, to say its format");
    }
    if (bands > 1 && (driver == "AAIGrid" || driver == "CSV")) {
        throw SettingError(quote(path.string()) + " can hold only one time; a series needs .tif or .nc");
    }
}

void writeRaster(const fs::path& path, const RasterGrid& grid, const std::string& name, std::span<const Time> times,
                 const std::function<std::vector<double>(std::size_t)>& band, const MapDescription& description) {
    checkRasterName(path, times.size());
    if (grid.isRotated() && driverFor(path) != "GTiff" && driverFor(path) != "CSV") {
        throw SettingError(quote(path.string()) +
                           " cannot hold a rotated grid, such as this space's; .tif and .pvd can");
    }
    if (driverFor(path) == "CSV") {
        writeCsv(path, grid.columns, band(0));
        return;
    }
    std::vector<std::vector<double>> bands;
    for (std::size_t i = 0; i < times.size(); ++i) {
        bands.push_back(band(i));
    }
    writeThroughGdal(path, grid, name, times, std::move(bands), description);
}

}  // namespace tessera::formats
