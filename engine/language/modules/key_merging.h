#pragma once

#include <vector>

#include "engine/language/linked_modules.h"

// Joins the cell keys of a model or a module with those of the modules that it uses.
namespace tessera::language {

/// The cell keys and rules of a used module, merged with those of its own modules.
struct UsedKeys {
    const Module* module = nullptr;
    std::vector<Entry> entries;
    /// The module's attributes are set after those that its user declares up to this offset.
    std::uint32_t readyAt = 0;
};

/// The cell keys and rules that a scope writes itself, with the linked names of what they declare.
std::vector<Entry> cellKeysOf(const Scope& scope, const Reporter& reporter);

/// Merges a scope's own entries with those of its modules. Its rules, variables and palettes come before the modules'.
/// Its other lists come after, and so override them. For a key that takes one value, the scope's own value wins, with a
/// warning where that changes the module's physics.
std::vector<Entry> mergeKeys(const std::vector<Entry>& own, const std::vector<UsedKeys>& used, bool isOfModel,
                             const Reporter& reporter);

}  // namespace tessera::language
