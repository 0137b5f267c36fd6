#include "engine/formats/maps/vectors.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/system/output_file.h"
#include "engine/base/system/temporary_folder.h"
#include "engine/base/text.h"
#include "engine/formats/maps/gdal_library.h"
#include "engine/formats/maps/raster_writer.h"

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

/// Null on failure. GeoJSON is in longitude and latitude, as its standard demands, if the projection is known.
OGRLayerH addOutlineLayer(const GdalLibrary::Handle& file, const std::string& projection, bool json) {
    const Gdal gdal;
    const auto system = GdalLibrary::own(projection.empty() ? nullptr : gdal.OSRNewSpatialReference(projection.c_str()),
                                         gdal.OSRRelease);
    if (system) {
        gdal.OSRSetAxisMappingStrategy(system.get(), OAMS_TRADITIONAL_GIS_ORDER);
    }
    std::array<const char*, 2> options{json && system ? "RFC7946=YES" : nullptr, nullptr};
    OGRLayerH layer = file ? gdal.GDALDatasetCreateLayer(file.get(), "perimeters", system.get(), wkbMultiPolygon,
                                                         const_cast<char**>(options.data()))
                           : nullptr;
    for (const auto& [name, type] : {std::pair{"time", OFTString}, {"minutes", OFTReal}, {"hectares", OFTReal}}) {
        const auto field = GdalLibrary::own(gdal.OGR_Fld_Create(name, type), gdal.OGR_Fld_Destroy);
        if (layer == nullptr ||
            gdal.OGR_L_CreateField(layer, static_cast<OGRFieldDefnH>(field.get()), 1) != OGRERR_NONE) {
            return nullptr;
        }
    }
    return layer;
}

}  // namespace

bool isOutlineName(const std::filesystem::path& path) {
    const std::string ending = toLower(path.extension().string());
    return ending == ".geojson" || ending == ".gpkg";
}

void writeOutlines(const std::filesystem::path& path, RasterGrid grid, double least, std::span<const Time> times,
                   const std::function<std::vector<double>(std::size_t)>& band) {
    const Gdal gdal;
    const auto check = [&](bool done) {
        if (!done) {
            throw FileError(fmt::format("cannot write {}: {}", path.string(), gdal.CPLGetLastErrorMsg()));
        }
    };
    grid.transform = grid.transform.value_or(std::array{0.0, 1.0, 0.0, 1.0 * grid.rows, 0.0, -1.0});
    const double hectares = grid.pixelWidth() * grid.scale.x * grid.pixelHeight() * grid.scale.y / 1e4;
    const bool json = toLower(path.extension().string()) == ".geojson";
    const StagedFiles staged(path);
    auto file = gdal.newShapeFile(json ? "GeoJSON" : "GPKG", staged.file());
    OGRLayerH layer = addOutlineLayer(file, grid.projection, json);
    check(layer != nullptr);
    for (std::size_t i = 0; i < times.size(); ++i) {
        std::vector<double> pixels = band(i);
        std::ranges::transform(pixels, pixels.begin(), [least](double value) { return value >= least ? 1 : 0; });
        const auto outline = outlineOf(grid, pixels);
        const auto feature = GdalLibrary::own(gdal.OGR_F_Create(gdal.OGR_L_GetLayerDefn(layer)), gdal.OGR_F_Destroy);
        gdal.OGR_F_SetFieldString(feature.get(), 0, formatTime(times[i]).c_str());
        gdal.OGR_F_SetFieldDouble(feature.get(), 1, times[i].seconds() / 60);
        gdal.OGR_F_SetFieldDouble(feature.get(), 2, hectares * static_cast<double>(std::ranges::count(pixels, 1)));
        check(outline && gdal.OGR_F_SetGeometry(feature.get(), outline.get()) == OGRERR_NONE &&
              gdal.OGR_L_CreateFeature(layer, feature.get()) == OGRERR_NONE);
    }
    file.reset();
    check(gdal.opensAsShapes(staged.file()));
    staged.commit(companionsOfMap(path));
}

}  // namespace tessera::formats
