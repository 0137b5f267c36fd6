#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "engine/language/source_file.h"

namespace tessera::language {

/// Text to use in place of files on disk, by absolute path: what an editor has not saved yet.
using UnsavedTexts = std::map<std::filesystem::path, std::string>;

/// A file, or why it could not be read.
struct OpenedFile {
    std::shared_ptr<const SourceFile> file;
    std::string failure;
};

/// The one place where a model's files are found, read and decoded.
class SourceLoader {
public:
    static constexpr std::uintmax_t largestFile = std::uintmax_t{2} << 30;

    explicit SourceLoader(const std::filesystem::path& modelPath, UnsavedTexts unsaved = {});

    /// Opens a file that the user named directly. Letter case and the direction of slashes do not matter.
    [[nodiscard]] OpenedFile open(const std::filesystem::path& path) const;
    /// Like open(), but reports a failure and returns null.
    [[nodiscard]] std::shared_ptr<const SourceFile> openOrReport(const std::filesystem::path& path,
                                                                 Diagnostics& diagnostics) const;
    /// Opens a file that the model names: beside the model first, then in the working directory.
    [[nodiscard]] OpenedFile openSideFile(std::string_view name) const;

private:
    [[nodiscard]] std::filesystem::path find(const std::filesystem::path& folder, std::string_view name) const;
    [[nodiscard]] OpenedFile read(const std::filesystem::path& path) const;

    std::filesystem::path modelFolder_;
    UnsavedTexts unsaved_;
};

/// The bytes of a file. On failure, `failure` says why.
std::string readBytes(const std::filesystem::path& path, std::string& failure);

}  // namespace tessera::language
