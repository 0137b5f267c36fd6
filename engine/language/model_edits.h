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
std::string withoutAsides(std::string text);

/// A section as the file itself has it. Its spans are offsets into `text`.
std::optional<Section> findSection(const std::string& text, const std::string& name);
/// From its key to its last word, label or unit.
Span extentOf(const Entry& entry);

/// Stretches of a text, which do not overlap, and what is to stand there.
using Replacements = std::vector<std::pair<Span, std::string>>;
/// An empty replacement takes the blanks before its stretch too, and the line if nothing else is on that.
std::string replaced(std::string text, Replacements replacements);

/// The words of a key in the file itself, with brackets joined. What macros would add is not among them.
std::vector<std::string> wordsOfKey(const std::string& text, const std::string& section, const std::string& key);
bool hasSection(const std::string& text, const std::string& section);

/// Adds lines after the last entry with the key that they start with, or else at the end of the section, or of the file
/// under a new header. They never share a line with another entry.
std::string addEntry(std::string text, const std::string& section, const std::string& lines, bool first = false);

/// Replaces each word of a key by what `change` makes of it. An entry that is left with no word goes.
std::string changeWords(std::string text, const std::string& section, const std::string& key,
                        const std::function<std::string(const std::string&)>& change);

/// Makes these the defaults of the model's parameters.
std::string withDefaults(std::string text, const std::map<std::string, double>& values);

/// `text` is the model file for a fix that adds lines, and else the diagnostic's file. It stays as it is if the word to
/// replace is no longer there.
std::string applyFix(std::string text, const Diagnostic& diagnostic);

}  // namespace tessera::language
