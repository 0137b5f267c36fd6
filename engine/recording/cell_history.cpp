#include "engine/recording/cell_history.h"

namespace tessera::recording {

CellHistory::CellHistory(const simulation::Simulation& live, const CellPort& cell)
    : live_(live),
      cell_(cell),
      missedRounds_(live.statistics().rounds),
      past_(live.movesBetweenEvents(cell.space)),
      recent_(past_) {
    follow();
    if (missedRounds_ > 0) {
        replay_ = std::make_unique<simulation::Simulation>(live.sharedModel(), live.settings());
    }
}

void CellHistory::replay() {
    if (replay_->statistics().rounds < missedRounds_ && replay_->hasRoundBy(Time::infinity())) {
        trace(*replay_, replay_->nextTime(), past_);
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

/// Follows a polynomial to just before `time`, where it may jump.
void CellHistory::trace(const simulation::Simulation& simulation, Time time, Series& series) const {
    if (!series.sloped() || series.samples().empty() || time <= series.samples().back().time + Time::fromTicks(1)) {
        return;
    }
    const Time::Ticks from = series.samples().back().time.ticks();
    const Time::Ticks length = time.ticks() - 1 - from;
    const Time::Ticks pieces = 1 + 100 * length / time.ticks();
    for (Time::Ticks piece = 1; piece <= pieces; ++piece) {
        const Time at = Time::fromTicks(from + length * piece / pieces);
        series.add(at, simulation.tuples().first(simulation.value(cell_.space, cell_.port, cell_.cell, at)));
    }
}

void CellHistory::sample(const simulation::Simulation& simulation, Series& series) const {
    series.add(simulation.now(), simulation.tuples().first(simulation.value(cell_.space, cell_.port, cell_.cell)));
}

}  // namespace tessera::recording
