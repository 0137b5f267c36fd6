#pragma once

#include "engine/base/element_names.h"
#include "engine/language/sections.h"

// Finds the `{ expression }`s and the `[arrays]` among the words of the keys that give initial values.
namespace tessera::model {

/// The words of a key, as entries: one for each `{ expression }` or `[array]`, and one for each other word.
std::vector<language::Entry> valuesOfKey(const language::Section& section, std::string_view key);

inline bool isBraced(const language::Entry& value) {
    return value.words[0].text.starts_with('{');
}

/// The items of an array such as `[[1, 2], [3, 4]]`, in order. Returns nothing if the array does not have these sizes.
std::optional<std::vector<language::Word>> itemsOf(const std::vector<language::Word>& array, const ArraySizes& sizes);

/// The expressions of the keys `initialValue` and `initialPortValue`, in the order written.
std::vector<language::Entry> initialExpressionsOf(const language::Section& section);

}  // namespace tessera::model
