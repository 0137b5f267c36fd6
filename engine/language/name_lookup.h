#pragma once

#include <string>
#include <vector>

#include "engine/language/definitions.h"

// Finds what a model and its modules mean by a name, apart from what is built in.
namespace tessera::language {

/// A name may stand for a value and for a function at once. The function is meant before `(`.
struct Meanings {
    Definitions::Found let{};
    const Parameter* parameter = nullptr;
    Definitions::Found function{};
    /// The name has a meaning that cannot be used here, so it hides what is built in: several modules offer it, or the
    /// function that it stands in is checked apart from the sections that could call it.
    bool isUnclear = false;
    /// The place of a measure among the model's quantities.
    std::optional<std::size_t> measure{};

    [[nodiscard]] bool any() const { return let || parameter != nullptr || function || isUnclear || measure; }
};

/// `inFunction` is true for a name in the text of a function.
Meanings meaningsOf(const Token& name, const Vocabulary& vocabulary, bool inFunction);

/// The linked name of the table or series that the name stands for, or nothing.
std::string tableNamed(const Token& name, const Vocabulary& vocabulary);

/// The error for a name that is unknown or unclear. `known` has the local and the built-in names, for a suggestion.
SyntaxError whyUnknown(const Token& name, const Vocabulary& vocabulary, std::vector<std::string> known,
                       bool inFunction);

}  // namespace tessera::language
