#pragma once

#include "engine/formats/tables/csv_text.h"

namespace tessera::formats {

/// Finds the header of a CSV file among its titles and metadata, and goes through the rows below it. Members throw
/// DiagnosticError.
class CsvRows {
public:
    /// What the header says of one column.
    struct Heading {
        std::string_view header;
        /// The header in lower case, without its unit, and with `_` for spaces and signs.
        std::string name;
        std::string unit;
    };

    /// What the caller knows of the file.
    struct Options {
        /// Whether the rows may be all text, as those of a graph are. The file then needs no header, and may have one
        /// column.
        bool hasNames = false;
        /// If false, a repeated header starts the table afresh, as saved runs of semantics 1 and 2 expect.
        bool asStated = true;
    };

    /// The file and the diagnostics have to outlive this object.
    CsvRows(const language::SourceFile& file, language::Diagnostics& diagnostics, Options options);

    [[nodiscard]] const CsvText& text() const { return text_; }
    [[nodiscard]] bool hasHeader() const { return hasHeader_; }
    /// The header or, without one, the first row.
    [[nodiscard]] std::string_view firstRecord() const { return first_; }
    /// The heading of each column. If the file has no header, their texts are empty.
    [[nodiscard]] const std::vector<Heading>& headings() const { return headings_; }
    /// Treats the line that was taken for the header as the first row, and starts there.
    void dropHeader();

    /// Moves on to the next row, past comments, blank rows and repeated headers. Returns false at the end.
    bool next();
    void rewind() { offset_ = rowsStart_; }
    /// The fields of the current row, one for each heading, without quotes.
    [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }

private:
    [[nodiscard]] std::vector<CsvText::Record> readSample() const;
    [[nodiscard]] std::optional<std::size_t> findHeader(const std::vector<CsvText::Record>& records) const;
    void takeUnits();
    void fitFields(std::string_view record);

    CsvText text_;
    Options options_;
    bool hasHeader_ = false;
    std::string_view first_;
    /// The line of units under the header, if there is one.
    std::string_view units_;
    std::vector<Heading> headings_;
    std::size_t rowsStart_ = 0;
    std::size_t offset_ = 0;
    std::vector<std::string_view> fields_;
    bool hasPadded_ = false;
};

}  // namespace tessera::formats
