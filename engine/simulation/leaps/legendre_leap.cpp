#include "engine/simulation/leaps/legendre_leap.h"

#include "engine/base/instructions.h"
#include "engine/simulation/grid/plane_sums.h"
#include "engine/simulation/leaps/stiffness.h"

namespace tessera::simulation {

using rules::Slot;

namespace {

/// A value that is `?` from first to last has gained nothing.
double difference(double after, double before) {
    return std::isnan(before) && std::isnan(after) ? 0 : after - before;
}

/// Turns the middle and the last stage into differences from `start`, and the late one into the error. Gives the
/// largest error, which is NaN if any is.
TESSERA_FOR_WIDEST_VECTORS double findErrors(const double* __restrict start, double* __restrict middle,
                                             double* __restrict late, double* __restrict last, std::size_t count,
                                             std::array<double, 3> weights) {
    std::int64_t largest = 0;
    for (std::size_t i = 0; i < count; ++i) {
        middle[i] = difference(middle[i], start[i]);
        last[i] = difference(last[i], start[i]);
        late[i] = std::abs(weights[0] * middle[i] + weights[1] * difference(late[i], start[i]) + weights[2] * last[i]);
        largest = std::max(largest, std::bit_cast<std::int64_t>(late[i]));
    }
    return std::bit_cast<double>(largest);
}

double worseOf(double error, double other) {
    return std::isnan(other) ? HUGE_VAL : std::max(error, other);
}

}  // namespace

LegendreLeap::LegendreLeap(Increments& cells)
    : cells_(cells),
      covered_(cells.grid.layout),
      last_(cells),
      middle_(cells.map.blankPlanes()),
      other_(cells),
      late_(cells.map.blankPlanes()),
      bent_(cells.grid.layout),
      bends_(cells.map.blankPlanes()) {}

int LegendreLeap::stagesFor(double steps, double stiffness) {
    constexpr int fewest = 5;
    return std::max(fewest, static_cast<int>(std::ceil((std::sqrt(9 + 8 * stiffness * (steps - 1)) - 1) / 2)));
}

double LegendreLeap::findStiffness(const CellSet& leaping, std::span<const double> quanta) {
    return estimateStiffness(cells_, leaping, other_, late_, quanta);
}

LegendreLeap::Weights LegendreLeap::weightsAt(double steps) const {
    const int middle = middleStage();
    const double curve = steps * (steps - 1) / 2;
    const double determinant = timeOf(stages_) * curveOf(middle) - timeOf(middle) * curveOf(stages_);
    return {(steps * curveOf(middle) - curve * timeOf(middle)) / determinant,
            (curve * timeOf(stages_) - steps * curveOf(stages_)) / determinant};
}

LegendreLeap::Errors LegendreLeap::compute(const CellSet& leaping, const CellSet& stepping, double steps, int stages,
                                           std::span<const double> quanta, bool followsTime, unsigned char* roughness) {
    StepMap& map = cells_.map;
    stages_ = stages;
    width_ = 4 * (steps - 1) / ((stages_ - 1) * (stages_ + 2));
    map.addDependents(covered_.become(leaping));
    last_.update();
    other_.update();
    const CellSet guides = covered_ & stepping;
    bent_.clear();
    if (cells_.grid.onAnyRank(!guides.empty())) {
        findBends(guides, steps);
    }
    rim_.clear();
    ((covered_ |= bent_) - leaping).forEach([this](Slot cell) { rim_.push_back(cell); });
    takeStages(leaping, guides, followsTime);
    const bool hasFailed = map.takeTrouble();
    // The stages have left their own limits, which the cells beyond the rim would read.
    map.setTime(cells_.clock.seen, cells_.clock.length);
    map.limit(covered_);
    Errors errors = finish(leaping, stepping, steps, quanta, roughness);
    errors.within = hasFailed ? HUGE_VAL : errors.within;
    return cells_.grid.overRanks(errors, [](const Errors& a, const Errors& b) {
        return Errors{std::max(a.within, b.within), std::max(a.atRim, b.atRim)};
    });
}

void LegendreLeap::findBends(const CellSet& guides, double steps) {
    StepMap& map = cells_.map;
    map.addDependents(bent_ |= guides);
    const auto moveGuides = [&](double by) {
        for (std::size_t place = 0; place < map.size() && map.isPort(place); ++place) {
            guides.forEach([&](Slot cell) {
                other_.planes[place][cell] = map.present(place)[cell] + by * cells_.rates[place][cell];
            });
        }
    };
    moveGuides(steps);
    map.swapIn(other_.planes, guides.span);
    map.apply(bent_, bends_, {MapJob::Kind::Increment}, false);
    map.swapIn(other_.planes, {});
    moveGuides(0);
    for (std::size_t place = 0; place < map.size(); ++place) {
        map.changed(place).clear(bent_.span);
        bent_.forEach(
            [&](Slot cell) { bends_[place][cell] = (bends_[place][cell] - cells_.rates[place][cell]) / steps; });
    }
}

void LegendreLeap::takeStages(const CellSet& leaping, const CellSet& guides, bool followsTime) {
    StepMap& map = cells_.map;
    const StepClock& clock = cells_.clock;
    last_.stale |= covered_;
    other_.stale |= covered_;
    rimValues_.clear();
    for (std::size_t place = 0; place < map.size(); ++place) {
        const rules::Plane& rates = cells_.rates[place];
        leaping.forEachRun([&](std::size_t first, std::size_t count) {
            addMultiple(&last_.planes[place][first], width_, &rates[first], count);
        });
        for (const Slot cell : rim_) {
            const double slope = map.isPort(place) && guides.has(cell) ? rates[cell] : 0;
            rimValues_.push_back({.present = width_ * rates[cell], .slope = slope});
            last_.planes[place][cell] += width_ * slope;
        }
    }
    // The emitted values wait in `last_`, and trade places with the last stage in the end.
    map.swapIn(last_.planes, covered_.span);
    for (int stage = 2; stage <= stages_; ++stage) {
        if (followsTime) {
            map.setTime(clock.seen + Time::fromMilliseconds(timeOf(stage - 1) * clock.length.milliseconds()),
                        clock.length);
        }
        const double carry = (stage - 1.0) / stage;
        map.apply(covered_, other_.planes, {MapJob::Kind::Stage, width_ * (1 + carry), carry}, false);
        holdRim(stage);
        map.swapIn(other_.planes, covered_.span);
        if (stage == middleStage() || stage == lateStage()) {
            for (RimValue& value : rimValues_) {
                (stage == middleStage() ? value.middle : value.late) = value.present;
            }
        }
        for (std::size_t place = 0; (stage == middleStage() || stage == lateStage()) && place < map.size(); ++place) {
            leaping.forEachRun(
                [&, &copy = (stage == middleStage() ? middle_ : late_)[place]](std::size_t first, std::size_t count) {
                    std::copy_n(&map.present(place)[first], count, &copy[first]);
                });
        }
    }
    map.swapIn(last_.planes, {});
}

/// The pass has run the recurrence on the value that a cell at the rim shows. This recovers the stage's own term from
/// that, and puts the shown value back.
void LegendreLeap::holdRim(int stage) {
    const double carry = (stage - 1.0) / stage;
    const double carried = timeOf(stage - 1) + carry * (timeOf(stage - 1) - timeOf(stage - 2));
    for (std::size_t place = 0, i = 0; place < cells_.map.size(); ++place) {
        const rules::Plane& emitted = last_.planes[place];
        for (const Slot cell : rim_) {
            RimValue& value = rimValues_[i++];
            const double passed =
                std::exchange(other_.planes[place][cell], emitted[cell] + timeOf(stage) * value.slope);
            const double term = difference(passed, emitted[cell]) - carried * value.slope;
            value.before = std::exchange(value.present, value.present + term + carry * (value.present - value.before));
        }
    }
}

LegendreLeap::Errors LegendreLeap::finish(const CellSet& leaping, const CellSet& stepping, double steps,
                                          std::span<const double> quanta, unsigned char* roughness) {
    // The mean rate up to a stage is a parabola in the stage's time, whose curvature gives the term of third order.
    const std::array times{timeOf(middleStage()), timeOf(lateStage()), timeOf(stages_)};
    const double cube = steps * steps * steps;
    std::array<double, 3> weights{};
    for (std::size_t i = 0; i < times.size(); ++i) {
        weights[i] = 2 * cube / (times[i] * (times[i] - times[(i + 1) % 3]) * (times[i] - times[(i + 2) % 3]));
    }
    const Weights atEnd = weightsAt(steps);
    Errors errors;
    for (std::size_t place = 0, i = 0; place < cells_.map.size(); ++place) {
        rules::Plane& last = last_.planes[place];
        leaping.forEachRun([&](std::size_t first, std::size_t count) {
            const double largest = findErrors(&cells_.map.present(place)[first], &middle_[place][first],
                                              &late_[place][first], &last[first], count, weights);
            errors.within = worseOf(errors.within, largest / quanta[place]);
            std::fill_n(roughness + first, place == 0 ? count : 0, 0);
            raiseLevels(roughness + first, 1 / (quanta[place] * cube), &late_[place][first], count);
        });
        for (const Slot cell : rim_) {
            const RimValue& value = rimValues_[i++];
            last[cell] = value.present;
            middle_[place][cell] = value.middle;
            if (!stepping.has(cell)) {
                errors.atRim =
                    worseOf(errors.atRim,
                            std::abs(gainOf(place, cell, atEnd) - steps * cells_.rates[place][cell]) / quanta[place]);
            } else {
                const double error = weights[0] * value.middle + weights[1] * value.late + weights[2] * value.present;
                // Only a share of this error reaches the leaping cells, each of which has other neighbours too.
                constexpr double passedOn = 0.25;
                errors.within = worseOf(errors.within, passedOn * std::abs(error) / quanta[place]);
            }
        }
        bent_.forEach([&](Slot cell) {
            last[cell] -= curveOf(stages_) * bends_[place][cell];
            middle_[place][cell] -= curveOf(middleStage()) * bends_[place][cell];
        });
    }
    return errors;
}

void LegendreLeap::addGains(StepMap::Planes& planes, const CellSet& cells, Weights weights) const {
    for (std::size_t place = 0; place < planes.size(); ++place) {
        cells.forEachRun([&](std::size_t first, std::size_t count) {
            addMultiples(&planes[place][first], weights.first, &last_.planes[place][first], weights.second,
                         &middle_[place][first], count);
        });
    }
}

void LegendreLeap::transfer(StateArchive& archive) {
    covered_.transfer(archive, cells_.grid.topology.cells());
    bent_.transfer(archive, covered_.bits);
    archive.value(stages_);
    archive.value(width_);
    archive.require(stages_ >= 0 && stages_ < 1 << 14);
    if (archive.loading() && !covered_.empty()) {
        last_.update();
        last_.stale |= covered_;
    }
    for (std::size_t place = 0; place < cells_.map.size(); ++place) {
        covered_.forEach([&](Slot cell) {
            archive.value(last_.planes[place][cell]);
            archive.value(middle_[place][cell]);
        });
        bent_.forEach([&](Slot cell) { archive.value(bends_[place][cell]); });
    }
}

}  // namespace tessera::simulation
