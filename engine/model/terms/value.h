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
    /// Places in the neighbourhood, each with the condition under which it is the one. The first that holds counts.
    std::vector<std::pair<std::uint32_t, TermId>> candidates{};
    /// In a graph, and if no candidate holds: the place of the edge among the cell's.
    TermId edge = noTerm;
};

/// What a part of an expression stands for: one number, an array, or a neighbour.
///
/// `[1, 2]` is both an array and one of CD++'s tuples, which is one value to the engines. It keeps both readings for as
/// long as it is used in ways that a tuple can be, and what finally takes it picks one.
struct Value {
    /// What `term` can turn out to be. Each is likelier to be a tuple than the one before.
    enum class Holds : std::uint8_t { Number, Anything, TupleOrNot, Tuple };

    /// Its reading as one value, if it has one.
    TermId term = noTerm;
    /// Its reading as an array, if it has one.
    std::shared_ptr<const Elements> array{};
    Holds holds = Holds::Number;
    /// If it is a cell: its place in the neighbourhood or, in a graph, the level of its loop; or else its choice.
    std::optional<std::uint32_t> neighbour{};
    std::shared_ptr<const Choice> choice{};

    /// A number serves for every element.
    [[nodiscard]] TermId at(std::size_t element) const { return array ? array->terms[element] : term; }
    [[nodiscard]] bool isCell() const { return neighbour || choice; }
};

}  // namespace tessera::model
