#pragma once

#include <cstdio>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

namespace tessera {

/// A file could not be read or written. The message names the file and the cause.
class FileError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// True if the two names lead to one file, or would once that is written.
[[nodiscard]] bool isSameFile(const std::filesystem::path& one, const std::filesystem::path& other);

/// Renames a file over another, such that a power cut leaves one of the two whole. False, with errno set, on failure.
[[nodiscard]] bool replaceFile(const std::filesystem::path& written, const std::filesystem::path& target);

/// Writes a file so that a failure never damages an earlier one: it writes beside its target, and replaces the target
/// on commit(). `-` is standard output; devices and pipes are written directly. Every member throws FileError.
class OutputFile {
public:
    explicit OutputFile(const std::filesystem::path& path);
    /// Discards what was written, unless commit() has been called.
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    /// The file that is really written, for a library that wants to write it itself. Empty for a device or a pipe.
    [[nodiscard]] const std::filesystem::path& partialPath() const { return partial_; }

    void write(std::string_view text);
    /// Moves what has been written so far to the target, so that other programs can follow it. Writing goes on.
    void publish();
    /// Ends the writing. Close all files that belong together before committing any, so that none is replaced alone.
    void close();
    void commit();

private:
    [[noreturn]] void fail() const;

    std::string name_;
    std::filesystem::path target_;
    /// The file that is written beside the target; empty when the target is written directly.
    std::filesystem::path partial_;
    std::FILE* file_ = nullptr;
};

}  // namespace tessera
