#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Writes text and numbers as the fields of a CSV file.
namespace tessera::formats {

/// A field that stays text: quoted if need be, and behind an apostrophe if a spreadsheet would take it for a formula.
std::string csvText(std::string_view text);
/// The same for the name of a cell, which gets no apostrophe if it is a number, since tables are joined by it.
std::string csvName(std::string_view name);

/// The shortest digits that read back as the same double. `?` is an empty field.
std::string csvNumber(double value);

/// The fields of a line, trimmed. Separators within quotes belong to their field, and a space stands for any run of
/// white space.
std::vector<std::string_view> csvFields(std::string_view line, char separator);
/// The same into a list that is used again.
void splitCsv(std::string_view line, char separator, std::vector<std::string_view>& fields);
std::string_view unquoted(std::string_view field);
/// What rules call a column or a field: its name in lower case, with `_` for spaces and signs.
std::string plainName(std::string_view header);
/// A field's number, or `?` for an empty field, `NA` and their like. Nothing for text.
std::optional<double> csvValue(std::string_view field, bool decimalComma);

}  // namespace tessera::formats
