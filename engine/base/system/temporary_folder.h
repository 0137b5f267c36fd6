#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace tessera {

/// A private folder that is removed, with all that it holds, when this object goes.
class TemporaryFolder {
public:
    /// Makes the folder among the system's temporary files. Throws FileError.
    TemporaryFolder();
    ~TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

/// Like OutputFile, but for a library that writes a file and its companions by itself. The library writes them into a
/// folder beside the target, out of which commit() moves them. Every member throws FileError.
class StagedFiles {
public:
    explicit StagedFiles(const std::filesystem::path& target);
    ~StagedFiles();
    StagedFiles(const StagedFiles&) = delete;
    StagedFiles& operator=(const StagedFiles&) = delete;

    /// The name under which the library is to write the main file.
    [[nodiscard]] std::filesystem::path file() const { return folder_ / target_.filename(); }
    /// Puts the files in place, and removes each file in `outdated` that no new file replaces.
    void commit(const std::vector<std::filesystem::path>& outdated) const;
    /// Throws the error of the last system call.
    [[noreturn]] void fail() const;

private:
    std::filesystem::path target_;
    std::filesystem::path folder_;
};

}  // namespace tessera
