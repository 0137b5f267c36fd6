#pragma once

#include <set>
#include <string>

#include "engine/model/atomic_model.h"

// Turns checked rules back into text that CD++ reads.
namespace tessera::analysis {

/// Thrown for a part of a rule that plain CD++ cannot express, with the reason.
struct Untranslatable {
    language::Span span;
    std::string reason;
};

/// A number as CD++ reads it: with no exponent.
std::string plainNumber(double value);

/// A rule as text for a square lattice, in CD++'s syntax. Numbered neighbours become offsets that depend on the
/// cell's parity, counts become sums, and functions, lets and tables are written out. Throws Untranslatable.
std::string printRule(const model::Rule& rule, const model::CellSpaceModel& space);

/// A file of variables cannot hold `?`, so the variables that keep attributes hold this number in its place.
inline constexpr double standInForUndefined = -0x1p100;

/// Like printRule(), for all the rules of a list. `withStandIn` are the variables that hold the stand-in in some cell.
std::string printRules(const model::RuleList& list, const model::CellSpaceModel& space,
                       const std::set<std::string>& withStandIn);
/// The states and transitions of a graph, with their expressions in the same plain form.
std::string printGraph(const model::GraphModel& graph);

/// The state variable in which a cell of the translation keeps an attribute of one of its neighbours.
std::string attributeVariable(const model::CellSpaceModel& space, std::size_t neighbour, std::size_t layer);

}  // namespace tessera::analysis
