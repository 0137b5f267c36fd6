#include "engine/simulation/increments/held_increments.h"

#include "engine/base/instructions.h"
#include "engine/simulation/grid/plane_sums.h"

namespace tessera::simulation {

using rules::Slot;

namespace {

/// True if a cell's lag has reached the quantum, or its next step would change its sign. Also true for values that are
/// not finite.
bool mustEmit(double present, double lag, double rate, double quantum) {
    const bool holdsOn = std::abs(lag) < quantum && (present + lag + rate) * present >= 0;
    return !holdsOn && (lag != 0 || rate != 0);
}

/// Adds `steps` steps to the lags of up to 64 cells, and returns a bit for each cell that has to emit.
TESSERA_FOR_WIDEST_VECTORS Bits::Word takeSteps(const double* __restrict present, double* __restrict lags,
                                                const double* __restrict rates, std::size_t count, double steps,
                                                double quantum) {
    Bits::Word due = 0;
    for (std::size_t i = 0; i < count; ++i) {
        lags[i] += steps * rates[i];
        due |= Bits::Word{mustEmit(present[i], lags[i], rates[i], quantum) ? 1U : 0U} << i;
    }
    return due;
}

}  // namespace

HeldIncrements::HeldIncrements(Increments& cells)
    : cells_(cells), quantum_(cells.grid.context.settings.increments.quantum), emitted_(cells.grid.layout) {}

void HeldIncrements::disturb(const CellSet& /*cells*/) {
    isSteady_ = false;
    next_ = cells_.clock.after(1);
}

void HeldIncrements::advance(Time time, bool /*halts*/) {
    StepClock& clock = cells_.clock;
    if (time <= clock.reached) {
        return;
    }
    if (!isSteady_) {
        cells_.evaluateRates();
    }
    const double steps = clock.stepsTo(time);
    clock.reached = clock.seen = time;
    emitted_.clear();
    for (std::size_t place = 0; place < cells_.map.size(); ++place) {
        cells_.map.isPort(place) ? stepPort(place, steps) : stepVariable(place, steps);
    }
    cells_.noteChanges(emitted_);
    cells_.noteLags(cells_.moving);
    cells_.map.share(emitted_.span);
    isSteady_ = !cells_.grid.onAnyRank(!cells_.disturbed.empty() || !cells_.timed.empty());
    next_ = clock.after(isSteady_ ? stepsToOutput() : 1);
}

void HeldIncrements::stepPort(std::size_t place, double steps) {
    rules::Plane& present = cells_.map.present(place);
    rules::Plane& lags = cells_.lags[place];
    rules::Plane& rates = cells_.rates[place];
    cells_.moving.forEachRun([&](std::size_t start, std::size_t length) {
        for (std::size_t first = start; first < start + length; first += Bits::wordSize) {
            const std::size_t count = std::min(Bits::wordSize, start + length - first);
            for (Bits::Word due = takeSteps(&present[first], &lags[first], &rates[first], count, steps, quantum_);
                 due != 0; due &= due - 1) {
                const auto cell = static_cast<Slot>(first + static_cast<std::size_t>(std::countr_zero(due)));
                if (std::isfinite(present[cell])) {
                    cells_.emitLag(place, cell);
                    emitted_.add(cell);
                }
            }
        }
    });
    // The rate of a value that is not finite is the new value itself.
    cells_.revived(place).forEach([&](Slot cell) {
        lags[cell] = 0;
        cells_.emit(place, cell, std::exchange(rates[cell], 0));
        emitted_.add(cell);
    });
}

void HeldIncrements::stepVariable(std::size_t place, double steps) {
    rules::Plane& present = cells_.map.present(place);
    const bool wakes = cells_.grid.model.steps.has_value();
    const auto hasMovingPort = [this](Slot cell) {
        for (std::size_t port = 0; cells_.map.isPort(port); ++port) {
            if (cells_.rates[port][cell] != 0) {
                return true;
            }
        }
        return false;
    };
    cells_.moving.forEach([&](Slot cell) {
        const double rate = std::exchange(cells_.rates[place][cell], 0);
        if (const bool isRevived = cells_.revived(place).has(cell); rate != 0 || isRevived) {
            present[cell] = isRevived ? rate : present[cell] + steps * rate;
            // Under an ordinary rule, a cell whose ports stand still is not evaluated again.
            if (wakes || hasMovingPort(cell)) {
                emitted_.add(cell);
            }
        }
    });
}

double HeldIncrements::stepsToOutput() const {
    double least = HUGE_VAL;
    for (std::size_t place = 0; place < cells_.map.size() && cells_.map.isPort(place); ++place) {
        cells_.moving.forEach([&, &present = cells_.map.present(place)](Slot cell) {
            const double rate = cells_.rates[place][cell];
            const double lag = cells_.lags[place][cell];
            if (rate != 0) {
                least = std::min(least, (std::copysign(quantum_, rate) - lag) / rate);
                least = present[cell] * rate < 0 ? std::min(least, -(present[cell] + lag) / rate - 1) : least;
            }
        });
    }
    return std::max(1.0, std::ceil(-cells_.grid.greatestOfRanks(-least)));
}

double HeldIncrements::gainOf(std::size_t place, Slot cell, Time time) const {
    const StepClock& clock = cells_.clock;
    return isSteady_ ? clock.stepsTo(clock.lastBy(time)) * cells_.rates[place][cell] : 0;
}

void HeldIncrements::addGains(StepMap::Planes& planes, Time time) const {
    const double steps = cells_.clock.stepsTo(cells_.clock.lastBy(time));
    for (std::size_t place = 0; isSteady_ && place < planes.size(); ++place) {
        cells_.moving.forEachRun([&](std::size_t first, std::size_t count) {
            addMultiple(&planes[place][first], steps, &cells_.rates[place][first], count);
        });
    }
}

void HeldIncrements::transfer(StateArchive& archive) {
    archive.flag(isSteady_);
    archive.value(next_);
    archive.require(next_ > cells_.clock.reached);
}

}  // namespace tessera::simulation
