#include "engine/formats/csv.h"

#include <cmath>

#include <fmt/format.h>

namespace tessera::formats {

std::string csvText(std::string_view text) {
    std::string field = text.find_first_of("=+-@\t") == 0 ? "'" : "";
    for (const char c : text) {
        field.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
    }
    return field.find_first_of(",\";") == std::string::npos ? field : fmt::format("\"{}\"", field);
}

std::string csvNumber(double value) {
    return std::isnan(value) ? "" : fmt::format("{}", value);
}

}  // namespace tessera::formats
