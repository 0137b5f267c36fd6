#pragma once

#include <set>
#include <span>

#include "engine/language/functions.h"
#include "engine/language/parameters.h"

namespace tessera::language {

class Definitions;
struct LinkedModules;

/// What the name of a measure stands for, as places among the model's quantities.
struct MeasureName {
    std::size_t quantity = 0;
    /// The modules of a cell space know only the measures that they declare.
    std::optional<std::size_t> inModules{};
};
using MeasureNames = std::map<std::string, MeasureName, std::less<>>;

/// What rules can name besides the built-in functions and constants.
struct Vocabulary {
    const Parameters& parameters;
    /// From plugins, with names in lower case.
    std::span<const Function* const> functions;
    /// `[3]` is a neighbour and not a tuple of one element.
    bool numberedNeighbours = false;
    /// The model's functions, and the `let`s of the section. Either may be null.
    Definitions* defined = nullptr;
    Definitions* lets = nullptr;
    /// The modules of the cell space. Null if it uses none.
    const LinkedModules* modules = nullptr;
    /// The lets of all sections and the names that modules offer, which a function may read if its caller has them.
    const std::set<std::string, std::less<>>* namesOfSections = nullptr;
    /// The tables and series of all sections. A rule may name one alone, as an array of its columns.
    const std::set<std::string, std::less<>>* namesOfTables = nullptr;
    const MeasureNames* measures = nullptr;
};

}  // namespace tessera::language
