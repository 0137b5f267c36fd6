#include "engine/simulation/delays/state_delay.h"

#include <algorithm>

namespace tessera::simulation {

using model::DelayKind;
using rules::Slot;

StateDelay::StateDelay(const rules::Environment& environment)
    : env_(environment),
      tolerance_(environment.space.changeTolerance(environment.tolerance)),
      held_(environment.layout.slotCount()),
      first_(environment.layout.slotCount()),
      timers_(environment.layout.slotCount()) {
    for (std::size_t port = 0; port < env_.space.ports.size(); ++port) {
        latest_.emplace_back(env_.layout.slotCount());
    }
}

void StateDelay::findChanges(const PortOutputs& computed, bool* worthSending) const {
    for (std::size_t i = 0; i < computed.cells.size(); ++i) {
        worthSending[i] = isChange(computed.port, computed.cells[i], computed.values[i]);
    }
}

void StateDelay::hold(Slot cell) {
    if (!held_.has(cell)) {
        held_.add(cell);
        ++heldCount_;
        for (std::size_t port = 0; port < latest_.size(); ++port) {
            latest_[port][cell] = env_.planes.emitted[port][cell];
        }
    }
}

void StateDelay::drop(Id& link) {
    free_.push_back(link);
    link = entries_[link].next;
}

StateDelay::Id StateDelay::queue(Slot cell, Time due) {
    const DelayKind kind = env_.space.delay == DelayKind::OfEachCell
                               ? static_cast<DelayKind>(static_cast<int>(env_.layout.graph()->delays[cell]))
                               : env_.space.delay;
    if (free_.empty()) {
        free_.push_back(static_cast<Id>(entries_.size()));
        entries_.emplace_back();
        values_.resize(entries_.size() * latest_.size());
    }
    Id* link = &first_[cell];
    while (*link != 0 && kind != DelayKind::Inertial && entries_[*link].due < due) {
        link = &entries_[*link].next;
    }
    while (*link != 0 && (kind != DelayKind::Transport || entries_[*link].due == due)) {
        drop(*link);
    }
    // A state with an infinite delay is never emitted. Its values go to the unused entry 0.
    Id entry = 0;
    if (!due.isInfinite()) {
        entry = free_.back();
        free_.pop_back();
        entries_[entry] = {due, std::exchange(*link, entry)};
    }
    restartTimer(cell);
    return entry;
}

/// The ports of one evaluation come one by one, and each replaces what the one before has queued.
void StateDelay::add(std::size_t port, Slot cell, double value, Time due) {
    hold(cell);
    latest_[port][cell] = value;
    if (const auto& compared = env_.space.comparedPorts;
        compared.empty() || compared.contains(static_cast<std::uint32_t>(port))) {
        const Id entry = queue(cell, due);
        for (std::size_t each = 0; each < latest_.size(); ++each) {
            values_[placeOf(entry, each)] = latest_[each][cell];
        }
    }
}

void StateDelay::schedule(const PortOutputs& outputs, Time due) {
    for (std::size_t i = 0; i < outputs.cells.size(); ++i) {
        add(outputs.port, outputs.cells[i], outputs.values[i], due);
    }
}

void StateDelay::emitDue(const std::function<void(const PortOutputs&)>& take) {
    timers_.expire(due_);
    leaving_.resize(due_.size());
    for (std::size_t port = 0; port < latest_.size(); ++port) {
        std::ranges::transform(due_, leaving_.begin(), [&](Slot cell) { return values_[placeOf(first_[cell], port)]; });
        take({port, due_, leaving_});
    }
    for (const Slot cell : due_) {
        const auto isOut = [&](const rules::Plane& latest, const rules::Plane& emitted) {
            return env_.tuples.identical(latest[cell], emitted[cell]);
        };
        drop(first_[cell]);
        restartTimer(cell);
        if (first_[cell] == 0 && std::ranges::equal(latest_, env_.planes.emitted, isOut)) {
            held_.remove(cell);
            --heldCount_;
        }
    }
}

std::vector<Holdings::Pending> StateDelay::pendingOf(Slot cell) const {
    std::vector<Holdings::Pending> pending;
    for (Id entry = first_[cell]; entry != 0; entry = entries_[entry].next) {
        for (std::size_t port = 0; port < latest_.size(); ++port) {
            pending.push_back({entries_[entry].due, port, values_[placeOf(entry, port)]});
        }
    }
    return pending;
}

void StateDelay::supersede(const PortOutputs& outputs) {
    for (std::size_t i = 0; i < outputs.cells.size(); ++i) {
        const Slot cell = outputs.cells[i];
        latest_[outputs.port][cell] = outputs.values[i];
        while (latest_.size() == 1 && first_[cell] != 0) {
            drop(first_[cell]);
        }
        for (Id entry = first_[cell]; entry != 0; entry = entries_[entry].next) {
            values_[placeOf(entry, outputs.port)] = outputs.values[i];
        }
        restartTimer(cell);
    }
}

void StateDelay::markTuples(TuplePool& tuples) const {
    held_.forEach([&](Slot cell) {
        std::ranges::for_each(latest_, [&](const rules::Plane& plane) { tuples.mark({&plane[cell], 1}); });
        for (Id entry = first_[cell]; entry != 0; entry = entries_[entry].next) {
            tuples.mark({&values_[placeOf(entry, 0)], latest_.size()});
        }
    });
}

void StateDelay::transfer(StateArchive& archive, const Topology& topology) {
    archive.array(held_.words);
    heldCount_ = (held_ &= topology.cells()).count();
    held_.forEach([&](Slot cell) {
        std::ranges::for_each(latest_, [&](rules::Plane& plane) { archive.value(plane[cell]); });
        // An infinite time ends the list.
        for (Id entry = first_[cell];; entry = entries_[entry].next) {
            Time due = entry != 0 ? entries_[entry].due : Time::infinity();
            archive.value(due);
            if (due.isInfinite()) {
                break;
            }
            entry = archive.loading() ? queue(cell, due) : entry;
            for (std::size_t port = 0; port < latest_.size(); ++port) {
                archive.value(values_[placeOf(entry, port)]);
            }
        }
    });
}

}  // namespace tessera::simulation
