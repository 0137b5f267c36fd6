#pragma once

#include "engine/rules/lazy_expression.h"
#include "engine/simulation/grid/topology.h"
#include "engine/simulation/grid/zone_dispatcher.h"

namespace tessera::simulation {

/// Knows the cells in which neither the start nor a new row of a series can set anything off, so that a run costs
/// little where nothing is going on.
///
/// A cell rests if its last rule does nothing and always holds, and if each other rule fails for a reason that has
/// nothing to do with the time. Such a reason holds until the cell is evaluated again.
class RestingCells {
public:
    /// True if the space has a rule list under which cells can rest.
    static bool canOccurIn(const model::CellSpaceModel& space);

    RestingCells(const rules::Environment& environment, const Topology& topology, const ZoneDispatcher& zones);

    /// Notes that the cells in word number `index` of a bit set are being evaluated, and so may no longer rest.
    void stir(std::size_t index, Bits::Word cells) { stirred_.words[index] |= cells; }
    /// Takes the cells that rest out of a set. The planes have to be up to date; with `isStart`, they hold the initial
    /// values.
    void removeFrom(Bits& cells, bool isStart, const std::function<bool(rules::Slot)>& isBusy);

private:
    /// What the condition of a rule needs, apart from the time. It is a value to test, or else all or any of its parts.
    struct Need {
        std::optional<rules::LazyExpression> test{};
        bool needsAll = true;
        std::vector<Need> parts{};
    };

    [[nodiscard]] Need needOf(const model::RuleList& list, bool isStart) const;
    [[nodiscard]] Need needOf(const model::Expression& condition, const model::Formula::Constants& constants) const;
    /// Returns the cells among `cells` that meet the need.
    std::vector<rules::Slot> meeting(const Need& need, rules::Cells cells);

    const rules::Environment& env_;
    const ZoneDispatcher& zones_;
    rules::Interpreter interpreter_;
    /// For each list of rules, what a cell needs after the start in order not to rest. They are worked out on first
    /// use.
    std::map<const model::RuleList*, Need> needs_;
    std::vector<double> values_;
    /// The cells that are not known to rest.
    Bits stirred_;
};

}  // namespace tessera::simulation
