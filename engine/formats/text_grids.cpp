#include "engine/formats/text_grids.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/lenient_numbers.h"
#include "engine/base/text.h"
#include "engine/base/value.h"

namespace tessera::formats {
namespace {

using language::Diagnostics;
using language::SourceFile;

/// Separators within quotes belong to their field.
std::vector<std::string_view> fieldsOf(std::string_view line, char separator) {
    if (separator == ' ') {
        return splitWords(line);
    }
    std::vector<std::string_view> fields;
    bool quoted = false;
    std::size_t begin = 0;
    for (std::size_t i = 0; i <= line.size(); ++i) {
        if (i == line.size() || (line[i] == separator && !quoted)) {
            fields.push_back(trim(line.substr(begin, i - begin)));
            begin = i + 1;
        } else if (line[i] == '"') {
            quoted = !quoted;
        }
    }
    return fields;
}

std::optional<double> cellValue(std::string_view field, bool decimalComma) {
    field = field.size() > 1 && field.front() == '"' && field.back() == '"' ? trim(field.substr(1, field.size() - 2))
                                                                            : field;
    if (const auto number = parseNumber(field)) {
        return number;
    }
    std::string text = toLower(field);
    if (text.empty() || text == "?" || text == "na" || text == "nan" || text == "n/a" || text == "#n/a" ||
        text == "null") {
        return undefined;
    }
    std::ranges::replace(text, ',', decimalComma ? '.' : ',');
    return parseNumber(text);
}

/// `1,234` or `1.234`, which is a thousand or so to half the world.
bool mayGroupThousands(std::string_view field, char mark) {
    const auto at = field.find(mark);
    return at != std::string_view::npos && at + 4 == field.size() && at <= 4 && !field.starts_with('0') &&
           !field.starts_with("-0");
}

}  // namespace

std::optional<Raster> readCsvGrid(const SourceFile& file, Diagnostics& diagnostics) {
    std::vector<std::string_view> lines;
    for (std::size_t i = 0; i < file.lineCount(); ++i) {
        if (const std::string_view line = file.line(i); !trim(line).empty() && !startsWithIgnoringCase(line, "sep=")) {
            lines.push_back(line);
        }
    }
    const auto fail = [&](std::string_view where, const std::string& message) {
        diagnostics.add(file.error(where, message));
        return std::nullopt;
    };
    if (lines.empty()) {
        return fail(file.line(0), "the grid is empty");
    }
    const std::string_view separators = "\t;, ";
    // Titles come first, so the separator is that of the last line that has one.
    std::string_view sample;
    for (const std::string_view line : lines) {
        sample = trim(line).find_first_of(separators) != std::string_view::npos ? trim(line) : sample;
    }
    const char separator =
        *std::ranges::find_if(separators, [&](char c) { return c == ' ' || sample.find(c) != std::string_view::npos; });
    const auto isText = [&](std::string_view field) { return !cellValue(field, true); };
    const auto isNumber = [&](std::string_view field) {
        return !std::isnan(cellValue(field, true).value_or(undefined));
    };
    lines.erase(lines.begin(), std::find_if(lines.begin(), lines.end() - 1, [&](std::string_view line) {
                    const auto fields = fieldsOf(line, separator);
                    return std::ranges::none_of(fields, isText) || isNumber(fields.back());
                }));
    Raster raster{{static_cast<int>(lines.size()), static_cast<int>(fieldsOf(lines[0], separator).size())}, {}};
    std::string_view doubtful;
    bool plainComma = false;
    bool lastColumnEmpty = true;
    for (const std::string_view line : lines) {
        const auto fields = fieldsOf(line, separator);
        if (fields.size() != static_cast<std::size_t>(raster.grid.columns)) {
            return fail(
                line, fmt::format("this row has {} values, and the first has {}", fields.size(), raster.grid.columns));
        }
        // Spreadsheets leave empty rows and columns around a table, which look like no-data.
        const auto empty = [](std::string_view field) { return field.empty(); };
        if (std::ranges::all_of(fields, empty)) {
            diagnostics.add(
                file.warning(line, "this row of separators is read as a row of '?'; delete it, or write NA"));
        }
        lastColumnEmpty = lastColumnEmpty && fields.back().empty();
        for (const std::string_view field : fields) {
            const auto value = cellValue(field, separator != ',');
            if (!value) {
                return fail(field, whyNotAScalar(field.starts_with('"') ? field.substr(1, field.size() - 2) : field));
            }
            doubtful = doubtful.empty() && mayGroupThousands(field, ',') ? field : doubtful;
            plainComma = plainComma || (field.find(',') != std::string_view::npos && !mayGroupThousands(field, ','));
            raster.values.push_back(*value);
        }
    }
    if (lastColumnEmpty) {
        diagnostics.add(file.warning(
            lines[0], "every row ends in a separator, which adds a column of '?'; delete them, or write NA"));
    }
    if (!doubtful.empty() && !plainComma) {
        diagnostics.add(file.warning(
            doubtful,
            fmt::format("the comma in {} is read as a decimal point; write thousands without one", quote(doubtful))));
    }
    return raster;
}

bool checkEsriAscii(const SourceFile& file, Diagnostics& diagnostics) {
    double expected = 1;
    double found = 0;
    std::string_view last = file.line(0);
    for (std::size_t i = 0; i < file.lineCount(); ++i) {
        const auto words = splitWords(file.line(i));
        const bool header = found == 0 && words.size() == 2 && isLetter(words[0][0]) && toLower(words[0]) != "nan";
        for (const std::string_view word : std::span(words).subspan(header ? 1 : 0)) {
            if (!parseNumber(word) && toLower(word) != "nan") {
                diagnostics.add(file.error(
                    word, word == "?" ? "write the header's NODATA_value in place of '?'" : whyNotAScalar(word)));
                return false;
            }
            last = word;
        }
        found += header ? 0 : static_cast<double>(words.size());
        if (header && (toLower(words[0]) == "ncols" || toLower(words[0]) == "nrows")) {
            expected *= parseNumber(words[1]).value_or(0);
        }
    }
    if (found != expected) {
        diagnostics.add(
            file.error(last, fmt::format("the header promises {} values, but the grid has {}", expected, found)));
    }
    return found == expected;
}

}  // namespace tessera::formats
