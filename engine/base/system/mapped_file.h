#pragma once

#include <filesystem>
#include <string_view>
#include <sys/stat.h>

namespace tessera {

/// The bytes of a file, which take memory only while they are read. Members throw FileError, without the name.
class MappedFile {
public:
    explicit MappedFile(const std::filesystem::path& path);
    ~MappedFile();
    MappedFile(const MappedFile&) = delete;
    MappedFile& operator=(const MappedFile&) = delete;

    /// The file's bytes. Each call releases the memory of what has been read so far. Throws if the file has been
    /// written to since it was mapped.
    [[nodiscard]] std::string_view bytes() const;

private:
    std::filesystem::path path_;
    struct stat status_{};
    void* start_ = nullptr;
};

}  // namespace tessera
