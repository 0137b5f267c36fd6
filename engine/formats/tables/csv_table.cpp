#include "engine/formats/tables/csv_table.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/value.h"

namespace tessera::formats {

namespace {

/// The degrees of `SW`, `sw` or `South-west`. A calm has 0, and a variable wind `?`.
std::optional<double> compassValue(std::string_view field) {
    static const std::vector<std::string_view> points =
        splitWords("n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw");
    std::string word = toLower(field);
    if (word == "calm" || word == "vrb" || word == "var" || word == "variable") {
        return word == "calm" ? 0 : undefined;
    }
    std::erase_if(word, [](char c) { return c == ' ' || c == '-'; });
    for (const std::string_view name : {"north", "east", "south", "west"}) {
        for (std::size_t at = 0; (at = word.find(name)) != std::string::npos;) {
            word.erase(at + 1, name.size() - 1);
        }
    }
    const auto point = std::ranges::find(points, word);
    return point != points.end()
               ? std::optional(360.0 * static_cast<double>(point - points.begin()) / static_cast<double>(points.size()))
               : std::nullopt;
}

}  // namespace

CsvTable::CsvTable(const std::shared_ptr<const language::SourceFile>& file, language::Diagnostics& diagnostics,
                   bool asStated)
    : file_(asStated ? withPlainHeader(file) : file),
      asStated_(asStated),
      rows_(*file_, diagnostics, {.asStated = asStated}) {
    for (const CsvRows::Heading& heading : rows_.headings()) {
        columns_.push_back({heading});
    }
    while (rows_.next()) {
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            columns_[i].fields.push_back(rows_.fields()[i]);
        }
    }
    if (columns_[0].fields.empty()) {
        refuse(rows_.firstRecord(), "the table has a header, but no rows");
    }
    std::erase_if(columns_, [](const Column& column) {
        return column.header.empty() && std::ranges::all_of(column.fields, &std::string_view::empty);
    });
    if (columns_.size() < 2) {
        refuse(rows_.firstRecord(), "a table needs a first column of keys or times, and at least one of values");
    }
    dropRowNumbers();
    applyLayout(*file);
    takeUnitColumns();
}

/// A column such as `speed_units` names the unit of `speed` in each row. Rows that differ give no valid unit.
void CsvTable::takeUnitColumns() {
    for (const Column& units : columns_) {
        const bool namesUnits = units.name.ends_with("_units") || units.name.ends_with("_unit");
        const auto column =
            namesUnits ? std::ranges::find(columns_, units.name.substr(0, units.name.rfind('_')), &Column::name)
                       : columns_.end();
        if (column != columns_.end() && column->unit.empty()) {
            const auto other = std::ranges::adjacent_find(units.fields, std::not_equal_to());
            column->unit = other == units.fields.end()
                               ? std::string(units.fields[0])
                               : std::string(*other) + " or " + std::string(*std::next(other)) + ", by row";
        }
    }
}

/// R and pandas number the rows in a first column without a header.
void CsvTable::dropRowNumbers() {
    const Column& first = columns_[0];
    std::int64_t next = first.fields[0] == "0" ? 0 : 1;
    if (first.header.empty() && columns_.size() > 2 &&
        std::ranges::all_of(first.fields, [&](std::string_view field) { return parseInteger(field) == next++; })) {
        warn(columns_[1].header,
             fmt::format("the first column only numbers the rows, so {} takes its place; to use it, give it a header",
                         quote(columns_[1].header)));
        columns_.erase(columns_.begin());
    }
}

void CsvTable::applyLayout(const language::SourceFile& original) {
    std::vector<std::string> names;
    std::ranges::transform(columns_, std::back_inserter(names), &Column::name);
    layout_ = findLayout(original, names);
    for (std::size_t i = 0; layout_ != nullptr && i < layout_->columns.size(); ++i) {
        const StationLayout::Column& known = layout_->columns[i];
        if (const auto column = std::ranges::find(columns_, known.name, &Column::name);
            column != columns_.end() && column->unit.empty()) {
            column->unit = known.unit;
            column->height = known.height;
        }
    }
}

std::optional<double> CsvTable::value(std::string_view field) const {
    const auto number = rows_.text().value(field);
    return number ? number : compassValue(field);
}

double CsvTable::number(std::string_view field) const {
    const auto found = value(field);
    if (!found) {
        refuse(field, quote(field) + " is not a number" +
                          (field.ends_with('%') ? "; save the column without the % sign" : ""));
    }
    return *found;
}

}  // namespace tessera::formats
