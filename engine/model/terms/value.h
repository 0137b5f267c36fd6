#pragma once

#include <memory>

#include "engine/base/element_names.h"
#include "engine/model/formula.h"

namespace tessera::model {

/// An array, taken apart into a term for each element.
struct Elements {
    ArraySizes sizes;
    std::vector<TermId> terms;
    /// The facts of all the terms.
    int facts = 0;
};

/// A neighbour that each cell works out for itself, as `argmin` does. A cell may find none.
struct Choice {
    /// Indices in the neighbourhood, each with the condition under which it is chosen. The first that holds counts.
    std::vector<std::pair<std::uint32_t, TermId>> candidates{};
    /// In a graph, if no candidate holds: the index of the chosen edge among the cell's edges.
    TermId edge = noTerm;
};

/// What a part of an expression stands for: one number, an array, or a neighbour.
///
/// `[1, 2]` is both an array and one of CD++'s tuples, which is one value to the engines. It keeps both interpretations
/// for as long as it is used in ways that a tuple can be, and whatever finally takes it picks one.
struct Value {
    /// What `term` can turn out to be. Each enumerator is likelier to be a tuple than the one before.
    enum class Holds : std::uint8_t { Number, Anything, TupleOrNot, Tuple };

    /// The term for its interpretation as one value, or noTerm if it has none.
    TermId term = noTerm;
    /// The elements for its interpretation as an array, or null if it has none.
    std::shared_ptr<const Elements> array{};
    Holds holds = Holds::Number;
    /// If the value is a cell: its index in the neighbourhood or, in a graph, the level of its loop. A cell that is
    /// chosen during the run has `choice` instead.
    std::optional<std::uint32_t> neighbour{};
    std::shared_ptr<const Choice> choice{};

    /// The term of one element. A single number serves for every element.
    [[nodiscard]] TermId at(std::size_t element) const { return array ? array->terms[element] : term; }
    [[nodiscard]] bool isCell() const { return neighbour || choice; }
};

}  // namespace tessera::model
