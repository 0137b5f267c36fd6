#include "engine/formats/tables/csv_rows.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/value.h"
#include "engine/formats/csv.h"

namespace tessera::formats {

namespace {

using Record = CsvText::Record;
using FieldList = std::vector<std::string_view>;

/// True for a number, a time or a date, as opposed to a header such as `10 m wind`.
bool looksLikeData(std::string_view field) {
    return !std::isnan(csvValue(field, true).value_or(undefined)) ||
           (!field.empty() && isDigit(field.front()) && isDigit(field.back()));
}

std::string_view withoutBrackets(std::string_view text) {
    const bool bracketed =
        (text.starts_with('(') && text.ends_with(')')) || (text.starts_with('[') && text.ends_with(']'));
    return bracketed ? trim(text.substr(1, text.size() - 2)) : text;
}

CsvRows::Heading headingOf(std::string_view header) {
    const std::size_t open = header.ends_with(')') ? header.rfind('(') : header.ends_with(']') ? header.rfind('[') : 0;
    const std::size_t end = open == 0 ? header.size() : std::min(open, header.size());
    return {header, plainName(header.substr(0, end)), std::string(withoutBrackets(header.substr(end)))};
}

/// NumPy writes the header as a comment.
std::string_view withoutHash(const Record& record) {
    return record.isComment() ? trim(record.text).substr(1) : record.text;
}

/// Classifies the records at the start of a file.
struct RecordKinds {
    const CsvText& text;

    [[nodiscard]] FieldList fieldsOf(const Record& record) const { return text.fieldsOf(withoutHash(record)); }

    [[nodiscard]] bool mayHead(const Record& record) const {
        const FieldList fields = fieldsOf(record);
        const auto filled = std::ranges::find_if_not(fields, &std::string_view::empty);
        return fields.size() - std::ranges::count_if(fields, &std::string_view::empty) > (text.width() > 2 ? 1 : 0) &&
               (fields.size() > 1 || text.width() == 1 || record.text.starts_with('"')) && !looksLikeData(*filled);
    }

    [[nodiscard]] bool isRow(const Record& record) const {
        const FieldList fields = fieldsOf(record);
        return !record.isComment() && fields.size() == text.width() && std::ranges::any_of(fields, looksLikeData) &&
               (!mayHead(record) || 2 * std::ranges::count_if(fields, looksLikeData) >= std::ssize(fields));
    }

    [[nodiscard]] bool isTitle(const Record& record) const {
        const FieldList fields = fieldsOf(record);
        return record.isComment() || fields.size() != text.width() || fields.back().empty();
    }
};

}  // namespace

CsvRows::CsvRows(const language::SourceFile& file, language::Diagnostics& diagnostics, Options options)
    : text_(file, diagnostics), options_(options) {
    constexpr std::size_t mostColumns = 20'000;
    const std::vector<Record> records = readSample();
    const auto first = std::ranges::find_if_not(records, &Record::isComment);
    if (first == records.end()) {
        text_.refuse(text_.text().substr(0, 0), "the table is empty; it needs a header and rows");
    }
    if (options.hasNames && text_.separator() == ' ' && text_.fieldsOf(first->text).size() == 1) {
        text_.keepSpaces();
    }
    if (text_.width() == 1 && !options.hasNames) {
        text_.refuse(records.back().text,
                     "a table needs at least two columns, with commas, semicolons or tabs between them");
    }
    const std::optional<std::size_t> header = findHeader(records);
    if (!header && !options.hasNames) {
        text_.refuse(withoutHash(records.front()), "a table needs a header: a first line that names its columns");
    }
    first_ = withoutHash(header ? records[*header] : *first);
    FieldList names = text_.fieldsOf(first_);
    // R leaves out the header's field over the names of the rows.
    if (header && names.size() + 1 == text_.width() && records.back().text.starts_with('"')) {
        names.insert(names.begin(), first_.substr(0, 0));
    }
    if (names.size() > mostColumns) {
        text_.refuse(first_, fmt::format("a table may have at most {} columns", mostColumns));
    }
    std::ranges::transform(names, std::back_inserter(headings_), headingOf);
    if (!header) {
        dropHeader();
        return;
    }
    hasHeader_ = true;
    rowsStart_ = offset_ =
        std::min(text_.text().find('\n', text_.offsetOf(first_) + first_.size()), text_.text().size());
    takeUnits();
    text_.startNumbersAt(text_.text().substr(std::min(rowsStart_, text_.text().size())));
}

std::vector<Record> CsvRows::readSample() const {
    std::vector<Record> records;
    std::size_t offset = 0;
    std::size_t counted = 0;
    bool gap = false;
    for (std::optional<Record> record;
         (counted < CsvText::sampleSize || !options_.asStated) && (record = text_.next(offset));) {
        if (!record->isBare()) {
            records.push_back({record->text, record->followsGap || gap});
            counted += record->isComment() ? 0 : 1;
        }
        gap = record->isBare();
    }
    return records;
}

/// Finds the index of the header's record. Titles and blocks of metadata may come before it.
std::optional<std::size_t> CsvRows::findHeader(const std::vector<Record>& records) const {
    const RecordKinds kinds{text_};
    const auto widthAt = [&](std::size_t place) { return kinds.fieldsOf(records[place]).size(); };
    std::optional<std::size_t> header;
    std::size_t rows = 0;
    for (std::size_t i = 0; i < records.size(); ++i) {
        const Record& record = records[i];
        // What follows a header of the table's width is a row of units, unless that header was only a title.
        const bool followsTitle =
            header && rows == 0 && kinds.isTitle(records[*header]) &&
            (!kinds.isTitle(record) || records[*header].isComment() || widthAt(i) != widthAt(*header));
        const auto startsBlock = [&] {
            const FieldList fields = kinds.fieldsOf(record);
            return !options_.asStated || kinds.isTitle(records[*header]) ||
                   (fields != kinds.fieldsOf(records[*header]) && std::ranges::none_of(fields, looksLikeData) &&
                    (!options_.hasNames || (rows > 0 && i + 1 < records.size() && kinds.isRow(records[i + 1]))));
        };
        const bool mayFollow = !header || followsTitle || (!record.isComment() && record.followsGap && startsBlock());
        if (mayFollow && !(rows > 0 && widthAt(i) != text_.width()) && kinds.mayHead(record) &&
            (!header || !kinds.isRow(record))) {
            if (rows > 1) {
                text_.warn(record.text, fmt::format("this header starts another table, so the {} rows before it are "
                                                    "left out",
                                                    rows));
            }
            header = i;
            rows = 0;
        } else if (kinds.isRow(record) && !header && options_.hasNames) {
            break;
        } else {
            rows += header && kinds.isRow(record) ? 1 : 0;
        }
    }
    return header;
}

/// Loggers write the units in a second line of the header.
void CsvRows::takeUnits() {
    const auto isUnit = [](std::string_view field) {
        return field.empty() || (!isDigit(field[0]) && !csvValue(field, true));
    };
    std::size_t after = offset_;
    std::optional<Record> record;
    while ((record = text_.next(after)) && (record->isComment() || record->isBare())) {
    }
    const FieldList units = record ? text_.fieldsOf(record->text) : FieldList();
    std::size_t beyond = after;
    if (!record || units.size() != headings_.size() || !std::ranges::all_of(units, isUnit) ||
        std::ranges::any_of(units[0], isDigit) || (options_.hasNames && !units[0].empty()) || !text_.next(beyond)) {
        return;
    }
    for (std::size_t i = 0; i < units.size(); ++i) {
        headings_[i].unit = units[i].empty() || units[i] == "-" ? headings_[i].unit : withoutBrackets(units[i]);
    }
    units_ = record->text;
    rowsStart_ = offset_ = after;
}

void CsvRows::dropHeader() {
    hasHeader_ = false;
    std::ranges::fill(headings_, Heading{first_.substr(0, 0), {}, {}});
    rowsStart_ = offset_ = text_.offsetOf(first_);
    text_.startNumbersAt(first_);
}

bool CsvRows::next() {
    while (const auto record = text_.next(offset_)) {
        if (!record->isBare() && !record->isComment() &&
            !(hasHeader_ && (record->text == first_ || record->text == units_))) {
            text_.split(record->text, fields_);
            if (fields_.size() != headings_.size()) {
                fitFields(record->text);
            }
            return true;
        }
    }
    return false;
}

void CsvRows::fitFields(std::string_view record) {
    while (fields_.size() > headings_.size() && fields_.back().empty()) {
        fields_.pop_back();
    }
    // Weather services end the row of an hour without readings after its place and its time.
    constexpr std::size_t fieldsOfPlaceAndTime = 5;
    const bool endsEarly = fields_.size() < headings_.size() && fields_.size() >= fieldsOfPlaceAndTime &&
                           record.starts_with('"') && record.ends_with('"');
    if (endsEarly && !std::exchange(hasPadded_, true)) {
        text_.warn(record, "this row ends early, as later ones may, so its other values are missing");
    }
    while (fields_.size() < headings_.size() &&
           (endsEarly || (hasHeader_ && headings_[fields_.size()].header.empty()))) {
        fields_.push_back(record.substr(record.size()));
    }
    if (fields_.size() != headings_.size()) {
        text_.refuse(record,
                     fmt::format("this row has {} field{}, and the {} has {}", fields_.size(),
                                 fields_.size() == 1 ? "" : "s", hasHeader_ ? "header" : "first", headings_.size()));
    }
}

}  // namespace tessera::formats
