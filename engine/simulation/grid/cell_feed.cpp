#include "engine/simulation/grid/cell_feed.h"

#include <algorithm>

#include "engine/base/packet.h"

namespace tessera::simulation {

CellFeed::CellFeed(model::ComponentId space, const rules::Environment& environment, RunContext& context)
    : space_(space), env_(environment), context_(context) {
    std::ranges::copy_if(context.observers, std::back_inserter(ofWakeUps_), &Observer::wantsWakeUps);
    wakeUpsWanted_ = !ofWakeUps_.empty();
    if (context.sliceOf(environment.space).count > 1) {
        rootWantsOutputs_ = !context.settings.ranksObserveAlike && context.settings.peers->any(outputsWanted());
        wakeUpsWanted_ = context.settings.peers->any(wakeUpsWanted_);
        peers_ = context.settings.peers;
    }
}

void CellFeed::gatherOutputs() {
    PacketWriter own;
    for (CellOutput& output : outputs_) {
        own.put(output.cell);
        own.put(output.port);
        context_.tuples.transferValue(own, output.value);
    }
    outputs_.clear();
    for (const std::string& packet : peers_->gather(own.packet)) {
        for (PacketReader reader(packet); !reader.atEnd();) {
            context_.tuples.transferValue(
                reader, outputs_.emplace_back(CellOutput{reader.take<CellIndex>(), reader.take<std::size_t>()}).value);
        }
    }
}

void CellFeed::gatherWakeUps() {
    PacketWriter own;
    own.list(woken_);
    woken_.clear();
    for (const std::string& packet : peers_->gather(own.packet)) {
        std::vector<CellIndex> cells;
        PacketReader(packet).list(cells);
        woken_.insert(woken_.end(), cells.begin(), cells.end());
    }
}

bool CellFeed::outputsWanted() const {
    return rootWantsOutputs_ || std::ranges::any_of(context_.observers, &Observer::wantsCellOutputs);
}

void CellFeed::initialValues() {
    constexpr std::size_t chunk = 4096;
    const std::size_t cells = outputsWanted() ? env_.space.shape.cellCount() : 0;
    for (CellIndex cell; cell.value < cells; ++cell.value) {
        if (peers_ != nullptr && !env_.layout.owns(cell)) {
            continue;
        }
        const rules::Slot slot = env_.layout.slotOf(cell);
        for (std::size_t port = 0; port < env_.planes.emitted.size(); ++port) {
            outputs_.push_back({cell, port, env_.planes.emitted[port][slot]});
        }
        if (outputs_.size() >= chunk && peers_ == nullptr) {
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
    if (peers_ != nullptr && outputsWanted()) {
        gatherOutputs();
    }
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

void CellFeed::woke(std::size_t index, Bits::Word cells) {
    Bits::forEachIn(index, cells, [this](rules::Slot cell) { woken_.push_back(env_.layout.cellOf(cell)); });
}

void CellFeed::flushWakeUps() {
    if (!wakeUpsWanted_) {
        return;
    }
    if (peers_ != nullptr) {
        gatherWakeUps();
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
