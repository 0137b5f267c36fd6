#include "engine/formats/line_reader.h"

#include <algorithm>
#include <fstream>
#include <utility>

#include <fmt/format.h>

#include "engine/base/system/output_file.h"
#include "engine/base/system/temporary_folder.h"
#include "engine/base/text.h"
#include "engine/base/text_encoding.h"
#include "engine/language/source_file.h"

namespace tessera::formats {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t chunkSize = 1 << 16;
constexpr std::size_t longestLine = 1 << 24;

std::string readChunk(std::istream& stream) {
    std::string chunk(chunkSize, '\0');
    stream.read(chunk.data(), chunkSize);
    chunk.resize(stream.gcount());
    return chunk;
}

/// Copies `first` and the rest of the stream, through `converter` if there is one, into a temporary file that lives as
/// long as the returned pointer.
std::shared_ptr<const fs::path> spool(const std::string& first, std::istream& rest, Transcoder* converter) {
    struct Copy {
        TemporaryFolder folder;
        fs::path path = folder.path() / "text";
    };
    const auto copy = std::make_shared<Copy>();
    OutputFile file(copy->path);
    for (std::string chunk = first; !chunk.empty(); chunk = readChunk(rest)) {
        file.write(converter != nullptr ? converter->convert(chunk, false).value_or("") : chunk);
    }
    file.commit();
    return {copy, &copy->path};
}

}  // namespace

LineReader::LineReader(const fs::path& path)
    : name_(path == "-" ? "standard input" : path.string()), path_(std::make_shared<fs::path>(path)) {
    std::ifstream file(path == "-" ? "/dev/stdin" : path, std::ios::binary);
    std::error_code ignored;
    if (!file || fs::is_directory(path, ignored)) {
        throw FileError(
            fmt::format("cannot read {}: {}", name_, std::generic_category().message(file ? EISDIR : errno)));
    }
    const std::string first = readChunk(file);
    if (const Encoding encoding = encodingOf(first);
        encoding == Encoding::Utf16LittleEndian || encoding == Encoding::Utf16BigEndian) {
        Transcoder converter(encoding);
        path_ = spool(first, file, &converter);
    } else if (!fs::is_regular_file(path, ignored)) {
        path_ = spool(first, file, nullptr);
    }
}

bool LineReader::fill() {
    buffer_.erase(0, std::exchange(unread_, 0));
    std::ifstream file(*path_, std::ios::binary);
    file.seekg(static_cast<std::streamoff>(position_.offset + buffer_.size()));
    if (!file) {
        throw FileError(fmt::format("cannot read {}: {}", name_, std::generic_category().message(errno)));
    }
    const std::string chunk = readChunk(file);
    buffer_ += chunk;
    return !chunk.empty();
}

std::optional<std::string_view> LineReader::next() {
    std::size_t length = 0;
    while (true) {
        const std::string_view rest = std::string_view(buffer_).substr(unread_);
        length = std::find_if(rest.begin() + length, rest.end(), [](char c) { return c == '\n' || c == '\r'; }) -
                 rest.begin();
        // One more byte shows whether a CR has an LF after it.
        if (length + 1 < rest.size() || length > longestLine || !fill()) {
            break;
        }
    }
    const std::string_view rest = std::string_view(buffer_).substr(unread_);
    if (rest.empty()) {
        return std::nullopt;
    }
    line_ = rest.substr(0, length);
    lineWasEnded_ = length < rest.size() || length > longestLine;
    const std::size_t taken = std::min(rest.size(), length + (rest.substr(length).starts_with("\r\n") ? 2 : 1));
    line_.remove_prefix(position_.offset == 0 && line_.starts_with("\xEF\xBB\xBF") ? 3 : 0);
    line_.remove_suffix(line_.ends_with('\x1A') ? 1 : 0);
    if (!isAscii(line_)) {
        // Each line is converted alone: a streamed file cannot be read ahead, and tables are often joined from several.
        line_ = decoded_ = plainText(decodeText(line_).text);
    }
    unread_ += taken;
    position_ = {position_.offset + taken, position_.linesBefore + 1};
    return line_;
}

std::optional<std::string_view> LineReader::nextFilled() {
    auto line = next();
    while (line && trim(*line).empty()) {
        line = next();
    }
    return line ? std::optional(trim(*line)) : std::nullopt;
}

void LineReader::seek(Position position) {
    position_ = position;
    line_ = {};
    buffer_.clear();
    unread_ = 0;
}

language::Diagnostic LineReader::error(std::string_view part, const std::string& message) const {
    constexpr std::size_t longestExcerpt = 200;
    const auto at = static_cast<std::size_t>(part.data() - line_.data());
    const language::SourceFile file(name_, line_.substr(0, at + longestExcerpt));
    language::Diagnostic diagnostic =
        file.error(file.text().substr(std::min(at, file.text().size()), part.size()), message);
    diagnostic.location.line = static_cast<int>(std::clamp<std::uint64_t>(lineNumber(), 1, INT32_MAX));
    return diagnostic;
}

void LineReader::fail(const std::string& message) const {
    throw language::DiagnosticError(
        error(line_.substr(0, 1), lineWasEnded_ || lineNumber() < 2 ? message : "the file is cut off in this line"));
}

}  // namespace tessera::formats
