#pragma once

#include <span>

#include "editor/assistant.h"
#include "engine/model/reading/keys.h"

// How completion, help and renaming look at the words of a line. Positions are in bytes.
namespace tessera::editor {

bool isNamePart(char c);
/// Where the name that ends at `end` starts.
std::size_t nameStart(std::string_view text, std::size_t end);
bool opensMacro(std::string_view before);
/// The name before the dot that ends `before`, if there is one.
std::string_view tableBefore(std::string_view before);

/// Both give null if there is none.
const model::KeyHelp* findKey(std::string_view key, std::span<const model::KeyHelp> keys = model::keyHelp());
const language::Symbol* findSymbol(const Symbols& symbols, language::Symbol::Kind kind, std::string_view name);

/// Where a word stands in an entry that starts on its line.
struct Place {
    /// In lower case. It is empty if no entry starts before the word.
    std::string key;
    /// What stands between the key's colon and the word.
    std::string_view since;

    [[nodiscard]] bool hasKey(std::string_view keys) const;
    [[nodiscard]] bool isFirstWord() const;
    [[nodiscard]] bool isWithin(char opening, char closing) const;
};

/// `before` is the line up to the word.
Place placeAfter(std::string_view before);

}  // namespace tessera::editor
