#include "engine/formats/tables/csv_table.h"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/value.h"
#include "engine/formats/csv.h"

namespace tessera::formats {
namespace {

constexpr std::size_t mostTableColumns = 20'000;

/// A number, a time or a date, as opposed to a header such as `10 m wind`.
bool looksLikeData(std::string_view field) {
    return !std::isnan(csvValue(field, true).value_or(undefined)) ||
           (!field.empty() && isDigit(field.front()) && isDigit(field.back()));
}

/// A number whose thousands are set apart by `mark`, without those marks; or nothing.
std::optional<std::string> ungrouped(std::string_view field, char mark) {
    constexpr std::size_t group = 3;
    const std::size_t start = field.find_first_not_of("+-") == 1 ? 1 : 0;
    const std::size_t end = std::min(field.find_first_of(mark == ',' ? "." : mark == '.' ? "," : ".,"), field.size());
    const auto groups = split(field.substr(start, end - start), mark);
    const auto fits = [&](const std::string_view& digits) {
        return std::ranges::all_of(digits, isDigit) &&
               (&digits == groups.data() ? !digits.empty() && digits.size() <= group && digits[0] != '0'
                                         : digits.size() == group);
    };
    if (groups.size() < 2 || !std::ranges::all_of(groups, fits) || field.find(mark, end) != std::string_view::npos) {
        return std::nullopt;
    }
    std::string plain(field);
    std::erase(plain, mark);
    return plain;
}

/// True if the field is a number in which `mark` can only be the decimal one.
bool provesDecimal(std::string_view field, char mark) {
    const char other = mark == ',' ? '.' : ',';
    return field.find(mark) != std::string_view::npos && !ungrouped(field, mark) &&
           csvValue(ungrouped(field, other).value_or(std::string(field)), mark == ',');
}

std::string_view withoutBrackets(std::string_view text) {
    const bool bracketed =
        (text.starts_with('(') && text.ends_with(')')) || (text.starts_with('[') && text.ends_with(']'));
    return bracketed ? trim(text.substr(1, text.size() - 2)) : text;
}

CsvTable::Column columnHeaded(std::string_view header) {
    const std::size_t open = header.ends_with(')') ? header.rfind('(') : header.ends_with(']') ? header.rfind('[') : 0;
    const std::size_t end = open == 0 ? header.size() : std::min(open, header.size());
    return {header, plainName(header.substr(0, end)), std::string(withoutBrackets(header.substr(end))), {}};
}

}  // namespace

CsvTable::CsvTable(std::shared_ptr<const language::SourceFile> file, language::Diagnostics& diagnostics)
    : file_(std::move(file)) {
    const std::vector<Record> records = readRecords();
    chooseSeparator(records);
    const std::size_t header = findHeader(records);
    std::vector<std::string_view> names = fieldsOf(records[header]);
    // R leaves out the header's field over the names of the rows.
    if (names.size() + 1 == width_ && records.back().text.starts_with('"')) {
        names.insert(names.begin(), records[header].text.substr(0, 0));
    }
    if (names.size() > mostTableColumns) {
        refuse(records[header].text, fmt::format("a table may have at most {} columns", mostTableColumns));
    }
    std::ranges::transform(names, std::back_inserter(columns_), columnHeaded);
    for (const Record& record : std::span(records).subspan(header + 1)) {
        if (!record.isComment) {
            readRow(record);
        }
    }
    if (columns_[0].fields.empty()) {
        refuse(records[header].text, "the table has a header, but no rows");
    }
    std::erase_if(columns_, [](const Column& column) {
        return column.header.empty() && std::ranges::all_of(column.fields, &std::string_view::empty);
    });
    if (columns_.size() < 2) {
        refuse(records[header].text, "a table needs a first column of keys or times, and at least one of values");
    }
    takeUnits();
    dropRowNumbers(diagnostics);
    chooseDecimalMark(diagnostics);
}

void CsvTable::refuse(std::string_view where, const std::string& message) const {
    throw language::DiagnosticError(file_->error(where, message));
}

std::vector<CsvTable::Record> CsvTable::readRecords() {
    constexpr std::size_t mostLinesInField = 50;
    const auto opensQuote = [this](std::size_t line) { return std::ranges::count(file_->line(line), '"') % 2 != 0; };
    std::vector<Record> records;
    bool gap = false;
    for (std::size_t i = 0; i < file_->lineCount(); ++i) {
        std::string_view text = file_->line(i);
        const bool comment = trim(text).starts_with('#');
        if (const std::string_view hint = unquoted(trim(text));
            records.empty() && startsWithIgnoringCase(hint, "sep=")) {
            separator_ = hint.size() > 4 ? hint[4] : separator_;
            continue;
        }
        if (text.find_first_not_of(",;\t \"") == std::string_view::npos) {
            gap = true;
            continue;
        }
        const std::size_t last = !comment && opensQuote(i) ? std::min(file_->lineCount(), i + mostLinesInField) : i;
        for (std::size_t next = i + 1; next < last; ++next) {
            if (opensQuote(next)) {
                text = {text.begin(), file_->line(i = next).end()};
                break;
            }
        }
        records.push_back({comment ? trim(text).substr(1) : text, std::exchange(gap, false), comment});
    }
    if (std::ranges::all_of(records, &Record::isComment)) {
        refuse(file_->line(0), "the table is empty; it needs a header and rows");
    }
    return records;
}

/// It is the one that gives the most records the same number of fields.
void CsvTable::chooseSeparator(const std::vector<Record>& records) {
    std::size_t most = 0;
    for (const char candidate : separator_ != 0 ? std::string(1, separator_) : "\t;,| ") {
        // Dates and names hold spaces, so those count only where nothing else does.
        if (candidate == ' ' &&
            2 * most >= static_cast<std::size_t>(std::ranges::count(records, false, &Record::isComment))) {
            break;
        }
        std::map<std::size_t, std::size_t> widths;
        for (const Record& record : records) {
            const std::size_t width = record.isComment ? 0 : csvFields(record.text, candidate).size();
            if (const std::size_t count = ++widths[width];
                width > 1 && (count > most || (count == most && candidate == separator_))) {
                most = count;
                width_ = width;
                separator_ = candidate;
            }
        }
    }
    if (most == 0) {
        refuse(records.back().text, "a table needs at least two columns, with commas, semicolons or tabs between them");
    }
}

std::vector<std::string_view> CsvTable::fieldsOf(const Record& record) const {
    std::vector<std::string_view> fields = csvFields(record.text, separator_);
    std::ranges::transform(fields, fields.begin(), unquoted);
    return fields;
}

/// Titles and blocks of metadata may come before it.
std::size_t CsvTable::findHeader(const std::vector<Record>& records) const {
    const auto heads = [&](const Record& record) {
        const std::vector<std::string_view> fields = fieldsOf(record);
        const auto filled = std::ranges::find_if_not(fields, &std::string_view::empty);
        return fields.size() - std::ranges::count_if(fields, &std::string_view::empty) > (width_ > 2 ? 1 : 0) &&
               (fields.size() > 1 || record.text.starts_with('"')) && !looksLikeData(*filled);
    };
    const auto isRow = [&](const Record& record) {
        const std::vector<std::string_view> fields = fieldsOf(record);
        return !record.isComment && fields.size() == width_ && std::ranges::any_of(fields, looksLikeData) &&
               (!heads(record) || 2 * std::ranges::count_if(fields, looksLikeData) >= std::ssize(fields));
    };
    std::optional<std::size_t> header;
    bool inRows = false;
    for (std::size_t i = 0; i < records.size(); ++i) {
        const Record& record = records[i];
        const std::size_t width = fieldsOf(record).size();
        // What follows a header of the table's width is a row of units, unless that header was only a title.
        const auto isTitle = [&](const Record& other) {
            const std::vector<std::string_view> fields = fieldsOf(other);
            return other.isComment || fields.size() != width_ || fields.back().empty();
        };
        const bool mayFollow =
            !header || (!record.isComment && record.followsGap) ||
            (!inRows && isTitle(records[*header]) &&
             (!isTitle(record) || records[*header].isComment || width != fieldsOf(records[*header]).size()));
        if (mayFollow && !(inRows && width != width_) && heads(record) && (!header || !isRow(record))) {
            header = i;
            inRows = false;
        } else {
            inRows = inRows || (header && isRow(record));
        }
    }
    if (!header) {
        refuse(records.front().text, "a table needs a header: a first line that names its columns");
    }
    return *header;
}

void CsvTable::readRow(const Record& record) {
    std::vector<std::string_view> fields = fieldsOf(record);
    while (fields.size() > columns_.size() && fields.back().empty()) {
        fields.pop_back();
    }
    while (fields.size() < columns_.size() && columns_[fields.size()].header.empty()) {
        fields.push_back(record.text.substr(record.text.size()));
    }
    if (fields.size() != columns_.size()) {
        refuse(record.text, fmt::format("this row has {} field{}, and the header has {}", fields.size(),
                                        fields.size() == 1 ? "" : "s", columns_.size()));
    }
    for (std::size_t i = 0; i < fields.size(); ++i) {
        columns_[i].fields.push_back(fields[i]);
    }
}

/// Loggers write the units in a second line of the header.
void CsvTable::takeUnits() {
    const auto isUnit = [](const Column& column) {
        return column.fields[0].empty() || (!isDigit(column.fields[0][0]) && !csvValue(column.fields[0], true));
    };
    if (columns_[0].fields.size() > 1 && std::ranges::all_of(columns_, isUnit) &&
        std::ranges::none_of(columns_[0].fields[0], isDigit)) {
        for (Column& column : columns_) {
            column.unit = withoutBrackets(column.fields[0]);
            column.fields.erase(column.fields.begin());
        }
    }
}

/// R and pandas number the rows in a first column without a header.
void CsvTable::dropRowNumbers(language::Diagnostics& diagnostics) {
    const Column& first = columns_[0];
    std::int64_t next = first.fields[0] == "0" ? 0 : 1;
    if (first.header.empty() && columns_.size() > 2 &&
        std::ranges::all_of(first.fields, [&](std::string_view field) { return parseInteger(field) == next++; })) {
        diagnostics.add(file_->warning(
            columns_[1].header,
            fmt::format("the first column only numbers the rows, so {} takes its place; to use it, give it a header",
                        quote(columns_[1].header))));
        columns_.erase(columns_.begin());
    }
}

void CsvTable::chooseDecimalMark(language::Diagnostics& diagnostics) {
    bool point = false;
    std::string_view doubtful;
    for (const Column& column : columns_) {
        for (const std::string_view field : column.fields) {
            decimalComma_ = decimalComma_ || provesDecimal(field, ',');
            point = point || provesDecimal(field, '.');
            doubtful = doubtful.empty() && ungrouped(field, ',') ? field : doubtful;
        }
    }
    if (!decimalComma_ && !point && !doubtful.empty()) {
        decimalComma_ = separator_ != ',';
        diagnostics.add(file_->warning(
            doubtful, fmt::format("the comma in {} is taken {}; no other number of the file shows which is meant",
                                  quote(doubtful), decimalComma_ ? "as a decimal point" : "to mark thousands")));
    }
}

double CsvTable::number(std::string_view field) const {
    static const std::vector<std::string_view> compass =
        splitWords("N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW");
    if (const auto point = std::ranges::find(compass, field); point != compass.end()) {
        return 360.0 * static_cast<double>(point - compass.begin()) / static_cast<double>(compass.size());
    }
    std::string plain(field);
    for (const char mark : {decimalComma_ ? '.' : ',', ' ', '\''}) {
        plain = ungrouped(plain, mark).value_or(plain);
    }
    const auto value = field == "-" || field == "--" ? undefined : csvValue(plain, decimalComma_);
    if (!value) {
        refuse(field, quote(field) + " is not a number" +
                          (field.ends_with('%') ? "; save the column without the % sign" : ""));
    }
    return *value;
}

}  // namespace tessera::formats
