#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/value.h"
#include "engine/formats/csv.h"
#include "engine/formats/lenient_numbers.h"
#include "engine/formats/maps/text_grids.h"
#include "engine/formats/tables/csv_text.h"

namespace tessera::formats {
namespace {

/// Finds the grid among what programs write around one: titles, numbered rows and columns, and empty margins.
class CsvGridReader {
public:
    CsvGridReader(const language::SourceFile& file, language::Diagnostics& diagnostics, const RasterRequest& request)
        : file_(file), diagnostics_(diagnostics), request_(request), text_(file, diagnostics) {}

    std::optional<Raster> read() {
        for (std::size_t offset = 0; const auto record = text_.next(offset);) {
            table_.lines.push_back(record->text);
        }
        if (table_.lines.empty()) {
            return fail(file_.line(0), "the grid is empty");
        }
        // In a grid of one column, only a title can have spaces.
        if (text_.separator() == ' ' && fields(table_.lines.back()).size() == 1) {
            text_.keepSpaces();
        }
        const auto last = std::find_if_not(table_.lines.rbegin(), table_.lines.rend() - 1,
                                           [this](std::string_view line) { return isBare(line); });
        table_.columns = fields(*last).size();
        const std::string_view title = dropTitles();
        if (!checkWidths()) {
            return std::nullopt;
        }
        if (request_.conventions) {
            dropLabels(title);
            fitToRequest();
        }
        return values();
    }

private:
    using Fields = std::vector<std::string_view>;
    /// The part of the file that is taken for cells.
    struct Table {
        std::vector<std::string_view> lines;
        std::size_t firstColumn = 0;
        std::size_t columns = 0;

        [[nodiscard]] RowColumn size() const { return {static_cast<int>(lines.size()), static_cast<int>(columns)}; }
        void dropFirstColumn() {
            ++firstColumn;
            --columns;
        }
    };

    std::nullopt_t fail(std::string_view where, const std::string& message) {
        diagnostics_.add(file_.error(where, message));
        return std::nullopt;
    }

    [[nodiscard]] Fields fields(std::string_view line) const { return csvFields(line, text_.separator()); }
    [[nodiscard]] bool isBare(std::string_view line) const {
        return std::ranges::all_of(line, [this](char c) { return c == text_.separator() || isSpace(c); });
    }
    [[nodiscard]] Fields column(const Table& table, std::size_t index) const {
        Fields result;
        for (const std::string_view line : table.lines) {
            if (!isBare(line)) {
                result.push_back(fields(line)[table.firstColumn + index]);
            }
        }
        return result;
    }
    static bool isEmpty(std::string_view field) { return unquoted(field).empty(); }
    static bool isNumber(std::string_view field) { return !std::isnan(csvValue(field, true).value_or(undefined)); }
    /// Text other than a spreadsheet's marks for a missing value, such as `-` and `#DIV/0!`.
    static bool isWord(std::string_view field) {
        const bool error = field.starts_with('#') && (field.ends_with('!') || field.ends_with('?'));
        return !csvValue(field, true) && !error && std::ranges::any_of(field, isLetter);
    }
    /// True if the fields count 0, 1, 2... or 1, 2, 3...
    static bool counts(std::span<const std::string_view> row) {
        double next = !row.empty() && csvValue(row[0], false) == 0 ? 0 : 1;
        return std::ranges::all_of(row, [&](std::string_view field) { return csvValue(field, false) == next++; });
    }

    [[nodiscard]] bool isTitle(const Fields& row) const {
        if (!request_.conventions) {
            const auto finite = [](std::string_view field) {
                return !std::isinf(csvValue(field, true).value_or(HUGE_VAL));
            };
            return !std::ranges::all_of(row, finite) && !(finite(row.back()) && isNumber(row.back()));
        }
        const auto first = std::ranges::find_if_not(row, isEmpty);
        const auto filled = row.size() - std::ranges::count_if(row, isEmpty);
        // A title may hold a number, but then it does not have the shape of a row.
        return std::ranges::none_of(row, isNumber)
                   ? std::ranges::any_of(row, isWord)
                   : isWord(*first) && (row.size() != table_.columns || !isNumber(row.back())) &&
                         filled != table_.columns;
    }

    /// Removes the title lines, and returns the last of them.
    std::string_view dropTitles() {
        auto& lines = table_.lines;
        auto start = lines.begin();
        for (auto line = lines.begin(); line != lines.end() - 1; ++line) {
            if (isTitle(fields(*line))) {
                start = line + 1;
            } else if (!isBare(*line) || !request_.conventions) {
                break;
            }
        }
        const std::string_view title = start != lines.begin() ? *(start - 1) : "";
        lines.erase(lines.begin(), start);
        return title;
    }

    bool checkWidths() {
        std::size_t first = 0;
        for (const std::string_view line : table_.lines) {
            const std::size_t width = isBare(line) ? first : fields(line).size();
            first = first == 0 ? width : first;
            if (width != first) {
                fail(line, fmt::format("this row has {} values, and the first has {}", width, first));
                return false;
            }
        }
        return true;
    }

    /// R and pandas name the rows in a first column, over which the header is empty or missing.
    void dropLabels(std::string_view title) {
        if (table_.columns < 2 || isBare(table_.lines[0])) {
            return;
        }
        Fields labels = column(table_, 0);
        if (const Fields top = fields(table_.lines[0]); isEmpty(top[0]) && labels.size() > 1 &&
                                                        counts(std::span(top).subspan(1)) &&
                                                        counts(std::span(labels).subspan(1))) {
            // Without a title, such a table could also be a grid whose first cell has no data.
            if (request_.size != table_.size()) {
                table_.lines.erase(table_.lines.begin());
                table_.dropFirstColumn();
            }
            return;
        }
        const Fields header = title.empty() ? Fields() : fields(title);
        const bool emptyCorner =
            header.size() == table_.columns && isEmpty(header[0]) && std::ranges::count_if(header, isEmpty) == 1;
        const bool noCorner = header.size() + 1 == table_.columns && counts(labels) && labels[0].starts_with('"');
        if ((emptyCorner && !std::ranges::all_of(labels, isEmpty) && request_.size != table_.size()) || noCorner ||
            (!header.empty() && std::ranges::all_of(labels, isWord))) {
            table_.dropFirstColumn();
        }
    }

    /// Spreadsheets leave empty rows and columns around a table, which look like no-data, and a numbered header or
    /// first column looks like cells. They are removed if that gives the expected size.
    void fitToRequest() {
        if (!request_.size || table_.size() == request_.size) {
            return;
        }
        const auto [rows, columns] = *request_.size;
        const auto bare = [this](std::string_view line) { return isBare(line); };
        Table table = table_;
        auto& lines = table.lines;
        while (table.size().row > rows && (bare(lines.front()) || bare(lines.back()))) {
            lines.erase(bare(lines.front()) ? lines.begin() : lines.end() - 1);
        }
        if (table.size().row > rows) {
            std::erase_if(lines, bare);
        }
        while (table.size().column > columns && std::ranges::all_of(column(table, table.columns - 1), isEmpty)) {
            --table.columns;
        }
        while (table.size().column > columns && std::ranges::all_of(column(table, 0), isEmpty)) {
            table.dropFirstColumn();
        }
        if (table.size().row == rows + 1 &&
            counts(std::span<const std::string_view>(fields(lines[0])).subspan(table.firstColumn, table.columns))) {
            lines.erase(lines.begin());
        }
        if (table.size().column == columns + 1 && counts(column(table, 0))) {
            table.dropFirstColumn();
        }
        if (table.size() == request_.size) {
            table_ = std::move(table);
        }
    }

    std::optional<Raster> values() {
        const bool settled = table_.size() == request_.size;
        Raster raster{{table_.size().row, table_.size().column}, {}};
        text_.startNumbersAt(table_.lines[0]);
        bool lastColumnEmpty = true;
        for (const std::string_view line : table_.lines) {
            if (isBare(line) && !settled) {
                diagnostics_.add(
                    file_.warning(line, "this row of separators is read as a row of '?'; delete it, or write NA"));
            }
            const Fields all = isBare(line) ? Fields(table_.firstColumn + table_.columns) : fields(line);
            const auto row = std::span(all).subspan(table_.firstColumn, table_.columns);
            lastColumnEmpty = lastColumnEmpty && row.back().empty();
            for (const std::string_view field : row) {
                const auto value =
                    request_.asStated ? text_.value(unquoted(field)) : csvValue(field, text_.separator() != ',');
                if (!value) {
                    return fail(field, whyNotAScalar(unquoted(field)));
                }
                raster.values.push_back(*value);
            }
        }
        if (lastColumnEmpty && !settled) {
            diagnostics_.add(
                file_.warning(table_.lines[0],
                              "every row ends in a separator, which adds a column of '?'; delete them, or write NA"));
        }
        return raster;
    }

    const language::SourceFile& file_;
    language::Diagnostics& diagnostics_;
    const RasterRequest& request_;
    CsvText text_;
    Table table_;
};

}  // namespace

std::optional<Raster> readCsvGrid(const language::SourceFile& file, language::Diagnostics& diagnostics,
                                  const RasterRequest& request) {
    return CsvGridReader(file, diagnostics, request).read();
}

}  // namespace tessera::formats
