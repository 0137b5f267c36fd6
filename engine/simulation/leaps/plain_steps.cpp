#include "engine/simulation/leaps/plain_steps.h"

#include "engine/simulation/grid/plane_sums.h"

namespace tessera::simulation {

using rules::Slot;

PlainSteps::PlainSteps(Increments& cells, const LegendreLeap& leap, const CellSet& leaping)
    : cells_(cells),
      leap_(leap),
      leaping_(leaping),
      next_(cells),
      joining_(cells.grid.layout),
      stepping_(cells.grid.layout),
      evaluated_(cells.grid.layout),
      scratch_(cells.grid.layout),
      rim_(cells.map.size()),
      edge_(cells.map.size()),
      sampled_(cells.grid.layout),
      differences_(cells.map.blankPlanes()) {}

void PlainSteps::join(const CellSet& cells) {
    (joining_ |= cells) -= stepping_;
    isGrowing_ = cells_.grid.onAnyRank(!joining_.empty());
    isUnderWay_ = isUnderWay_ || isGrowing_;
}

/// A cell that joins emits all that it has gained so far.
void PlainSteps::admit(double at) {
    const LegendreLeap::Weights weights = leap_.weightsAt(at);
    for (std::size_t place = 0; at > 0 && place < cells_.map.size(); ++place) {
        joining_.forEach([&](Slot cell) {
            cells_.lags[place][cell] +=
                leap_.covered().has(cell) ? leap_.gainOf(place, cell, weights) : at * cells_.rates[place][cell];
        });
    }
    cells_.emitLags(joining_);
    cells_.map.share(joining_.span);
    stepping_ |= joining_;
    cells_.map.addDependents(joining_);
    evaluated_ |= joining_;
    joining_.clear();
    listEdges();
}

void PlainSteps::listEdges() {
    std::ranges::for_each(rim_, &std::vector<RimValue>::clear);
    std::ranges::for_each(edge_, &std::vector<EdgeValue>::clear);
    (scratch_.become(evaluated_) -= stepping_).forEach([this](Slot cell) {
        for (std::size_t place = 0; place < rim_.size(); ++place) {
            rim_[place].push_back({cells_.rates[place][cell], leap_.bendOf(place, cell), cell, leaping_.has(cell)});
        }
    });
    if (!leap_.covered().empty()) {
        (scratch_.become(stepping_) &= leap_.covered()).forEach([this](Slot cell) {
            for (std::size_t place = 0; place < edge_.size(); ++place) {
                edge_[place].push_back({cells_.rates[place][cell], leap_.stagesOf(place, cell), cell});
            }
        });
    }
}

double PlainSteps::holdRim(std::size_t place, double share, double to, double slack) {
    const rules::Plane& present = cells_.map.present(place);
    rules::Plane& next = next_.planes[place];
    rules::Plane& lags = cells_.lags[place];
    Bits& changed = cells_.map.changed(place);
    const double curve = to * (to - 1) / 2;
    double strayed = 0;
    for (const auto& [rate, bend, cell, leaps] : rim_[place]) {
        const double increment = changed.take(cell) ? std::exchange(next[cell], present[cell]) - present[cell] : 0;
        const bool isFinite = std::isfinite(increment);
        const double lag = isFinite ? lags[cell] += share * (increment - rate) : 0;
        if (isFinite && leaps) {
            strayed = std::max(strayed, std::abs(lag - curve * bend));
        } else if (!isFinite || std::abs(lag + to * rate) > slack) {
            joining_.add(cell);
        }
    }
    return strayed;
}

double PlainSteps::take(double from, double to, std::span<const double> quanta, double slack) {
    StepMap& map = cells_.map;
    if (std::exchange(isGrowing_, false)) {
        admit(from);
    }
    // The pass writes the stepping cells anew.
    next_.stale -= stepping_;
    next_.update();
    map.setTime(cells_.clock.seen, cells_.clock.length);
    map.apply(evaluated_, next_.planes, {MapJob::Kind::Step}, true);
    const double share = to - from;
    const LegendreLeap::Weights before = leap_.weightsAt(from);
    const LegendreLeap::Weights after = leap_.weightsAt(to);
    double strayed = 0;
    for (std::size_t place = 0; place < map.size(); ++place) {
        const rules::Plane& present = map.present(place);
        rules::Plane& next = next_.planes[place];
        Bits& changed = map.changed(place);
        strayed = std::max(strayed, holdRim(place, share, to, slack * quanta[place]) / quanta[place]);
        if (std::abs(share - 1) > 1e-9) {
            changed.forEach(stepping_.span, [&](Slot cell) {
                const double increment = next[cell] - present[cell];
                next[cell] = std::isfinite(increment) ? present[cell] + share * increment : next[cell];
            });
        }
        for (const auto& [rate, stages, cell] : edge_[place]) {
            next[cell] += (after.first - before.first) * stages.first + (after.second - before.second) * stages.second -
                          share * rate;
            isSameValue(next[cell], present[cell]) ? changed.remove(cell) : changed.add(cell);
        }
        emit(place);
    }
    map.swapIn(next_.planes, stepping_.span);
    isGrowing_ = cells_.grid.onAnyRank(!joining_.empty());
    return cells_.grid.greatestOfRanks(strayed);
}

void PlainSteps::emit(std::size_t place) {
    CellGrid& grid = cells_.grid;
    Bits& changed = cells_.map.changed(place);
    if (cells_.map.isPort(place)) {
        const rules::Plane& next = next_.planes[place];
        grid.context.statistics.outputs += changed.count(stepping_.span);
        if (grid.feed.outputsWanted()) {
            changed.forEach(stepping_.span,
                            [&](Slot cell) { grid.feed.add(cell, cells_.map.step.targets[place], next[cell]); });
        }
        if (grid.context.settings.measureActivity) {
            changed.forEach(stepping_.span, [&, &present = cells_.map.present(place)](Slot cell) {
                grid.context.statistics.activity += variation(present[cell], next[cell]);
            });
        }
    }
    changed.clear(stepping_.span);
}

void PlainSteps::sample(int left, std::span<const double> quanta, unsigned char* roughness) {
    constexpr std::array<double, 4> weights{-1, 3, -3, 1};
    // A leap of h steps is off by about h³ / 18 times the third derivative.
    const double perDifference = 1 / (18 * std::pow(sampleSpacing, 3));
    if (left >= stepsOfSamples || left % sampleSpacing != 0) {
        return;
    }
    const int number = 3 - left / sampleSpacing;
    if (number == 0) {
        sampled_.become(stepping_);
    }
    for (std::size_t place = 0; place < cells_.map.size(); ++place) {
        sampled_.forEachRun([&](std::size_t first, std::size_t count) {
            double* differences = &differences_[place][first];
            const double* present = &cells_.map.present(place)[first];
            std::fill_n(differences, number == 0 ? count : 0, 0);
            addMultiple(differences, weights[number], present, count);
            if (number + 1 == std::ssize(weights)) {
                // A value that stays `?` is not rough.
                std::replace_if(differences, differences + count, [](double each) { return std::isnan(each); }, 0);
                std::fill_n(roughness + first, place == 0 ? count : 0, 0);
                raiseLevels(roughness + first, perDifference / quanta[place], differences, count);
            }
        });
    }
}

void PlainSteps::clear() {
    for (CellSet* set : {&joining_, &stepping_, &evaluated_, &sampled_}) {
        set->clear();
    }
    isUnderWay_ = isGrowing_ = false;
    listEdges();
}

void PlainSteps::transfer(StateArchive& archive) {
    for (CellSet* set : {&joining_, &stepping_, &evaluated_, &sampled_}) {
        set->transfer(archive, cells_.grid.topology.cells());
    }
    for (rules::Plane& plane : differences_) {
        sampled_.forEach([&](Slot cell) { archive.value(plane[cell]); });
    }
    archive.flag(isUnderWay_);
    archive.flag(isGrowing_);
    listEdges();
}

}  // namespace tessera::simulation
