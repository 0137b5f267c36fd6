#pragma once

#include <set>
#include <span>

#include "engine/language/functions.h"
#include "engine/language/parameters.h"

namespace tessera::language {

class Definitions;
struct LinkedModules;

/// The quantity that the name of a measure stands for, as an index among the model's quantities.
struct MeasureName {
    std::size_t quantity = 0;
    /// The quantity that the name means within the modules of a cell space, which know only the measures that they
    /// declare.
    std::optional<std::size_t> inModules{};
};
using MeasureNames = std::map<std::string, MeasureName, std::less<>>;

/// What rules can name besides the built-in functions and constants.
struct Vocabulary {
    const Parameters& parameters;
    /// The functions from plugins, with names in lower case.
    std::span<const Function* const> functions;
    /// Whether `[3]` means a neighbour and not a tuple of one element.
    bool numberedNeighbours = false;
    /// The model's functions, and the `let`s of the section. Either may be null.
    Definitions* defined = nullptr;
    Definitions* lets = nullptr;
    /// The modules of the cell space. Null if it uses none.
    const LinkedModules* modules = nullptr;
    /// The names of the lets of all sections and the names that modules offer. A function may read one if its caller
    /// has it.
    const std::set<std::string, std::less<>>* namesOfSections = nullptr;
    /// The tables and series of all sections. A rule may name one alone, as an array of its columns.
    const std::set<std::string, std::less<>>* namesOfTables = nullptr;
    const MeasureNames* measures = nullptr;
};

}  // namespace tessera::language
