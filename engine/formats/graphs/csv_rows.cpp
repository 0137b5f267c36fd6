#include "engine/formats/graphs/csv_rows.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/formats/csv.h"

namespace tessera::formats {

CsvRows::CsvRows(const std::filesystem::path& path) : file_(path) {
    if (!next()) {
        file_.seek({});
        file_.fail("the table is empty");
    }
}

bool CsvRows::next() {
    std::optional<std::string_view> line;
    while ((line = file_.next())) {
        const std::string_view text = trim(*line);
        if (width_ == 0 && startsWithIgnoringCase(unquoted(text), "sep=")) {
            separator_ = unquoted(text).back() == '=' ? '\t' : unquoted(text).back();
        } else if (text.find_first_not_of(",;\t \"") != std::string_view::npos && text[0] != '#') {
            break;
        }
    }
    if (!line) {
        return false;
    }
    if (separator_ == 0) {
        separator_ =
            std::ranges::max(std::string_view(",;\t|"), {}, [&](char mark) { return csvFields(*line, mark).size(); });
        separator_ =
            line->find(separator_) == std::string_view::npos && splitWords(*line).size() > 1 && !line->starts_with('"')
                ? ' '
                : separator_;
    }
    splitCsv(*line, separator_, fields_);
    while (fields_.size() > std::max<std::size_t>(width_, 1) && fields_.back().empty()) {
        fields_.pop_back();
    }
    width_ = width_ == 0 ? fields_.size() : width_;
    if (fields_.size() != width_) {
        refuse(0, fmt::format("this row has {} field{}, and the first has {}", fields_.size(),
                              fields_.size() == 1 ? "" : "s", width_));
    }
    std::ranges::transform(fields_, fields_.begin(), unquoted);
    return true;
}

std::string_view CsvRows::text(std::size_t field) {
    if (fields_[field].find('"') == std::string_view::npos) {
        return fields_[field];
    }
    text_ = fields_[field];
    for (std::size_t at = 0; (at = text_.find("\"\"", at)) != std::string::npos; ++at) {
        text_.erase(at, 1);
    }
    return text_;
}

std::optional<double> CsvRows::number(std::size_t field) const {
    if (const auto value = csvValue(fields_[field], separator_ != ',')) {
        if (const auto mark = separator_ != ',' ? fields_[field].find_first_of(".,") : std::string_view::npos;
            mark != std::string_view::npos) {
            marks_[fields_[field][mark] == ',' ? 1 : 0] = true;
        }
        if (marks_[0] && marks_[1]) {
            refuse(field,
                   "some numbers here have a point and some a comma, so one of those may mark thousands; save the "
                   "table without such marks");
        }
        return value;
    }
    const std::string word = toLower(fields_[field]);
    return word == "true" || word == "false" ? std::optional(word == "true" ? 1.0 : 0.0) : std::nullopt;
}

std::size_t CsvRows::countLines() const {
    LineReader rest = file_;
    std::size_t lines = 1;
    while (rest.next()) {
        ++lines;
    }
    return lines;
}

}  // namespace tessera::formats
