#include "engine/formats/csv.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/value.h"

namespace tessera::formats {

std::string csvText(std::string_view text) {
    std::string field = text.find_first_of("=+-@\t") == 0 ? "'" : "";
    for (const char c : text) {
        field.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
    }
    return field.find_first_of(",\";") == std::string::npos ? field : fmt::format("\"{}\"", field);
}

std::string csvName(std::string_view name) {
    const std::string field = parseNumber(name) ? std::string(name) : csvText(name);
    return field.starts_with('#') ? '"' + field + '"' : field;
}

std::string csvNumber(double value) {
    return std::isnan(value) ? "" : fmt::format("{}", value);
}

std::vector<std::string_view> csvFields(std::string_view line, char separator) {
    std::vector<std::string_view> fields;
    splitCsv(line, separator, fields);
    return fields;
}

void splitCsv(std::string_view line, char separator, std::vector<std::string_view>& fields) {
    fields.clear();
    if (separator == ' ') {
        fields = splitWords(line);
        return;
    }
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
}

std::string_view unquoted(std::string_view field) {
    return field.size() > 1 && field.front() == '"' && field.back() == '"' ? trim(field.substr(1, field.size() - 2))
                                                                           : field;
}

std::string plainName(std::string_view header) {
    std::string name;
    bool gap = false;
    for (const char c : toLower(header)) {
        if (isLetter(c) || isDigit(c)) {
            name += (name.empty() ? isDigit(c) : gap) ? "_" : "";
            name += c;
        }
        gap = !isLetter(c) && !isDigit(c);
    }
    return name;
}

std::optional<double> csvValue(std::string_view field, bool decimalComma) {
    field = unquoted(field);
    if (const auto number = parseNumber(field)) {
        return number;
    }
    std::string text = toLower(field);
    if (text.empty() || text == "?" || text == "na" || text == "nan" || text == "n/a" || text == "#n/a" ||
        text == "null") {
        return undefined;
    }
    if (const std::string size = text.substr(text[0] == '-' || text[0] == '+' ? 1 : 0);
        size == "inf" || size == "infinity") {
        return (text[0] == '-' ? -1 : 1) * std::numeric_limits<double>::infinity();
    }
    std::ranges::replace(text, ',', decimalComma ? '.' : ',');
    return parseNumber(text);
}

}  // namespace tessera::formats
