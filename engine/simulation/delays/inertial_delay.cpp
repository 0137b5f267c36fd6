#include "engine/simulation/delays/inertial_delay.h"

#include <algorithm>

namespace tessera::simulation {

InertialDelay::InertialDelay(const rules::Environment& environment)
    : env_(environment), parked_(environment.layout.slotCount()), timers_(environment.layout.slotCount()) {
    for (std::size_t port = 0; port < env_.space.ports.size(); ++port) {
        latest_.emplace_back(env_.layout.slotCount());
    }
}

void InertialDelay::addHeld(Bits& cells) const {
    timers_.addRunning(cells);
    if (parkedCount_ > 0) {
        cells |= parked_;
    }
}

void InertialDelay::findChanges(const PortOutputs& computed, bool* worthSending) const {
    for (std::size_t i = 0; i < computed.cells.size(); ++i) {
        worthSending[i] = !env_.tuples.equal(computed.values[i], latest(computed.port, computed.cells[i]), tolerance_);
    }
}

void InertialDelay::keep(std::size_t port, rules::Slot cell, double value, Time due) {
    if (latest_.size() > 1 && !holds(cell)) {
        for (std::size_t other = 0; other < latest_.size(); ++other) {
            latest_[other][cell] = env_.planes.emitted[other][cell];
        }
    }
    latest_[port][cell] = value;
    parkedCount_ -= parkedCount_ > 0 && parked_.take(cell) ? 1 : 0;
    if (due.isInfinite()) {
        parked_.add(cell);
        ++parkedCount_;
    }
}

void InertialDelay::schedule(const PortOutputs& outputs, Time due) {
    for (std::size_t i = 0; i < outputs.cells.size(); ++i) {
        keep(outputs.port, outputs.cells[i], outputs.values[i], due);
    }
    timers_.start(outputs.cells, due);
}

void InertialDelay::emitDue(const std::function<void(const PortOutputs&)>& take) {
    timers_.expire(due_);
    if (const auto next = timers_.prefetchNext(prefetcher_)) {
        prefetcher_.around(latest_[0], *next);
        prefetcher_.around(env_.planes.emitted[0], *next);
        if (!env_.layout.parities().empty()) {
            prefetcher_.around(env_.layout.parities(), *next);
        }
    }
    values_.resize(due_.size());
    for (std::size_t port = 0; port < latest_.size(); ++port) {
        std::ranges::transform(due_, values_.begin(),
                               [&plane = latest_[port]](rules::Slot cell) { return plane[cell]; });
        take({port, due_, values_});
    }
}

std::vector<Holdings::Pending> InertialDelay::pendingOf(rules::Slot cell) const {
    std::vector<Holdings::Pending> pending;
    for (std::size_t port = 0; timers_.running(cell) && port < latest_.size(); ++port) {
        pending.push_back({timers_.dueOf(cell), port, latest_[port][cell]});
    }
    return pending;
}

void InertialDelay::supersede(const PortOutputs& outputs) {
    for (std::size_t i = 0; i < outputs.cells.size(); ++i) {
        latest_[outputs.port][outputs.cells[i]] = outputs.values[i];
        if (latest_.size() == 1) {
            timers_.stop(outputs.cells[i]);
        }
    }
}

void InertialDelay::transfer(StateArchive& archive, const Topology& topology) {
    timers_.transfer(archive, topology);
    archive.array(parked_.words);
    parkedCount_ = (parked_ &= topology.cells()).count();
    Bits held(env_.layout.slotCount());
    addHeld(held);
    held.forEach([&](rules::Slot cell) {
        for (rules::Plane& plane : latest_) {
            archive.value(plane[cell]);
        }
    });
}

void InertialDelay::markTuples(TuplePool& tuples) const {
    for (const rules::Plane& plane : latest_) {
        tuples.mark(plane);
    }
}

}  // namespace tessera::simulation
