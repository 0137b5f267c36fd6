#pragma once

#include <bit>

#include "engine/simulation/delays/delay.h"
#include "engine/simulation/timers/cell_timers.h"

namespace tessera::simulation {

/// The inertial delay of Cell-DEVS: a new value pre-empts the pending one.
/// A cell has one timer, and all its ports emit when that fires.
class InertialDelay final : public Delay {
public:
    explicit InertialDelay(const rules::Environment& environment);

    [[nodiscard]] Time nextTime() const override { return timers_.nextTime(); }
    [[nodiscard]] bool pending(rules::Slot cell) const override { return timers_.running(cell); }
    [[nodiscard]] std::size_t heldCount() const override { return timers_.runningCount() + parkedCount_; }
    void addHeld(Bits& cells) const override;
    [[nodiscard]] std::vector<Holdings::Pending> pendingOf(rules::Slot cell) const override;
    void supersede(const PortOutputs& outputs) override;
    void findChanges(const PortOutputs& computed, bool* worthSending) const override;
    void schedule(const PortOutputs& outputs, Time due) override;
    void emitDue(const std::function<void(const PortOutputs&)>& take) override;
    void markTuples(TuplePool& tuples) const override;
    void transfer(StateArchive& archive, const Topology& topology) override;

    // isChange() and add() are findChanges() and schedule() for a single value that is not a tuple.
    [[nodiscard]] bool isChange(std::size_t port, rules::Slot cell, double value) const {
        return !equalNumbers(value, latest(port, cell), tolerance_);
    }
    /// Like isChange(), but without branches, for a caller that asks about many cells whose answers are hard to
    /// predict.
    [[nodiscard]] bool isChangeInBulk(std::size_t port, rules::Slot cell, double value) const {
        const auto emitted = std::bit_cast<std::uint64_t>(env_.planes.emitted[port][cell]);
        const std::uint64_t isHeld = -static_cast<std::uint64_t>(holds(cell));
        const auto last =
            std::bit_cast<double>(emitted ^ ((emitted ^ std::bit_cast<std::uint64_t>(latest_[port][cell])) & isHeld));
        const int near = static_cast<int>(last - tolerance_ <= value) & static_cast<int>(value <= last + tolerance_);
        return (near | (static_cast<int>(std::isnan(value)) & static_cast<int>(std::isnan(last)))) == 0;
    }
    void add(std::size_t port, rules::Slot cell, double value, Time due) {
        keep(port, cell, value, due);
        timers_.start(cell, due);
    }

private:
    [[nodiscard]] bool holds(rules::Slot cell) const {
        return (parkedCount_ > 0 && parked_.has(cell)) || timers_.running(cell);
    }
    [[nodiscard]] double latest(std::size_t port, rules::Slot cell) const {
        return (holds(cell) ? latest_ : env_.planes.emitted)[port][cell];
    }
    void keep(std::size_t port, rules::Slot cell, double value, Time due);

    const rules::Environment& env_;
    double tolerance_ = env_.space.changeTolerance(env_.tolerance);
    /// The cells whose last value has an endless delay: they hold it, with no timer.
    Bits parked_;
    std::size_t parkedCount_ = 0;
    /// For each port, the last value scheduled. It counts only for the cells that are held.
    std::vector<rules::Plane> latest_;
    CellTimers timers_;
    Prefetcher prefetcher_{env_.layout};
    std::vector<rules::Slot> due_;
    std::vector<double> values_;
};

}  // namespace tessera::simulation
