#pragma once

#include "engine/language/sections.h"

// Finds the `{ expression }`s among the words of `initialValue` and `initialPortValue`.
namespace tessera::model {

/// The words of a key, as entries: one for each `{ expression }`, and one for each other word.
std::vector<language::Entry> valuesOfKey(const language::Section& section, std::string_view key);

inline bool isBraced(const language::Entry& value) {
    return value.words[0].text.starts_with('{');
}

/// The expressions of both keys, in the order written.
std::vector<language::Entry> initialExpressionsOf(const language::Section& section);

}  // namespace tessera::model
