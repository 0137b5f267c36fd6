#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "engine/language/diagnostic.h"
#include "engine/language/sections.h"

namespace tessera::language {

// Changes to the text of a model file that leave its comments and its layout alone. Names are in lower case.

/// The text with blanks in place of its comments, its includes and the definitions of its macros.
std::string withoutCommentsAndDirectives(std::string text);

/// Finds a section as it is written in the file, without expanding macros. Its spans are offsets into `text`.
std::optional<Section> findSection(const std::string& text, const std::string& name);
/// The span of an entry, from its key to its last word, label or unit.
Span extentOf(const Entry& entry);

/// Spans of a text, which must not overlap, each with the text that replaces it.
using Replacements = std::vector<std::pair<Span, std::string>>;
/// Applies the replacements. An empty one also removes the blanks before its span, and the line if that is left empty.
std::string replaced(std::string text, Replacements replacements);

/// The words of a key as written in the file, with brackets joined. Words that macros would add are not included.
std::vector<std::string> wordsOfKey(const std::string& text, const std::string& section, const std::string& key);
bool hasSection(const std::string& text, const std::string& section);

/// Adds lines after the last entry that has the same key. Failing that, they go at the end of the section, or at the
/// end of the file under a new header. They never share a line with another entry.
std::string addEntry(std::string text, const std::string& section, const std::string& lines, bool first = false);

/// Replaces each word of a key by what `change` makes of it. An entry that is left with no words is removed.
std::string changeWords(std::string text, const std::string& section, const std::string& key,
                        const std::function<std::string(const std::string&)>& change);

/// Returns the text with `values` as the defaults of the model's parameters.
std::string withDefaults(std::string text, const std::map<std::string, double>& values);

/// Applies a diagnostic's fix. `text` is the model file if the fix adds lines, and otherwise the diagnostic's file. The
/// text is returned unchanged if the word to replace is no longer there.
std::string applyFix(std::string text, const Diagnostic& diagnostic);

}  // namespace tessera::language
