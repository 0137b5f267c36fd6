#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/language/diagnostic.h"

namespace tessera::language {

/// The text of one input file, as every parser sees it.
class SourceFile {
public:
    enum class Content : std::uint8_t { Text, Bytes };

    /// Content::Bytes is kept as it is. Content::Text must be decoded already; its non-breaking spaces, typographic
    /// minus signs and DOS end mark become their plain forms.
    SourceFile(std::string path, std::string_view text, Content content = Content::Text);

    /// A file whose bytes are made by `make` when they are first read, which may be from any thread.
    static std::shared_ptr<const SourceFile> deferred(std::string path, std::function<std::string()> make);
    /// A file whose bytes are mapped from `file` and stay on the disk. This and text() throw FileError, as MappedFile
    /// does.
    static std::shared_ptr<const SourceFile> mapped(std::string path, const std::filesystem::path& file);

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] std::string_view text() const { return deferred_ ? deferred_() : text_; }
    [[nodiscard]] std::size_t lineCount() const { return lineStarts_.size(); }
    /// Line `index`, counted from 0, without its line end.
    [[nodiscard]] std::string_view line(std::size_t index) const;

    /// The location of `part`, which is a view into text().
    [[nodiscard]] Location locate(std::string_view part) const;
    [[nodiscard]] Diagnostic error(std::string_view part, std::string message) const;
    [[nodiscard]] Diagnostic warning(std::string_view part, std::string message) const;

private:
    std::string path_;
    std::string text_;
    std::vector<std::uint32_t> lineStarts_;
    std::function<std::string_view()> deferred_;
};

}  // namespace tessera::language
