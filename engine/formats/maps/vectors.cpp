#include "engine/formats/maps/vectors.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/system/output_file.h"
#include "engine/base/system/temporary_folder.h"
#include "engine/base/text.h"
#include "engine/formats/maps/gdal_library.h"
#include "engine/formats/maps/raster_writer.h"
#include "engine/formats/tables/dates.h"

namespace tessera::formats {
namespace {

/// One multipolygon around the pixels that are not 0; null on failure.
GdalLibrary::Handle outlineOf(const RasterGrid& grid, std::vector<double>& pixels) {
    const Gdal gdal;
    const auto raster = gdal.datasetFor(grid, pixels, false);
    const auto pieces = gdal.newShapeFile("Memory", "pieces");
    OGRLayerH layer =
        pieces ? gdal.GDALDatasetCreateLayer(pieces.get(), "pieces", nullptr, wkbPolygon, nullptr) : nullptr;
    GDALRasterBandH band = gdal.GDALGetRasterBand(raster.get(), 1);
    if (layer == nullptr || gdal.GDALPolygonize(band, band, layer, -1, nullptr, nullptr, nullptr) != CE_None) {
        return nullptr;
    }
    auto outline = GdalLibrary::own(gdal.OGR_G_CreateGeometry(wkbMultiPolygon), gdal.OGR_G_DestroyGeometry);
    gdal.OGR_L_ResetReading(layer);
    while (const auto piece = GdalLibrary::own(gdal.OGR_L_GetNextFeature(layer), gdal.OGR_F_Destroy)) {
        gdal.OGR_G_AddGeometry(outline.get(), gdal.OGR_F_GetGeometryRef(piece.get()));
    }
    return outline;
}

/// A file of shapes that is being written. GeoJSON is in longitude and latitude, as its standard demands, if the
/// projection is known.
class ShapeWriter {
public:
    using Field = std::pair<const char*, OGRFieldType>;

    ShapeWriter(const std::filesystem::path& path, const std::string& projection, const char* name,
                OGRwkbGeometryType type, std::span<const Field> fields)
        : path_(path), staged_(path) {
        const bool json = toLower(path.extension().string()) == ".geojson";
        file_ = gdal_.newShapeFile(json ? "GeoJSON" : "GPKG", staged_.file());
        const auto system = GdalLibrary::own(
            projection.empty() ? nullptr : gdal_.OSRNewSpatialReference(projection.c_str()), gdal_.OSRRelease);
        if (system) {
            gdal_.OSRSetAxisMappingStrategy(system.get(), OAMS_TRADITIONAL_GIS_ORDER);
        }
        std::array<const char*, 2> options{json && system ? "RFC7946=YES" : nullptr, nullptr};
        layer_ = file_ ? gdal_.GDALDatasetCreateLayer(file_.get(), name, system.get(), type,
                                                      const_cast<char**>(options.data()))
                       : nullptr;
        check(layer_ != nullptr);
        for (const auto& [fieldName, fieldType] : fields) {
            const auto field = GdalLibrary::own(gdal_.OGR_Fld_Create(fieldName, fieldType), gdal_.OGR_Fld_Destroy);
            check(gdal_.OGR_L_CreateField(layer_, static_cast<OGRFieldDefnH>(field.get()), 1) == OGRERR_NONE);
        }
    }

    /// Adds a feature, whose fields get the time, the time in minutes, the number, and the text if there is one.
    void add(const GdalLibrary::Handle& shape, Time time, double number, const std::string& text = {}) const {
        const auto feature =
            GdalLibrary::own(gdal_.OGR_F_Create(gdal_.OGR_L_GetLayerDefn(layer_)), gdal_.OGR_F_Destroy);
        gdal_.OGR_F_SetFieldString(feature.get(), 0, formatTime(time).c_str());
        gdal_.OGR_F_SetFieldDouble(feature.get(), 1, time.seconds() / 60);
        gdal_.OGR_F_SetFieldDouble(feature.get(), 2, number);
        if (!text.empty()) {
            gdal_.OGR_F_SetFieldString(feature.get(), 3, text.c_str());
        }
        check(shape && gdal_.OGR_F_SetGeometry(feature.get(), shape.get()) == OGRERR_NONE &&
              gdal_.OGR_L_CreateFeature(layer_, feature.get()) == OGRERR_NONE);
    }

    void finish() {
        file_.reset();
        check(gdal_.opensAsShapes(staged_.file()));
        staged_.commit(companionsOfMap(path_));
    }

private:
    void check(bool done) const {
        if (!done) {
            throw FileError(fmt::format("cannot write {}: {}", path_.string(), gdal_.CPLGetLastErrorMsg()));
        }
    }

    const Gdal gdal_;
    std::filesystem::path path_;
    const StagedFiles staged_;
    GdalLibrary::Handle file_;
    OGRLayerH layer_ = nullptr;
};

void placeSomewhere(RasterGrid& grid) {
    grid.transform = grid.transform.value_or(std::array{0.0, 1.0, 0.0, 1.0 * grid.rows, 0.0, -1.0});
}

}  // namespace

bool isOutlineName(const std::filesystem::path& path) {
    const std::string ending = toLower(path.extension().string());
    return ending == ".geojson" || ending == ".gpkg";
}

void writeOutlines(const std::filesystem::path& path, RasterGrid grid, double least, std::span<const Time> times,
                   const std::function<std::vector<double>(std::size_t)>& band) {
    placeSomewhere(grid);
    const double hectares = grid.pixelWidth() * grid.scale.x * grid.pixelHeight() * grid.scale.y / 1e4;
    constexpr auto fields =
        std::to_array<ShapeWriter::Field>({{"time", OFTString}, {"minutes", OFTReal}, {"hectares", OFTReal}});
    ShapeWriter file(path, grid.projection, "perimeters", wkbMultiPolygon, fields);
    for (std::size_t i = 0; i < times.size(); ++i) {
        std::vector<double> pixels = band(i);
        std::ranges::transform(pixels, pixels.begin(), [least](double value) { return value >= least ? 1 : 0; });
        file.add(outlineOf(grid, pixels), times[i], hectares * static_cast<double>(std::ranges::count(pixels, 1)));
    }
    file.finish();
}

void writeIsochrones(const std::filesystem::path& path, RasterGrid grid, std::optional<Time> date,
                     std::span<const Time> times, std::span<const std::vector<Ring>> lines) {
    const Gdal gdal;
    placeSomewhere(grid);
    constexpr auto fields = std::to_array<ShapeWriter::Field>(
        {{"time", OFTString}, {"minutes", OFTReal}, {"hours", OFTReal}, {"date", OFTString}});
    ShapeWriter file(path, grid.projection, "isochrones", wkbMultiLineString, std::span(fields).first(date ? 4 : 3));
    for (std::size_t i = 0; i < times.size(); ++i) {
        const auto all = GdalLibrary::own(gdal.OGR_G_CreateGeometry(wkbMultiLineString), gdal.OGR_G_DestroyGeometry);
        for (const Ring& pixels : lines[i]) {
            OGRGeometryH line = gdal.OGR_G_CreateGeometry(wkbLineString);
            for (const Point pixel : pixels) {
                gdal.OGR_G_AddPoint_2D(line, grid.mapPosition(pixel).x, grid.mapPosition(pixel).y);
            }
            gdal.OGR_G_AddGeometryDirectly(all.get(), line);
        }
        file.add(all, times[i], times[i].seconds() / 3600, date ? formatDate(*date + times[i]) : "");
    }
    file.finish();
}

}  // namespace tessera::formats
