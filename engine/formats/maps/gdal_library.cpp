#include "engine/formats/maps/gdal_library.h"

#include <dlfcn.h>

#include <fmt/format.h>

#include "engine/base/system/output_file.h"
#include "engine/base/value.h"

namespace tessera::formats {
namespace {

GdalLibrary load() {
    void* library = dlopen(TESSERA_GDAL_SONAME, RTLD_LAZY | RTLD_LOCAL);
    const auto symbol = [&](const char* name) {
        void* found = library != nullptr ? dlsym(library, name) : nullptr;
        if (found == nullptr) {
            throw FileError(fmt::format("maps need GDAL, which cannot be loaded: {}", dlerror()));
        }
        return found;
    };
    GdalLibrary gdal;
#define TESSERA_RESOLVE(name) gdal.name = reinterpret_cast<decltype(gdal.name)>(symbol(#name));
    TESSERA_GDAL_FUNCTIONS(TESSERA_RESOLVE)
#undef TESSERA_RESOLVE
    gdal.CPLSetErrorHandler(gdal.CPLQuietErrorHandler);
    gdal.GDALAllRegister();
    gdal.OSRSetPROJEnableNetwork(0);
    // A GeoJSON file may give its projection as a link. GDAL frees the answer.
    gdal.CPLHTTPSetFetchCallback(
        [](auto...) {
            auto* refusal = static_cast<CPLHTTPResult*>(std::calloc(1, sizeof(CPLHTTPResult)));  // NOLINT(*-no-malloc)
            if (refusal != nullptr) {
                refusal->nStatus = 1;
            }
            return refusal;
        },
        nullptr);
    return gdal;
}

}  // namespace

const GdalLibrary& GdalLibrary::get() {
    static const GdalLibrary gdal = load();
    return gdal;
}

std::string GdalLibrary::wktOf(const Handle& system) const {
    char* text = nullptr;
    const bool written = system && OSRExportToWkt(system.get(), &text) == OGRERR_NONE;
    const Handle owner = own(text, VSIFree);
    return written ? text : "";
}

GdalLibrary::Handle GdalLibrary::datasetFor(const RasterGrid& grid, std::vector<double>& values,
                                            bool withProjection) const {
    Handle dataset =
        own(GDALCreate(GDALGetDriverByName("MEM"), "", grid.columns, grid.rows, 0, GDT_Float64, nullptr), GDALClose);
    std::string pointer = fmt::format("DATAPOINTER={}", static_cast<void*>(values.data()));
    std::array<char*, 2> options{pointer.data(), nullptr};
    GDALAddBand(dataset.get(), GDT_Float64, options.data());
    GDALSetRasterNoDataValue(GDALGetRasterBand(dataset.get(), 1), undefined);
    std::array<double, 6> transform = *grid.transform;
    GDALSetGeoTransform(dataset.get(), transform.data());
    GDALSetProjection(dataset.get(), withProjection ? grid.projection.c_str() : "");
    return dataset;
}

GdalLibrary::Handle GdalLibrary::newShapeFile(const char* driver, const std::filesystem::path& path) const {
    GDALDriverH maker = GDALGetDriverByName(driver);
    return own(maker != nullptr ? GDALCreate(maker, path.c_str(), 0, 0, 0, GDT_Unknown, nullptr) : nullptr, GDALClose);
}

bool GdalLibrary::opensAsShapes(const std::filesystem::path& path) const {
    return own(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr), GDALClose) != nullptr;
}

}  // namespace tessera::formats
