#pragma once

#include <filesystem>
#include <unistd.h>
#include <vector>

#include "engine/base/system/output_file.h"

namespace tessera::formats {

/// A temporary folder in which GDAL writes a file and its companions, and out of which they are then moved.
/// Failures throw std::filesystem::filesystem_error.
class Workshop {
public:
    explicit Workshop(const std::filesystem::path& target)
        : target_(absolute(target)), folder_(target_.string() + '.' + std::to_string(getpid()) + ".partial") {
        create_directory(folder_);
    }
    ~Workshop() {
        std::error_code ignored;
        remove_all(folder_, ignored);
    }
    Workshop(const Workshop&) = delete;
    Workshop& operator=(const Workshop&) = delete;

    [[nodiscard]] std::filesystem::path file() const { return folder_ / target_.filename(); }

    void commit() const {
        namespace fs = std::filesystem;
        for (const fs::path& written : std::vector<fs::path>(fs::directory_iterator(folder_), {})) {
            if (!replaceFile(written, target_.parent_path() / written.filename())) {
                throw fs::filesystem_error("", {errno, std::generic_category()});
            }
        }
    }

private:
    std::filesystem::path target_;
    std::filesystem::path folder_;
};

}  // namespace tessera::formats
