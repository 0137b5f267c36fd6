#include "engine/simulation/cell_feed.h"

#include <algorithm>

namespace tessera::simulation {

CellFeed::CellFeed(model::ComponentId space, const rules::Environment& environment, const RunContext& context)
    : space_(space), env_(environment), context_(context) {
    std::ranges::copy_if(context.observers, std::back_inserter(ofWakeUps_), &Observer::wantsWakeUps);
}

bool CellFeed::outputsWanted() const {
    return std::ranges::any_of(context_.observers, &Observer::wantsCellOutputs);
}

void CellFeed::initialValues() {
    constexpr std::size_t chunk = 4096;
    const std::size_t cells = outputsWanted() ? env_.space.shape.cellCount() : 0;
    for (CellIndex cell; cell.value < cells; ++cell.value) {
        const rules::Slot slot = env_.layout.slotOf(cell);
        for (std::size_t port = 0; port < env_.planes.emitted.size(); ++port) {
            outputs_.push_back({cell, port, env_.planes.emitted[port][slot]});
        }
        if (outputs_.size() >= chunk) {
            flushOutputs();
        }
    }
}

void CellFeed::emitted(const PortOutputs& outputs) {
    const std::size_t count = outputsWanted() ? outputs.cells.size() : 0;
    for (std::size_t i = 0; i < count; ++i) {
        outputs_.push_back({env_.layout.cellOf(outputs.cells[i]), outputs.port,
                            context_.tuples.at(outputs.values[i], context_.now.time)});
    }
}

void CellFeed::flushOutputs() {
    if (outputs_.empty()) {
        return;
    }
    if (!std::ranges::is_sorted(outputs_, {}, &CellOutput::cell)) {
        std::ranges::stable_sort(outputs_, {}, &CellOutput::cell);
    }
    for (Observer* observer : context_.observers) {
        if (observer->wantsCellOutputs()) {
            observer->cellOutputs(context_.now.time, space_, outputs_, context_.tuples);
        }
    }
    outputs_.clear();
}

void CellFeed::woke(rules::Cells cells) {
    for (std::size_t i = 0; !ofWakeUps_.empty() && i < cells.size(); ++i) {
        woken_.push_back(env_.layout.cellOf(cells[i]));
    }
}

void CellFeed::flushWakeUps() {
    if (ofWakeUps_.empty()) {
        return;
    }
    if (!std::ranges::is_sorted(woken_)) {
        std::ranges::sort(woken_);
    }
    for (Observer* observer : ofWakeUps_) {
        observer->wakeUps(context_.now.time, space_, woken_);
    }
    woken_.clear();
}

}  // namespace tessera::simulation
