#include "engine/recording/cell_history.h"

namespace tessera::recording {

CellHistory::CellHistory(const simulation::Simulation& live, const CellPort& cell)
    : live_(live), cell_(cell), missedRounds_(live.statistics().rounds) {
    follow();
    if (missedRounds_ > 0) {
        replay_ = std::make_unique<simulation::Simulation>(live.sharedModel(), live.settings());
    }
}

void CellHistory::replay() {
    if (replay_->statistics().rounds < missedRounds_ && replay_->hasRoundBy(Time::infinity())) {
        replay_->step();
        sample(*replay_, past_);
        return;
    }
    for (const Sample& sample : recent_.samples()) {
        past_.add(sample.time, sample.value);
    }
    recent_ = std::move(past_);
    replay_.reset();
}

void CellHistory::sample(const simulation::Simulation& simulation, Series& series) const {
    series.add(simulation.now(), simulation.tuples().first(simulation.value(cell_.space, cell_.port, cell_.cell)));
}

}  // namespace tessera::recording
