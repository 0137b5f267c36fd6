#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/language/edits/symbols.h"

namespace tessera::editor {

// What the editor knows of the words of a model: completions, definitions and help. Positions are in bytes.

using Symbols = std::vector<language::Symbol>;

/// The symbols that are in scope on a line of a file. `isThisFile` is asked about the files of lets and local names.
Symbols symbolsInReach(const Symbols& symbols, int line, const std::function<bool(const std::string&)>& isThisFile);

/// The candidates for the word at the caret, which ends the text `before` and may go on in the text `after`.
struct Completion {
    /// How many bytes of the word are in `before`.
    std::size_t typed = 0;
    std::vector<std::string> words;
    /// A one-line description of each word. This may be empty.
    std::vector<std::string> descriptions{};
};

/// The completions at the caret. Unless the user has `asked`, words are offered only where they would be no nuisance.
/// If the user has, a misspelt word gets the likeliest correction.
Completion complete(std::string_view before, std::string_view after, const Symbols& symbols, bool asked);

/// The name at a position, without the `$` or `~` before it.
std::string_view nameAt(std::string_view line, std::size_t position);
/// The symbol that the name at a position refers to, or null if there is none.
const language::Symbol* definitionAt(std::string_view line, std::size_t position, const Symbols& symbols);

/// What a tooltip says about the word under the mouse.
struct Help {
    /// The tooltip's title; empty if there is no help.
    std::string title;
    std::string text;
    bool isCode = false;
};

Help helpAt(std::string_view line, std::size_t position, const Symbols& symbols);

/// The neighbour at a position, such as `(0,-1)` or `[3]`, or nothing.
std::string neighbourAt(std::string_view line, std::size_t position);

}  // namespace tessera::editor
