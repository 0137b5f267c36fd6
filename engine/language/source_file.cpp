#include "engine/language/source_file.h"

#include <algorithm>
#include <future>
#include <utility>

#include "engine/base/system/mapped_file.h"
#include "engine/base/text.h"
#include "engine/base/text_encoding.h"

namespace tessera::language {
namespace {

std::size_t characterStart(std::string_view text, std::size_t offset) {
    while (offset > 0 && offset < text.size() && !startsCharacter(text[offset])) {
        --offset;
    }
    return offset;
}

}  // namespace

SourceFile::SourceFile(std::string path, std::string_view text, Content content)
    : path_(std::move(path)), text_(content == Content::Text ? plainText(text) : std::string(text)), lineStarts_{0} {
    for (auto end = text_.find('\n'); end != std::string::npos; end = text_.find('\n', end + 1)) {
        lineStarts_.push_back(static_cast<std::uint32_t>(end + 1));
    }
}

std::shared_ptr<const SourceFile> SourceFile::deferred(std::string path, std::function<std::string()> make) {
    auto file = std::make_shared<SourceFile>(std::move(path), "", Content::Bytes);
    file->deferred_ = [bytes = std::async(std::launch::deferred, std::move(make)).share()] {
        return std::string_view(bytes.get());
    };
    return file;
}

std::shared_ptr<const SourceFile> SourceFile::mapped(std::string path, const std::filesystem::path& file) {
    auto source = std::make_shared<SourceFile>(std::move(path), "", Content::Bytes);
    source->deferred_ = [mapping = std::make_shared<MappedFile>(file)] { return mapping->bytes(); };
    return source;
}

std::string_view SourceFile::line(std::size_t index) const {
    const std::size_t end = index + 1 < lineStarts_.size() ? lineStarts_[index + 1] - 1 : text_.size();
    return text().substr(lineStarts_[index], end - lineStarts_[index]);
}

Location SourceFile::locate(std::string_view part) const {
    constexpr std::size_t context = 70;
    const auto offset = static_cast<std::size_t>(part.data() - text_.data());
    const auto index =
        static_cast<std::size_t>(std::ranges::upper_bound(lineStarts_, offset) - lineStarts_.begin()) - 1;
    const std::string_view whole = line(index);
    const std::size_t at = offset - lineStarts_[index];
    const std::size_t from = whole.size() > 2 * context && at > context ? characterStart(whole, at - context) : 0;
    const std::size_t to = characterStart(whole, std::min(whole.size(), from + 2 * context));

    Location location;
    location.file = path_;
    location.line = static_cast<int>(index) + 1;
    location.column = characterCount(whole.substr(0, at)) + 1;
    location.length = std::max(1, characterCount(whole.substr(at, part.size())));
    location.excerpt =
        (from > 0 ? "..." : "") + std::string(whole.substr(from, to - from)) + (to < whole.size() ? "..." : "");
    location.excerptColumn = characterCount(whole.substr(from, at - from)) + (from > 0 ? 4 : 1);
    std::ranges::replace_if(location.excerpt, [](unsigned char c) { return c < ' '; }, ' ');
    return location;
}

Diagnostic SourceFile::error(std::string_view part, std::string message) const {
    return {Severity::Error, locate(part), std::move(message), {}};
}

Diagnostic SourceFile::warning(std::string_view part, std::string message) const {
    return {Severity::Warning, locate(part), std::move(message), {}};
}

}  // namespace tessera::language
