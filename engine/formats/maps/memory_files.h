#pragma once

#include "engine/formats/maps/gdal_library.h"
#include "engine/language/source_file.h"

namespace tessera::formats {

/// Lets GDAL read files from memory, so that a recording's copies serve as well as those on disk, and neither a name in
/// a model nor one within a file can make GDAL reach for anything else.
class MemoryFiles {
public:
    MemoryFiles();
    ~MemoryFiles();
    MemoryFiles(const MemoryFiles&) = delete;
    MemoryFiles& operator=(const MemoryFiles&) = delete;

    /// Adds a file, and returns GDAL's name for it. The bytes have to outlive this object. All the files share one
    /// stem.
    std::string add(const std::string& suffix, std::string_view bytes);

private:
    std::string stem_;
    std::vector<std::string> paths_;
};

/// While this object lives, GDAL opens no URL on this thread, whatever a file in memory names.
class NoLinks {
public:
    NoLinks();
    ~NoLinks();
    NoLinks(const NoLinks&) = delete;
    NoLinks& operator=(const NoLinks&) = delete;

private:
    const Gdal gdal_;
    std::optional<std::string> earlier_;
};

}  // namespace tessera::formats
