#pragma once

#include <filesystem>

namespace tessera {

/// Keeps other writers, in this process and in others, away from a file for as long as this object lives. The lock is
/// on the file NAME.lock, so the file itself can be replaced meanwhile. A NAME.lock that a killed program has left
/// locks nothing.
class FileLock {
public:
    /// Throws FileError if another writer has the file, or if its folder cannot be written.
    explicit FileLock(const std::filesystem::path& path);
    ~FileLock();
    FileLock(const FileLock&) = delete;
    FileLock& operator=(const FileLock&) = delete;

private:
    std::filesystem::path lockPath_;
    int descriptor_ = -1;
};

}  // namespace tessera
