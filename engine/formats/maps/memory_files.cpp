#include "engine/formats/maps/memory_files.h"

#include <atomic>

#include <fmt/format.h>

namespace tessera::formats {

namespace {

constexpr const char* onlyUrl = "CPL_VSIL_CURL_ALLOWED_FILENAME";

}  // namespace

MemoryFiles::MemoryFiles() {
    static std::atomic<int> folders = 0;
    stem_ = fmt::format("/vsimem/tessera-{}/raster", ++folders);
}

MemoryFiles::~MemoryFiles() {
    for (const std::string& path : paths_) {
        GdalLibrary::get().VSIUnlink(path.c_str());
    }
}

std::string MemoryFiles::add(const std::string& suffix, std::string_view bytes) {
    const Gdal gdal;
    const std::string& path = paths_.emplace_back(stem_ + suffix);
    // GDAL only reads the bytes, so the cast is safe.
    auto* start = reinterpret_cast<GByte*>(const_cast<char*>(bytes.data()));
    gdal.VSIFCloseL(gdal.VSIFileFromMemBuffer(path.c_str(), start, bytes.size(), 0));
    return path;
}

NoLinks::NoLinks() {
    if (const char* earlier = gdal_.CPLGetThreadLocalConfigOption(onlyUrl, nullptr)) {
        earlier_ = earlier;
    }
    gdal_.CPLSetThreadLocalConfigOption(onlyUrl, "none");
}

NoLinks::~NoLinks() {
    gdal_.CPLSetThreadLocalConfigOption(onlyUrl, earlier_ ? earlier_->c_str() : nullptr);
}

}  // namespace tessera::formats
