#pragma once

#include "engine/formats/tables/csv_rows.h"
#include "engine/formats/tables/station_layouts.h"

namespace tessera::formats {

/// A CSV file with a header, as spreadsheets, R, pandas, NumPy and weather services save one, by its columns.
/// Its fields stay text until they are asked for, so a column that nothing reads may hold anything.
class CsvTable {
public:
    /// One column. Its views point into the file.
    struct Column : CsvRows::Heading {
        /// The column's field in each row, without quotes. There is at least one.
        std::vector<std::string_view> fields{};
        /// The height of the measurements in metres above the ground, if the file's layout says so.
        std::optional<double> height{};
    };

    /// The diagnostics have to outlive this object. `asStated` is as in CsvRows::Options. Throws DiagnosticError.
    CsvTable(const std::shared_ptr<const language::SourceFile>& file, language::Diagnostics& diagnostics,
             bool asStated = true);

    /// The table's columns. There are at least two.
    [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
    [[nodiscard]] std::size_t rowCount() const { return columns_[0].fields.size(); }
    [[nodiscard]] const language::SourceFile& file() const { return *file_; }
    [[nodiscard]] bool isReadAsStated() const { return asStated_; }
    /// The file's layout if it is the weather file of a known program, and otherwise null.
    [[nodiscard]] const StationLayout* layout() const { return layout_; }

    /// A field's number, or `?` if it is missing. A compass point gives its degrees. Returns nothing for other text.
    [[nodiscard]] std::optional<double> value(std::string_view field) const;
    /// Like value(), but throws DiagnosticError for text.
    [[nodiscard]] double number(std::string_view field) const;
    void warn(std::string_view where, const std::string& message) const { rows_.text().warn(where, message); }
    [[noreturn]] void refuse(std::string_view where, const std::string& message) const {
        rows_.text().refuse(where, message);
    }

private:
    void dropRowNumbers();
    void takeUnitColumns();
    void applyLayout(const language::SourceFile& original);

    std::shared_ptr<const language::SourceFile> file_;
    bool asStated_;
    CsvRows rows_;
    std::vector<Column> columns_;
    const StationLayout* layout_ = nullptr;
};

}  // namespace tessera::formats
