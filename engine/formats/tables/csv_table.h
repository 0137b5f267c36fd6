#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/language/source_file.h"

namespace tessera::formats {

/// A CSV file with a header, as spreadsheets, R, pandas, NumPy and weather services save one.
/// Its fields stay text until they are asked for, so a column that nothing reads may hold anything.
class CsvTable {
public:
    /// One column. Its views point into the file.
    struct Column {
        std::string_view header;
        /// What rules call it: the header in lower case, without its unit, and with `_` for spaces and signs.
        std::string name;
        std::string unit;
        /// One for each row, without quotes. There is at least one.
        std::vector<std::string_view> fields;
    };

    /// Throws DiagnosticError.
    CsvTable(std::shared_ptr<const language::SourceFile> file, language::Diagnostics& diagnostics);

    /// There are at least two.
    [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
    [[nodiscard]] const language::SourceFile& file() const { return *file_; }
    /// A field's number, or `?` for one that is missing. Throws DiagnosticError for text.
    [[nodiscard]] double number(std::string_view field) const;
    [[noreturn]] void refuse(std::string_view where, const std::string& message) const;

private:
    /// A line, or several if a quoted field goes on over their ends.
    struct Record {
        std::string_view text;
        bool followsGap = false;
        bool isComment = false;
    };

    std::vector<Record> readRecords();
    void chooseSeparator(const std::vector<Record>& records);
    [[nodiscard]] std::vector<std::string_view> fieldsOf(const Record& record) const;
    [[nodiscard]] std::size_t findHeader(const std::vector<Record>& records) const;
    void readRow(const Record& record);
    void takeUnits();
    void dropRowNumbers(language::Diagnostics& diagnostics);
    void chooseDecimalMark(language::Diagnostics& diagnostics);

    std::shared_ptr<const language::SourceFile> file_;
    char separator_ = 0;
    /// The number of fields that most records have.
    std::size_t width_ = 0;
    bool decimalComma_ = false;
    std::vector<Column> columns_;
};

}  // namespace tessera::formats
