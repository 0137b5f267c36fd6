#pragma once

#include <string>
#include <vector>

#include "engine/language/definitions.h"

// Finds what a model and its modules mean by a name, apart from what is built in.
namespace tessera::language {

/// All that one name stands for. It may be a value and a function at once; before `(`, the function is meant.
struct Meanings {
    Definitions::Found let{};
    const Parameter* parameter = nullptr;
    Definitions::Found function{};
    /// Whether the name has a meaning that cannot be used here but still hides a built-in one. Either several modules
    /// offer it, or it stands in a function that is being checked apart from the sections that could call it.
    bool isUnclear = false;
    /// The index among the model's quantities, if the name is a measure.
    std::optional<std::size_t> measure{};

    [[nodiscard]] bool any() const { return let || parameter != nullptr || function || isUnclear || measure; }
};

/// Looks up all the meanings of a name. `inFunction` is true for a name in the body of a function.
Meanings meaningsOf(const Token& name, const Vocabulary& vocabulary, bool inFunction);

/// The linked name of the table or series that the name stands for, or an empty string.
std::string tableNamed(const Token& name, const Vocabulary& vocabulary);

/// The error for a name that is unknown or unclear. `known` has the local and the built-in names, for a suggestion.
SyntaxError whyUnknown(const Token& name, const Vocabulary& vocabulary, std::vector<std::string> known,
                       bool inFunction);

}  // namespace tessera::language
