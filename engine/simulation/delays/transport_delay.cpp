#include "engine/simulation/delays/transport_delay.h"

#include <algorithm>

namespace tessera::simulation {

namespace {

/// A bit of a cell's count of pending values that is set only within one call, to tell the cell from others.
constexpr std::uint32_t hasSent = 1U << 31;

}  // namespace

TransportDelay::TransportDelay(const rules::Environment& environment, bool tracksPending, model::Semantics semantics)
    : env_(environment), classic_(environment.space.dialect == model::Dialect::Classic) {
    for (std::size_t port = 0; (classic_ || tracksPending) && port < env_.space.ports.size(); ++port) {
        queued_.emplace_back(env_.layout.slotCount());
        if (classic_ && semantics.comparesWithPendingValues()) {
            classicQueues_.emplace_back(env_.layout.slotCount());
        }
    }
}

bool TransportDelay::pending(rules::Slot cell) const {
    return std::ranges::any_of(queued_, [cell](const auto& port) { return port[cell] > 0; });
}

void TransportDelay::addHeld(Bits& cells) const {
    for (const auto& [time, id] : calendar_.instants()) {
        for (const Queue& queue : calendar_[id]) {
            std::ranges::for_each(queue.cells, [&](rules::Slot cell) { cells.add(cell); });
        }
    }
}

void TransportDelay::findChanges(const PortOutputs& computed, bool* worthSending) const {
    compareWithPlane(computed, env_.planes.emitted[computed.port], env_, worthSending);
    if (classic_) {
        const std::uint32_t* queued = queued_[computed.port].data();
        for (std::size_t i = 0; i < computed.cells.size(); ++i) {
            worthSending[i] |= queued[computed.cells[i]] > 0;
        }
    }
}

void TransportDelay::schedule(const PortOutputs& outputs, Time due) {
    if (due.isInfinite()) {
        return;
    }
    Queue& queue = queueAt(due, outputs.port);
    held_ += outputs.cells.size();
    queue.cells.insert(queue.cells.end(), outputs.cells.begin(), outputs.cells.end());
    queue.values.insert(queue.values.end(), outputs.values.begin(), outputs.values.end());
    if (!queued_.empty()) {
        std::uint32_t* queued = queued_[outputs.port].data();
        for (const rules::Slot cell : outputs.cells) {
            ++queued[cell];
        }
    }
    for (std::size_t i = 0; !classicQueues_.empty() && i < outputs.cells.size(); ++i) {
        classicQueues_[outputs.port].add(outputs.cells[i], due, outputs.values[i]);
    }
}

void TransportDelay::emitDue(const std::function<void(const PortOutputs&)>& take) {
    const auto id = calendar_.next();
    for (std::size_t port = 0; port < calendar_[id].size(); ++port) {
        Queue& due = calendar_[id][port];
        if (due.cells.empty()) {
            continue;
        }
        if (!queued_.empty()) {
            settle(due, queued_[port]);
        }
        if (!classicQueues_.empty()) {
            advance(classicQueues_[port], due, queued_[port]);
        }
        sent_ += due.cells.size();
        postponed_ += later_.cells.size();
        // The values are taken out of the calendar before `take` sees them, because `take` may add to the calendar.
        std::swap(due, leaving_);
        if (!later_.cells.empty()) {
            std::swap(due, later_);
        }
        held_ -= leaving_.cells.size();
        take({port, leaving_.cells, leaving_.values});
        recycle(leaving_.cells);
        recycle(leaving_.values);
        if (due.cells.empty()) {
            std::swap(due, leaving_);  // The bucket is reused, with its storage.
        }
    }
    if (std::ranges::all_of(calendar_[id], [](const Queue& port) { return port.cells.empty(); })) {
        calendar_.release(id);
    }
}

void TransportDelay::settle(Queue& due, LargeArray<std::uint32_t>& queued) {
    bool anyMarked = false;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < due.cells.size(); ++i) {
        const rules::Slot cell = due.cells[i];
        if ((queued[cell] & hasSent) != 0) {
            later_.cells.push_back(cell);
            later_.values.push_back(due.values[i]);
            continue;
        }
        if (--queued[cell] > 0 && classic_) {
            queued[cell] |= hasSent;
            anyMarked = true;
        }
        due.cells[kept] = cell;
        due.values[kept++] = due.values[i];
    }
    due.cells.resize(kept);
    due.values.resize(kept);
    for (std::size_t i = 0; anyMarked && i < kept; ++i) {
        queued[due.cells[i]] &= ~hasSent;
    }
}

void TransportDelay::advance(ClassicQueues& queues, const Queue& due, LargeArray<std::uint32_t>& queued) {
    for (std::size_t i = later_.cells.size(); i-- > 0;) {
        queues.setNext(later_.cells[i], later_.values[i]);
        queued[later_.cells[i]] |= hasSent;
    }
    for (const rules::Slot cell : due.cells) {
        if ((queued[cell] & hasSent) == 0) {
            queues.popEarliest(cell);
        }
        queued[cell] &= ~hasSent;
    }
}

void TransportDelay::transfer(StateArchive& archive, const Topology& topology) {
    calendar_.transfer(archive, [&](Calendar<Bucket>::Id id) {
        calendar_[id].resize(env_.space.ports.size());
        for (std::size_t port = 0; port < calendar_[id].size(); ++port) {
            Queue& queue = calendar_[id][port];
            archive.list(queue.cells);
            archive.list(queue.values);
            held_ += archive.loading() ? queue.cells.size() : 0;
            archive.require(queue.cells.size() == queue.values.size() && topology.areCells(queue.cells));
            for (std::size_t i = 0; archive.loading() && !queued_.empty() && i < queue.cells.size(); ++i) {
                ++queued_[port][queue.cells[i]];
                if (!classicQueues_.empty()) {
                    classicQueues_[port].add(queue.cells[i], calendar_.timeOf(id), queue.values[i]);
                }
            }
        }
    });
}

void TransportDelay::markTuples(TuplePool& tuples) const {
    for (const auto& [time, id] : calendar_.instants()) {
        for (const Queue& queue : calendar_[id]) {
            tuples.mark(queue.values);
        }
    }
}

std::vector<Holdings::Pending> TransportDelay::pendingOf(rules::Slot cell) const {
    std::vector<Holdings::Pending> pending;
    for (const auto& [time, id] : calendar_.instants()) {
        for (std::size_t port = 0; const Queue& queue : calendar_[id]) {
            for (std::size_t i = 0; i < queue.cells.size(); ++i) {
                if (queue.cells[i] == cell) {
                    pending.push_back({time, port, queue.values[i]});
                }
            }
            ++port;
        }
    }
    return pending;
}

void TransportDelay::supersede(const PortOutputs& outputs) {
    for (std::size_t i = 0; !classicQueues_.empty() && i < outputs.cells.size(); ++i) {
        classicQueues_[outputs.port].clear(outputs.cells[i]);
    }
    for (const auto& [time, id] : std::map(calendar_.instants())) {
        Queue& queue = calendar_[id][outputs.port];
        std::size_t kept = 0;
        for (std::size_t i = 0; i < queue.cells.size(); ++i) {
            if (!std::ranges::binary_search(outputs.cells, queue.cells[i])) {
                queue.cells[kept] = queue.cells[i];
                queue.values[kept++] = queue.values[i];
            } else if (!queued_.empty()) {
                --queued_[outputs.port][queue.cells[i]];
            }
        }
        held_ -= queue.cells.size() - kept;
        queue.cells.resize(kept);
        queue.values.resize(kept);
        if (std::ranges::all_of(calendar_[id], [](const Queue& port) { return port.cells.empty(); })) {
            calendar_.release(id);
        }
    }
}

}  // namespace tessera::simulation
