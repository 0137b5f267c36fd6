#include "engine/simulation/grid/cell_space.h"

namespace tessera::simulation {

void CellSpace::force(const Box& cells, std::size_t port, double value) {
    forcing_ = true;
    grid_.layout.forEachRow(cells, [&](const Coordinates&, rules::Slot first, std::size_t length) {
        for (rules::Slot i = 0; i < length; ++i) {
            forced_[port][first + i] = grid_.model.adopted(value);
        }
    });
}

void CellSpace::emitForced() {
    forcing_ = false;
    for (const auto& [port, byCell] : std::exchange(forced_, {})) {
        std::vector<rules::Slot> cells;
        std::vector<double> values;
        for (const auto& [cell, value] : byCell) {
            cells.push_back(cell);
            values.push_back(value);
        }
        supersede({port, cells, values});
        grid_.commit({port, cells, values});
    }
}

void CellSpace::emitOwn(bool due) {
    if (!grid_.started) {
        grid_.start();
    } else if (grid_.series.nextTime() == now()) {
        if (nextDue() == now()) {
            emitDue();
        }
        grid_.awake.wake(grid_.series.expire());
    } else if (due) {
        emitDue();
    }
    context_.statistics.wakeUps += grid_.awake.wokenByTimer();
}

void CellSpace::evaluate(std::span<const Message> inputs) {
    if (grid_.watch) {
        grid_.watch->emitters.clear();
        for (std::size_t neighbour = 0; neighbour < grid_.layout.neighbours(grid_.watch->cell); ++neighbour) {
            if (const auto cell = grid_.neighbourCell(grid_.watch->cell, neighbour);
                cell && grid_.awake.hasEmitted(*cell)) {
                grid_.watch->emitters.push_back(neighbour);
            }
        }
    }
    if (!inputs.empty()) {
        receive(inputs);
    }
    if (grid_.feed.wakeUpsWanted()) {
        grid_.awake.forEachAwake([this](std::size_t index, Bits::Word cells) { grid_.feed.woke(index, cells); });
    }
    evaluateAwake();
}

void CellSpace::output(std::vector<Message>& outbox) {
    guarded([this] {
        const bool forced = isForced();
        if (forced) {
            emitForced();
        }
        emitOwn(!forced || nextDue() == now());
    });
    grid_.feed.flushOutputs();
    grid_.links.flush(outbox);
}

void CellSpace::transition(std::span<const Message> inputs, std::vector<Message>& outbox) {
    guarded([&] { evaluate(inputs); });
    grid_.feed.flushWakeUps();
    grid_.reporter.finishRound();
    grid_.arguments.finishRound();
    grid_.links.flush(outbox);
}

}  // namespace tessera::simulation
