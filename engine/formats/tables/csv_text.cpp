#include "engine/formats/tables/csv_text.h"

#include <algorithm>
#include <array>
#include <map>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "engine/base/system/mapped_file.h"
#include "engine/base/system/memory.h"
#include "engine/base/text.h"
#include "engine/base/text_encoding.h"
#include "engine/base/value.h"
#include "engine/formats/csv.h"

namespace tessera::formats {

namespace {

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

bool opensQuote(std::string_view line) {
    return line.find('"') != std::string_view::npos && std::ranges::count(line, '"') % 2 != 0;
}

}  // namespace

bool CsvText::Record::isComment() const {
    // A spreadsheet's errors, such as #N/A, are fields.
    const std::string_view line = trim(text);
    constexpr std::array errors{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"};
    return line.starts_with('#') &&
           std::ranges::none_of(errors, [&](const char* error) { return line.starts_with(error); });
}

CsvText::CsvText(const language::SourceFile& file, language::Diagnostics& diagnostics)
    : file_(file), text_(file.text()), diagnostics_(diagnostics) {
    std::size_t offset = 0;
    if (const auto first = next(offset); first && startsWithIgnoringCase(unquoted(trim(first->text)), "sep=")) {
        const std::size_t mark = first->text.find('=') + 1;
        separator_ = mark < first->text.size() && first->text[mark] != '"' ? first->text[mark] : '\0';
        start_ = offset;
    }
    chooseSeparator();
}

std::string_view CsvText::lineAt(std::size_t& offset) const {
    const std::size_t end = std::min(text_.find('\n', offset), text_.size());
    const std::string_view line = text_.substr(offset, end - offset);
    offset = end + 1;
    return line;
}

std::optional<CsvText::Record> CsvText::next(std::size_t& offset) const {
    constexpr int mostLinesInField = 50;
    offset = std::max(offset, start_);
    for (bool gap = false; offset < text_.size(); gap = true) {
        Record record{lineAt(offset), gap};
        if (trim(record.text).empty()) {
            continue;
        }
        std::size_t ahead = opensQuote(record.text) && !record.isComment() ? offset : text_.size();
        for (int lines = 1; lines < mostLinesInField && ahead < text_.size(); ++lines) {
            if (const std::string_view line = lineAt(ahead); opensQuote(line)) {
                record.text = {record.text.begin(), line.end()};
                offset = ahead;
                break;
            }
        }
        return record;
    }
    return std::nullopt;
}

/// Chooses the separator that gives the most records the same number of fields.
void CsvText::chooseSeparator() {
    std::vector<std::string_view> sample;
    std::size_t afterGap = 0;
    std::size_t offset = 0;
    for (std::optional<Record> record; sample.size() < sampleSize && (record = next(offset));) {
        afterGap = record->followsGap ? sample.size() : afterGap;
        sample.insert(sample.end(), record->isBare() || record->isComment() ? 0 : 1, record->text);
    }
    std::size_t most = 0;
    bool splitsLast = false;
    for (const char candidate : separator_ != 0 ? std::string(1, separator_) : "\t;,| ") {
        // Dates and names hold spaces, so a space is the separator only where nothing else fits.
        if (sample.empty() || (candidate == ' ' && 2 * most >= sample.size())) {
            break;
        }
        // Titles come first, so of two separators that fit equally well, the one in the last record wins.
        const bool isInLast = csvFields(sample.back(), candidate).size() > 1;
        std::map<std::size_t, std::size_t> widths;
        for (const std::string_view record : sample) {
            const std::size_t width = csvFields(record, candidate).size();
            if (const std::size_t count = ++widths[width];
                width > 1 &&
                (count > most || (count == most && (candidate == separator_ || (isInLast && !splitsLast))))) {
                most = count;
                width_ = width;
                separator_ = candidate;
                splitsLast = isInLast;
            }
        }
    }
    separator_ = separator_ != 0 ? separator_ : ',';
    // Pairs of a key and a value may outnumber the rows of a short table below them.
    constexpr std::size_t fewestRecords = 3;
    const auto widthOf = [this](std::string_view record) { return csvFields(record, separator_).size(); };
    if (const auto last = std::span(sample).subspan(afterGap);
        afterGap > 0 && width_ == 2 && last.size() >= fewestRecords && widthOf(last[0]) > width_ &&
        std::ranges::all_of(last, [&](std::string_view record) { return widthOf(record) == widthOf(last[0]); })) {
        width_ = widthOf(last[0]);
    }
}

void CsvText::keepSpaces() {
    separator_ = ',';
    width_ = 1;
}

void CsvText::split(std::string_view record, std::vector<std::string_view>& fields) const {
    splitCsv(record, separator_, fields);
    std::ranges::transform(fields, fields.begin(), unquoted);
}

std::vector<std::string_view> CsvText::fieldsOf(std::string_view record) const {
    std::vector<std::string_view> fields;
    split(record, fields);
    return fields;
}

CsvText::Marks CsvText::findMarks() const {
    Marks marks;
    // If the separator is a comma, only a quoted field can hold a comma.
    const bool mayHaveCommas = text_.find(separator_ == ',' ? '"' : ',', numbersStart_) != std::string_view::npos;
    const bool mayHavePoints = text_.find('.', numbersStart_) != std::string_view::npos;
    std::vector<std::string_view> fields;
    std::size_t offset = numbersStart_;
    for (std::optional<Record> record;
         (marks.comma ? mayHavePoints && !marks.point : mayHaveCommas || (separator_ == ';' && !marks.point)) &&
         (record = next(offset));) {
        split(record->isComment() ? "" : record->text, fields);
        for (const std::string_view field : fields) {
            marks = {marks.comma || provesDecimal(field, ','), marks.point || provesDecimal(field, '.')};
        }
    }
    return marks;
}

bool CsvText::hasDecimalComma(std::string_view field) const {
    const Marks marks = marks_ ? *marks_ : marks_.emplace(findMarks());
    const bool hasComma = field.find(',') != std::string_view::npos;
    if (marks.comma != marks.point || !ungrouped(field, hasComma ? ',' : '.')) {
        return marks.comma;
    }
    const bool decimalComma = marks.comma || (hasComma && separator_ != ',');
    if ((hasComma || marks.comma || separator_ == ';') && !std::exchange(hasWarned_, true)) {
        warn(field, fmt::format("the {} in {} is taken {}; {}", hasComma ? "comma" : "point", quote(field),
                                decimalComma == hasComma ? "as a decimal point" : "to mark thousands",
                                marks.comma ? "the file has both decimal points and decimal commas"
                                            : "no other number of the file shows which is meant"));
    }
    return decimalComma;
}

std::optional<double> CsvText::value(std::string_view field) const {
    // Among plain numbers, only one such as 1.234 could have a thousands separator.
    constexpr std::size_t lastGroup = 4;
    const auto number = parseNumber(field);
    if (number && (field.size() <= lastGroup || field[field.size() - lastGroup] != '.')) {
        return number;
    }
    const bool hasMarks = !field.empty() && field.find_first_not_of("0123456789.,+-eE '") == std::string_view::npos &&
                          field.find_first_of(".,") != std::string_view::npos;
    if (number && marks_ && !marks_->comma && (separator_ != ';' || marks_->point)) {
        return number;
    }
    const bool decimalComma = hasMarks && hasDecimalComma(field);
    std::string plain(field);
    for (const char mark : {decimalComma ? '.' : ',', ' ', '\''}) {
        plain = ungrouped(plain, mark).value_or(plain);
    }
    const std::string word = toLower(field);
    return word == "-" || word == "--"         ? undefined
           : word == "true" || word == "false" ? (word == "true" ? 1 : 0)
                                               : csvValue(plain, decimalComma);
}

language::Diagnostic CsvText::problem(language::Severity severity, std::string_view where,
                                      const std::string& message) const {
    if (file_.lineCount() > 1) {
        return {severity, file_.locate(where), message, {}};
    }
    const std::string_view before = text_.substr(0, offsetOf(where));
    std::size_t start = before.rfind('\n') + 1;
    const std::size_t column = before.size() - start;
    const language::SourceFile line(file_.path(), lineAt(start), language::SourceFile::Content::Bytes);
    language::Diagnostic found{severity, line.locate(line.text().substr(column, where.size())), message, {}};
    found.location.line = static_cast<int>(std::min<std::int64_t>(std::ranges::count(before, '\n') + 1, INT32_MAX));
    return found;
}

void CsvText::warn(std::string_view where, const std::string& message) const {
    if (diagnostics_.accepts(language::Severity::Warning)) {
        diagnostics_.add(problem(language::Severity::Warning, where, message));
    }
}

void CsvText::refuse(std::string_view where, const std::string& message) const {
    throw language::DiagnosticError(problem(language::Severity::Error, where, message));
}

std::shared_ptr<const language::SourceFile> readLargeText(const std::filesystem::path& path) {
    const auto file = std::make_shared<MappedFile>(path);
    // The decoded text and its plain form are held together for a moment.
    if (const std::string lack = whyNoRoom(2 * static_cast<double>(file->bytes().size())); !lack.empty()) {
        throw FileError("it " + lack);
    }
    return language::SourceFile::deferred(path.string(), [file] {
        const DecodedText decoded = decodeText(file->bytes());
        std::ignore = file->bytes();  // This gives back the memory of the mapping.
        return plainText(decoded.text);
    });
}

}  // namespace tessera::formats
