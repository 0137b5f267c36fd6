#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "engine/language/diagnostic.h"

namespace tessera::formats {

/// Reads a text file of any size line by line. It holds no descriptor between reads, since a CD++ log can be
/// thousands of files. Every member throws FileError.
class LineReader {
public:
    /// Where a line starts.
    struct Position {
        std::uint64_t offset = 0;
        std::uint64_t linesBefore = 0;
    };

    /// Opens a file; `-` is standard input. Standard input, pipes and UTF-16 files are first copied to a temporary
    /// file.
    explicit LineReader(const std::filesystem::path& path);

    /// The next line in UTF-8, without its end, valid until the next call; nothing at the end of the file.
    std::optional<std::string_view> next();
    /// Like next(), but skips blank lines and trims the line.
    std::optional<std::string_view> nextFilled();
    /// The number of the line that next() last gave.
    [[nodiscard]] std::uint64_t lineNumber() const { return position_.linesBefore; }
    [[nodiscard]] Position position() const { return position_; }
    void seek(Position position);

    [[nodiscard]] const std::string& name() const { return name_; }
    /// False if the file ends within the line that next() last gave.
    [[nodiscard]] bool lineWasEnded() const { return lineWasEnded_; }
    /// An error at `part`, a view into the last line.
    [[nodiscard]] language::Diagnostic error(std::string_view part, const std::string& message) const;
    /// Reports a problem in the last line. If that line is the unfinished end of the file, the error says so instead.
    [[noreturn]] void fail(const std::string& message) const;

private:
    bool fill();

    std::string name_;
    std::shared_ptr<const std::filesystem::path> path_;
    std::string buffer_;
    std::size_t unread_ = 0;
    Position position_;
    std::string_view line_;
    /// Holds the line if it was not plain ASCII.
    std::string decoded_;
    bool lineWasEnded_ = true;
};

}  // namespace tessera::formats
