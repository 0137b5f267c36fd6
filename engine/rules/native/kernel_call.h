#pragma once

#include "engine/rules/environment.h"
#include "engine/rules/rule_runner.h"

namespace tessera::rules {

/// Tells whether a computed value counts as a changed output, and so will be scheduled. Several threads may ask at
/// once.
/// Programs can derive from this class, so it keeps its released names, in which "news" is a changed output.
class NewsJudge {
public:
    virtual ~NewsJudge() = default;
    [[nodiscard]] virtual bool isNews(std::size_t port, Slot cell, double value) const = 0;
};

/// The arguments of a kernel: a function of machine code, compiled from a space's rules, that evaluates many cells.
///
/// A list kernel takes any cells one by one, and a row kernel takes eight adjacent ones at once.
/// Every member takes eight bytes, and the generated code finds it by its offset.
struct KernelCall {
    /// The arrays of the cells' values, in the order of PlaneTable.
    double* const* planes = nullptr;
    /// For each node, its value, or the bits of the address of its table or array.
    const double* uniforms = nullptr;
    const Environment* environment = nullptr;
    const std::uint8_t* parities = nullptr;
    /// The rule list of each slot, in a space with zones.
    const std::uint16_t* zones = nullptr;
    /// The range to evaluate, which is never empty: indices into `cells`, or indices of groups of eight slots.
    std::uint64_t begin = 0;
    std::uint64_t end = 0;

    // A list kernel's cells and its output. For each cell it writes the rule that fired, coded as in
    // NativeRules::Results, and Program::resultSize results.
    const Slot* cells = nullptr;
    std::int32_t* rules = nullptr;
    double* results = nullptr;

    // A row kernel's firing counters, one for each of the program's rules, and further arrays whose meaning depends on
    // the kernel.
    Tally* tallies = nullptr;
    void* const* arrays = nullptr;
    double delay = 0;
    /// 1 if most groups of cells are expected to take the kernel's short cut, and 0 if none is to try it.
    std::uint64_t triesShortCut = 0;
    /// Eight partial sums of the activity, to which a row kernel adds.
    double* activity = nullptr;

    /// CellLayout::inside(), if the rules need it.
    const std::uint8_t* inside = nullptr;
    /// The words of RandomKey that all cells share, as its counter has them.
    std::uint64_t seed = 0;
    std::uint64_t component = 0;
    std::uint64_t ticks = 0;
    std::uint64_t round = 0;
    /// If set, a list kernel asks this judge whether an output has changed before it works out a costly delay.
    const NewsJudge* judge = nullptr;
    /// The edges of a graph, as compressed sparse rows.
    const std::uint32_t* edgeStarts = nullptr;
    const std::uint32_t* edgeSources = nullptr;
    /// The partial sums of some ports, and 1 if the kernel is to add to them.
    void* sums = nullptr;
    std::uint64_t addsUp = 0;
    /// RandomKey::narrowKey, if the space draws with Philox4x32.
    std::uint64_t narrowKey = 0;
};

using Kernel = void (*)(const KernelCall*);

}  // namespace tessera::rules
