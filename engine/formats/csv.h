#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Writes text and numbers as the fields of a CSV file.
namespace tessera::formats {

/// Formats a field that must stay text: quoted if need be, and with a leading apostrophe if a spreadsheet would take it
/// for a formula.
std::string csvText(std::string_view text);
/// Like csvText(), for the name of a cell. A name that is a number gets no apostrophe, since tables are joined by it.
std::string csvName(std::string_view name);

/// The shortest digits that read back as the same double. `?` is an empty field.
std::string csvNumber(double value);

/// The fields of a line, trimmed. Separators within quotes belong to their field, and a space as the separator stands
/// for any run of white space.
std::vector<std::string_view> csvFields(std::string_view line, char separator);
/// Like csvFields(), but fills a list that the caller can reuse.
void splitCsv(std::string_view line, char separator, std::vector<std::string_view>& fields);
std::string_view unquoted(std::string_view field);
/// What rules call a column or a field: its name in lower case, with `_` for spaces and signs.
std::string plainName(std::string_view header);
/// A field's number, or `?` for an empty field, `NA` and their like. Returns nothing for text.
std::optional<double> csvValue(std::string_view field, bool decimalComma);

}  // namespace tessera::formats
