#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "engine/base/text_encoding.h"
#include "engine/language/source_file.h"

namespace tessera::language {

/// Text to use in place of files on disk, by absolute path: what an editor has not saved yet.
using UnsavedTexts = std::map<std::filesystem::path, std::string>;

/// The files that were opened to load a model, keyed by the request for each. They are enough to load it again.
using FileBundle = std::map<std::string, std::shared_ptr<const SourceFile>>;

/// Whether a file of a bundle holds text or bytes, judged by its key.
SourceFile::Content contentOf(std::string_view request);

/// True for a file of a bundle that is read as the run goes, and so should stay on the disk.
inline bool isMapped(std::string_view request) {
    return request.starts_with("bytes:mapped:");
}

/// True for a file of a bundle that the model names.
inline bool isSideFile(std::string_view request) {
    return request.starts_with("side:") || request.starts_with("bytes:") || request.starts_with("derived:side:");
}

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

    /// Puts every file that is opened from now on into `bundle`.
    void collectInto(FileBundle* bundle) { collected_ = bundle; }
    /// Serves files only from `bundle` from now on, and never looks at the disk. Passing null undoes that.
    void answerFrom(const FileBundle* bundle) { sealed_ = bundle; }

    /// Opens a file that the user named directly. Letter case and the direction of slashes do not matter.
    [[nodiscard]] OpenedFile open(const std::filesystem::path& path) const;
    /// Like open(), but reports a failure and returns null.
    [[nodiscard]] std::shared_ptr<const SourceFile> openOrReport(const std::filesystem::path& path,
                                                                 Diagnostics& diagnostics) const;
    /// Opens a file that the model names: beside the model, among the shipped files, or in the working directory.
    [[nodiscard]] OpenedFile openSideFile(std::string_view name,
                                          SourceFile::Content content = SourceFile::Content::Text) const;
    /// Like openSideFile(), but maps the file, so it can be of any size and is read as the run goes.
    [[nodiscard]] OpenedFile mapSideFile(std::string_view name) const;
    /// Returns bytes that are computed from the file `origin`. They are kept in the bundle like a file, because another
    /// version of the library that computes them might give other bytes. `key` identifies them, and `make` is not
    /// called if they are already recorded.
    [[nodiscard]] std::shared_ptr<const SourceFile> derive(const std::string& key, const std::string& origin,
                                                           const std::function<std::string()>& make) const;
    /// The two halves of derive(), for data that are too large to hold twice. recall() returns the bytes if they are
    /// recorded, and keep() records them such that `make` is called only if they come to be stored.
    [[nodiscard]] std::shared_ptr<const SourceFile> recall(const std::string& key) const;
    void keep(const std::string& key, const std::string& origin, std::function<std::string()> make) const;
    /// The text that an editor has not yet saved to the file, or null.
    [[nodiscard]] const std::string* unsavedTextOf(const std::filesystem::path& path) const;
    /// True if the loader serves files only from a bundle.
    [[nodiscard]] bool isSealed() const { return sealed_ != nullptr; }

    static constexpr const char* noSuchSideFile = "there is no such file beside the model or in the working directory";
    /// The path that openSideFile() would read, or an empty path. The file itself is not read.
    [[nodiscard]] std::filesystem::path findSideFile(std::string_view name) const;

private:
    template <typename Search>
    OpenedFile request(const std::string& key, Search search) const;
    [[nodiscard]] std::filesystem::path find(const std::filesystem::path& folder, std::string_view name) const;
    [[nodiscard]] OpenedFile read(const std::filesystem::path& path, SourceFile::Content content) const;

    std::filesystem::path modelFolder_;
    UnsavedTexts unsaved_;
    FileBundle* collected_ = nullptr;
    const FileBundle* sealed_ = nullptr;
};

/// The bytes of a file. On failure, `failure` says why.
std::string readBytes(const std::filesystem::path& path, std::string& failure);
/// The text of a file, in whichever encoding it was saved. On failure, `failure` says why.
DecodedText readText(const std::filesystem::path& path, std::string& failure);

}  // namespace tessera::language
