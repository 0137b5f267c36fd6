#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/language/symbols.h"

namespace tessera::editor {

// What the editor knows of the words of a model: completions, definitions and help. Positions are in bytes.

using Symbols = std::vector<language::Symbol>;

/// Those that have a meaning on a line of a file. `isThisFile` is asked about the files of lets and local names.
Symbols symbolsInReach(const Symbols& symbols, int line, const std::function<bool(const std::string&)>& isThisFile);

/// The candidates for the word at the caret, which ends the text `before` and may go on in the text `after`.
struct Completion {
    /// The bytes of the word that are in `before`.
    std::size_t typed = 0;
    std::vector<std::string> words;
    /// A line on each; it may be empty.
    std::vector<std::string> descriptions{};
};

/// Unless the user has `asked`, there are words only where they would be no nuisance. If they have, a misspelt word
/// gets the likeliest correction.
Completion complete(std::string_view before, std::string_view after, const Symbols& symbols, bool asked);

/// The name at a position, without the `$` or `~` before it.
std::string_view nameAt(std::string_view line, std::size_t position);
/// Null if there is none.
const language::Symbol* definitionAt(std::string_view line, std::size_t position, const Symbols& symbols);

/// What a tooltip says about the word under the mouse.
struct Help {
    /// Empty if there is no help.
    std::string title;
    std::string text;
    bool isCode = false;
};

Help helpAt(std::string_view line, std::size_t position, const Symbols& symbols);

/// The neighbour at a position, such as `(0,-1)` or `[3]`, or nothing.
std::string neighbourAt(std::string_view line, std::size_t position);

}  // namespace tessera::editor
