#pragma once

#include <cstdint>
#include <map>
#include <string_view>
#include <vector>

#include "engine/language/edits/symbols.h"

// Decides the syntax highlighting of a model's text, apart from any widget.
namespace tessera::editor {

enum class Style : std::uint8_t { Plain, Comment, Section, Key, Keyword, Function, Number, Cell, Variable, Directive };
inline constexpr int styleCount = 10;

/// The style of each name, keyed by the name in lower case.
using NameStyles = std::map<std::string, Style>;

/// The styles of a model's functions, lets, columns and parameters.
NameStyles stylesOfNames(const std::vector<language::Symbol>& symbols);

/// The style of each byte of one line of a .ma or .inc file. Lines do not depend on each other.
std::vector<Style> highlightLine(std::string_view line, const NameStyles& names = {});

}  // namespace tessera::editor
