#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/language/source_file.h"

namespace tessera::formats {

/// What all CSV files have in common, whether they hold a table, a series, a grid or a graph: their records, their
/// separator, and the way in which they write numbers. Views point into the file.
class CsvText {
public:
    /// A line that is not blank, or several if a quoted field goes on over their ends.
    struct Record {
        std::string_view text;
        /// Whether a blank line comes before the record.
        bool followsGap = false;

        /// True if the record has nothing but separators.
        [[nodiscard]] bool isBare() const { return text.find_first_not_of(",;\t \"") == std::string_view::npos; }
        [[nodiscard]] bool isComment() const;
    };

    /// How many records at the start of a file are used to settle its layout.
    static constexpr std::size_t sampleSize = 2000;

    /// The file and the diagnostics have to outlive this object.
    CsvText(const language::SourceFile& file, language::Diagnostics& diagnostics);

    /// Returns the record at `offset`, which starts as 0, and moves `offset` past it. Returns nothing at the end.
    std::optional<Record> next(std::size_t& offset) const;
    [[nodiscard]] std::size_t offsetOf(std::string_view part) const {
        return static_cast<std::size_t>(part.data() - text_.data());
    }
    [[nodiscard]] std::string_view text() const { return text_; }

    [[nodiscard]] char separator() const { return separator_; }
    /// The number of fields that most records have.
    [[nodiscard]] std::size_t width() const { return width_; }
    /// Takes each record for one field, whatever spaces it has.
    void keepSpaces();
    /// Fills `fields` with the fields of a record, without their quotes.
    void split(std::string_view record, std::vector<std::string_view>& fields) const;
    [[nodiscard]] std::vector<std::string_view> fieldsOf(std::string_view record) const;

    /// Declares that the numbers start at this record, so that what comes before it is not used to find their decimal
    /// mark.
    void startNumbersAt(std::string_view record) { numbersStart_ = offsetOf(record); }
    /// A field's number, or `?` if it is missing; nothing for text. Warns once if the file leaves its meaning
    /// ambiguous.
    [[nodiscard]] std::optional<double> value(std::string_view field) const;

    [[nodiscard]] language::Diagnostic problem(language::Severity severity, std::string_view where,
                                               const std::string& message) const;
    void warn(std::string_view where, const std::string& message) const;
    /// Throws DiagnosticError with the message at `where`.
    [[noreturn]] void refuse(std::string_view where, const std::string& message) const;

private:
    /// Whether some number in the file proves a comma, or a point, to be its decimal mark.
    struct Marks {
        bool comma = false;
        bool point = false;
    };

    std::string_view lineAt(std::size_t& offset) const;
    void chooseSeparator();
    [[nodiscard]] Marks findMarks() const;
    [[nodiscard]] bool hasDecimalComma(std::string_view field) const;

    const language::SourceFile& file_;
    std::string_view text_;
    language::Diagnostics& diagnostics_;
    /// Where the records start, after a line that names the separator.
    std::size_t start_ = 0;
    std::size_t numbersStart_ = 0;
    char separator_ = 0;
    std::size_t width_ = 1;
    mutable std::optional<Marks> marks_;
    mutable bool hasWarned_ = false;
};

/// Reads a file of any size as decoded text, without an index of its lines. Throws FileError, whose message does not
/// repeat the file's name.
std::shared_ptr<const language::SourceFile> readLargeText(const std::filesystem::path& path);

}  // namespace tessera::formats
