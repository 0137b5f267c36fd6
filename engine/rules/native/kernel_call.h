#pragma once

#include "engine/rules/environment.h"
#include "engine/rules/rule_runner.h"

namespace tessera::rules {

/// The arguments of a kernel: a function of machine code, compiled from a space's rules, that evaluates many cells.
///
/// A list kernel takes any cells one by one, and a row kernel takes eight adjacent ones at once.
/// Every member takes eight bytes, and the generated code finds it by its offset.
struct KernelCall {
    /// In the order of PlaneTable.
    double* const* planes = nullptr;
    /// By node.
    const double* uniforms = nullptr;
    const Environment* environment = nullptr;
    const std::uint8_t* parities = nullptr;
    /// The rule list of each slot, in a space with zones.
    const std::uint16_t* zones = nullptr;
    /// Indices into `cells`, or of groups of eight slots. There is at least one.
    std::uint64_t begin = 0;
    std::uint64_t end = 0;

    // A list kernel gives each cell the index of the rule that fired, or -1, and Program::resultSize results.
    const Slot* cells = nullptr;
    std::int32_t* rules = nullptr;
    double* results = nullptr;

    // A row kernel counts by the program's rules, and has further arrays that its author chooses.
    Tally* tallies = nullptr;
    void* const* arrays = nullptr;
    double delay = 0;
    /// Eight partial sums.
    double* activity = nullptr;

    /// CellLayout::inside(), if the rules need it.
    const std::uint8_t* inside = nullptr;
};

using Kernel = void (*)(const KernelCall*);

}  // namespace tessera::rules
