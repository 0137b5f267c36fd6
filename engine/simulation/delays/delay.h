#pragma once

#include <functional>

#include "engine/rules/environment.h"
#include "engine/simulation/grid/holdings.h"
#include "engine/simulation/grid/port_outputs.h"
#include "engine/simulation/grid/topology.h"

namespace tessera::simulation {

/// Holds the values that cells have computed until they are due.
class Delay {
public:
    virtual ~Delay() = default;

    [[nodiscard]] virtual Time nextTime() const = 0;
    [[nodiscard]] virtual bool pending(rules::Slot cell) const = 0;
    /// The number of cells for which the delay holds something; it may be too high. For any other cell, all kinds of
    /// delay do the same: they accept a value that differs from the emitted one.
    [[nodiscard]] virtual std::size_t heldCount() const = 0;
    virtual void addHeld(Bits& cells) const = 0;
    /// An estimate of the memory that the delay takes beyond a fixed amount for each cell.
    [[nodiscard]] virtual double extraBytes() const { return 0; }
    /// The values that a cell has pending. This may search everything that is pending in the space.
    [[nodiscard]] virtual std::vector<Holdings::Pending> pendingOf(rules::Slot cell) const = 0;
    /// Replaces what the port had pending by these values, which are emitted from outside. Their cells are sorted.
    virtual void supersede(const PortOutputs& outputs) = 0;

    /// Sets `worthSending[i]` to whether the new value of `cells[i]` is a changed output. It is used when there is no
    /// quantum to decide that.
    virtual void findChanges(const PortOutputs& computed, bool* worthSending) const = 0;
    /// True if a value that findChanges() has let through may still be dropped, once its time is known.
    [[nodiscard]] virtual bool judgesByTime() const { return false; }
    /// True once many of the emitted values have had to wait a round behind another of the same cell and time.
    [[nodiscard]] virtual bool oftenTakesTurns() const { return false; }
    /// Whether a value that findChanges() has let through is queued.
    [[nodiscard]] virtual bool admits(std::size_t /*port*/, rules::Slot /*cell*/, double /*value*/,
                                      Time /*due*/) const {
        return true;
    }
    virtual void schedule(const PortOutputs& outputs, Time due) = 0;
    /// Hands over what leaves in one round at nextTime(). `take` may schedule only for later times.
    virtual void emitDue(const std::function<void(const PortOutputs&)>& take) = 0;

    virtual void markTuples(TuplePool& tuples) const = 0;
    virtual void transfer(StateArchive& archive, const Topology& topology) = 0;
};

/// Sets `differs[i]` to whether `computed.values[i]` is other than the cell's value in `plane`.
void compareWithPlane(const PortOutputs& computed, const rules::Plane& plane, const rules::Environment& environment,
                      bool* differs);

}  // namespace tessera::simulation
