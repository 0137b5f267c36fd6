#include "engine/simulation/inertial_delay.h"

#include <algorithm>

namespace tessera::simulation {

InertialDelay::InertialDelay(const rules::Environment& environment)
    : env_(environment), latest_(environment.planes.emitted), timers_(environment.layout.slotCount()) {}

void InertialDelay::findChanges(const PortOutputs& computed, bool* worthSending) const {
    compareWithPlane(computed, latest_[computed.port], env_, worthSending);
}

void InertialDelay::schedule(const PortOutputs& outputs, Time due) {
    for (std::size_t i = 0; i < outputs.cells.size(); ++i) {
        latest_[outputs.port][outputs.cells[i]] = outputs.values[i];
    }
    timers_.start(outputs.cells, due);
}

void InertialDelay::emitDue(const std::function<void(const PortOutputs&)>& take) {
    timers_.expire(due_);
    values_.resize(due_.size());
    for (std::size_t port = 0; port < latest_.size(); ++port) {
        std::ranges::transform(due_, values_.begin(),
                               [&plane = latest_[port]](rules::Slot cell) { return plane[cell]; });
        take({port, due_, values_});
    }
}

void InertialDelay::transfer(StateArchive& archive, const Topology& topology) {
    archive.array(latest_);
    timers_.transfer(archive, topology);
}

void InertialDelay::markTuples(TuplePool& tuples) const {
    for (const rules::Plane& plane : latest_) {
        tuples.mark(plane);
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

}  // namespace tessera::simulation
