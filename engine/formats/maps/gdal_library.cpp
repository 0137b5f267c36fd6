#include "engine/formats/maps/gdal_library.h"

#include <mutex>

#include <fmt/format.h>

#include "engine/base/system/output_file.h"
#include "engine/base/system/shared_library.h"
#include "engine/base/value.h"

namespace tessera::formats {
namespace {

GdalLibrary load() try {
    SharedLibrary library(TESSERA_GDAL_SONAME, SharedLibrary::Binding::Lazy);
    library.keep();
    GdalLibrary gdal;
#define TESSERA_RESOLVE(name) library.find(#name, gdal.name);
    TESSERA_GDAL_FUNCTIONS(TESSERA_RESOLVE)
#undef TESSERA_RESOLVE
    gdal.GDALAllRegister();
    return gdal;
} catch (const FileError& error) {
    throw FileError(fmt::format("maps need GDAL, which cannot be loaded: {}", error.what()));
}

/// Answers a request for a link, such as the one by which a GeoJSON file may give its projection. GDAL frees the
/// answer.
CPLHTTPResult* refuseToFetch(const char* /*url*/, CSLConstList /*options*/, GDALProgressFunc /*progress*/,
                             void* /*progressData*/, CPLHTTPFetchWriteFunc /*write*/, void* /*writeData*/,
                             void* /*data*/) {
    auto* refusal = static_cast<CPLHTTPResult*>(std::calloc(1, sizeof(CPLHTTPResult)));  // NOLINT(*-no-malloc)
    if (refusal != nullptr) {
        refusal->nStatus = 1;
    }
    return refusal;
}

/// Counts the threads that use GDAL, since PROJ's use of the network can be switched only for the whole process.
void countUser(const GdalLibrary& gdal, int change) {
    static std::mutex mutex;
    static int users = 0;
    static bool hadNetwork = false;
    const std::scoped_lock lock(mutex);
    hadNetwork = users == 0 ? gdal.OSRGetPROJEnableNetwork() != 0 : hadNetwork;
    users += change;
    if (hadNetwork) {
        gdal.OSRSetPROJEnableNetwork(users == 0 ? 1 : 0);
    }
}

thread_local int usesOfThread = 0;

}  // namespace

const GdalLibrary& GdalLibrary::get() {
    static const GdalLibrary gdal = load();
    return gdal;
}

Gdal::Gdal() : GdalLibrary(get()) {
    if (usesOfThread++ == 0) {
        CPLPushErrorHandler(CPLQuietErrorHandler);
        CPLHTTPPushFetchCallback(refuseToFetch, nullptr);
        countUser(*this, 1);
    }
}

Gdal::~Gdal() {
    if (--usesOfThread == 0) {
        countUser(*this, -1);
        CPLHTTPPopFetchCallback();
        CPLPopErrorHandler();
    }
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
    return own(maker != nullptr ? GDALCreate(maker, path.string().c_str(), 0, 0, 0, GDT_Unknown, nullptr) : nullptr,
               GDALClose);
}

bool GdalLibrary::opensAsShapes(const std::filesystem::path& path) const {
    return own(GDALOpenEx(path.string().c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr), GDALClose) != nullptr;
}

}  // namespace tessera::formats
