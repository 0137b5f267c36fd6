#include "engine/simulation/leaps/leaps.h"

#include <cstring>

#include <fmt/format.h>

#include "engine/simulation/grid/plane_sums.h"
#include "engine/simulation/lockstep/step_times.h"

namespace tessera::simulation {

using rules::Slot;

namespace {

constexpr double mostShareOfSize = 0.05;

/// The cells in `among` whose levels are at least `least`.
CellSet cellsFrom(int least, const LargeArray<unsigned char>& levels, const CellSet& among) {
    CellSet found = among;
    among.bits.forEachWord(among.span, [&](std::size_t index, Bits::Word word) {
        found.bits.words[index] = word & levelsFrom(least, &levels[index * Bits::wordSize]);
    });
    found.span = found.bits.trimmed(found.span);
    return found;
}

/// Neighbours mostly have the same level, so eight are counted at once where they can be.
void countLevels(const unsigned char* levels, std::size_t count, LeapPlanner::Census::Counts& counts) {
    constexpr std::uint64_t ones = 0x0101010101010101;
    std::size_t i = 0;
    for (std::uint64_t eight = 0; i + sizeof eight <= count; i += sizeof eight) {
        std::memcpy(&eight, levels + i, sizeof eight);
        if (eight == levels[i] * ones) {
            counts[levels[i]] += sizeof eight;
        } else {
            std::for_each_n(levels + i, sizeof eight, [&](unsigned char level) { ++counts[level]; });
        }
    }
    std::for_each(levels + i, levels + count, [&](unsigned char level) { ++counts[level]; });
}

bool hasFollowedMeasure(const CellGrid& grid) {
    return std::ranges::any_of(grid.context.model.measures.quantities, [&](const model::Quantity& quantity) {
        return quantity.isFollowed && quantity.readsState && &grid.context.model.spaces[quantity.space] == &grid.model;
    });
}

}  // namespace

Leaps::Leaps(Increments& cells, SharedTerms& shared)
    : cells_(cells),
      shared_(shared),
      planner_(cells.map.step.cost, cells.map.size()),
      leap_(cells),
      leaping_(cells.grid.layout),
      plain_(cells, leap_, leaping_),
      sizes_(cells.map.size()),
      quanta_(cells.map.size()),
      urges_(leaping_.bits.words.size() * Bits::wordSize),
      roughnesses_(urges_.size()),
      isMeasured_(hasFollowedMeasure(cells.grid)) {}

Time Leaps::nextTime() const {
    const bool skips = phase_ == Phase::Within && !plain_.isUnderWay();
    return phase_ == Phase::Still
               ? Time::infinity()
               : cells_.clock.after(skips ? std::min<double>(spacing_, plan_.steps - wholeSteps_) : 1);
}

void Leaps::disturb(const CellSet& cells) {
    if (phase_ == Phase::Within) {
        plain_.join(cells);
    } else {
        phase_ = Phase::Between;
    }
}

void Leaps::advance(Time time, bool halts) {
    StepClock& clock = cells_.clock;
    if (phase_ == Phase::Between && time > clock.reached) {
        begin();
    }
    if (phase_ == Phase::Within && time > clock.reached) {
        const double to = place_ + clock.stepsTo(time);
        const double atRim = plain_.isUnderWay() ? plain_.take(place_, to, quanta_, plan_.slack) : 0;
        const int steps = static_cast<int>(((time - clock.phase).ticks() / clock.length.ticks()) -
                                           ((clock.reached - clock.phase).ticks() / clock.length.ticks()));
        wholeSteps_ += steps;
        place_ = to;
        clock.reached = clock.seen = time;
        if (steps > 0 && plan_.steps >= PlainSteps::stepsOfSamples) {
            plain_.sample(plan_.steps - wholeSteps_, quanta_, roughnesses_.data());
        }
        // A rim that strays slowly leaves time for the samples. One that a front has reached does not.
        if (atRim > LeapPlanner::mostAtRim && plan_.steps - wholeSteps_ > PlainSteps::stepsOfSamples) {
            planner_.noteStraying(plan_.steps = wholeSteps_ + PlainSteps::stepsOfSamples);
        }
        if (wholeSteps_ >= plan_.steps || atRim > LeapPlanner::cutAtRim) {
            end(wholeSteps_ < plan_.steps);
        }
    }
    if (time > clock.reached) {
        clock.reached = clock.seen = time;
    }
    if (halts && phase_ == Phase::Within && plan_.leaps) {
        end(false);
    }
}

bool Leaps::survey() {
    const StepMap& map = cells_.map;
    const CellGrid& grid = cells_.grid;
    const double quantum = grid.context.settings.increments.quantum;
    bool moves = grid.model.steps && grid.onAnyRank(!cells_.timed.empty());
    double sizeOfPorts = 0;
    for (std::size_t place = 0; place < map.size(); ++place) {
        double fastest = 0;
        double size = 0;
        cells_.moving.forEachRun([&](std::size_t first, std::size_t count) {
            size = largestFinite(&map.present(place)[first], count, size);
            fastest = largestFinite(&cells_.rates[place][first], count, fastest);
        });
        fastest = grid.greatestOfRanks(fastest);
        size = std::max(fastest, grid.greatestOfRanks(size));
        sizes_[place] = std::max(sizes_[place], size);
        sizeOfPorts = map.isPort(place) ? std::max(sizeOfPorts, sizes_[place]) : sizeOfPorts;
        // The quantum is for the ports. A variable gets the same share of its own size.
        quanta_[place] = map.isPort(place) || sizeOfPorts == 0 || sizes_[place] == 0
                             ? quantum
                             : quantum * sizes_[place] / sizeOfPorts;
        // Values that have shrunk far below the quantum must not be left to its noise.
        quanta_[place] = size > 0 ? std::min(quanta_[place], mostShareOfSize * size) : quanta_[place];
        // An ordinary rule takes a change within the tolerance for none, and leaps never get rid of rounding.
        const double rounding = 8 * std::numeric_limits<double>::epsilon() * sizes_[place];
        moves =
            moves ||
            fastest > std::max(rounding, grid.model.steps ? 0 : grid.model.changeTolerance(grid.environment.tolerance));
        cells_.moving.forEachRun([&](std::size_t first, std::size_t count) {
            std::fill_n(&urges_[first], place == 0 ? count : 0, 0);
            raiseLevels(&urges_[first], 1 / quanta_[place], &cells_.rates[place][first], count);
        });
    }
    return moves;
}

LeapPlanner::Census Leaps::census(const CellSet& cells) const {
    LeapPlanner::Census census;
    cells_.moving.forEachRun(
        [&](std::size_t first, std::size_t count) { countLevels(&urges_[first], count, census.urges); });
    cells.forEachRun(
        [&](std::size_t first, std::size_t count) { countLevels(&roughnesses_[first], count, census.roughnesses); });
    return cells_.grid.overRanks(census, [](LeapPlanner::Census all, const LeapPlanner::Census& other) {
        std::ranges::transform(all.urges, other.urges, all.urges.begin(), std::plus<>());
        std::ranges::transform(all.roughnesses, other.roughnesses, all.roughnesses.begin(), std::plus<>());
        return all;
    });
}

void Leaps::begin() {
    const StepClock& clock = cells_.clock;
    const CellGrid& grid = cells_.grid;
    cells_.evaluateRates();
    const bool moves = survey();
    // A value that is not finite has no increment, so a change to or from one takes a plain step of its own.
    CellSet jumping = cellsFrom(UINT8_MAX, urges_, cells_.moving);
    for (std::size_t place = 0; place < cells_.map.size(); ++place) {
        jumping |= cells_.revived(place);
    }
    const bool jumps = grid.onAnyRank(!jumping.empty() || cells_.map.hasFault());
    if (!moves && !jumps) {
        phase_ = Phase::Still;
        return;
    }
    phase_ = Phase::Within;
    place_ = wholeSteps_ = 0;
    const double reach = shared_.readTimeFreely() ? LegendreLeap::reach : 1;
    double mostSteps =
        jumps ? 0 : std::ceil(clock.stepsTo(nextRowAfter(clock.seen, grid.model)) / reach) - (reach > 1 ? 1 : 0);
    // The cells whose roughness counts.
    CellSet known = cells_.moving;
    for (LeapPlanner::Census counted = census(known);;) {
        plan_ = planner_.choose(counted, mostSteps);
        const Time jump = shared_.nextJump(clock, clock.after(std::ceil(plan_.steps * (plan_.leaps ? reach : 1)) - 1));
        if (plan_.leaps && !jump.isInfinite()) {
            mostSteps = std::min<double>(plan_.steps - 1, std::floor(std::ceil(clock.stepsTo(jump)) / reach));
        } else if (!plan_.leaps) {
            leap_.forget();
            leaping_.clear();
            jumping |= cellsFrom(plan_.leastUrge, urges_, cells_.moving);
            plain_.join(shared_.readTimeFreely() || !jump.isInfinite() ? jumping |= cells_.timed : jumping);
            break;
        } else if (tryPlan(known)) {
            break;
        } else {
            counted = census(known);
        }
    }
    spacing_ = plan_.leaps ? spacingOfInstants() : 1;
}

bool Leaps::tryPlan(CellSet& known) {
    StepMap& map = cells_.map;
    const CellGrid& grid = cells_.grid;
    leaping_ = cellsFrom(plan_.leastUrge, urges_, cells_.moving);
    CellSet stepping = cellsFrom(plan_.leastRoughness, roughnesses_, known);
    const auto total = [&](const CellSet& cells) {
        return static_cast<double>(grid.overRanks(cells.count(), std::plus<>()));
    };
    const double rough = total(stepping);
    if (rough > 0) {
        map.widen(stepping, plan_.marginOfStepping);
        planner_.noteSteppers(plan_, rough, total(stepping));
    }
    leaping_ |= stepping;
    if (shared_.readTimeFreely()) {
        leaping_ |= cells_.timed;
    }
    map.widen(leaping_, plan_.marginOfAwake);
    leaping_ -= stepping;
    if (planner_.wantsStiffness()) {
        planner_.setStiffness(leap_.findStiffness(leaping_, quanta_), plan_);
    }
    const LegendreLeap::Errors errors =
        leap_.compute(leaping_, stepping, cells_.clock.stepsTo(cells_.clock.after(plan_.steps)), plan_.stages, quanta_,
                      shared_.readTimeFreely(), roughnesses_.data());
    plan_.steps = planner_.judge(plan_, errors);
    if (plan_.steps == 0) {
        known |= leaping_;
        return false;
    }
    plain_.join(stepping);
    return true;
}

/// Another model sees a linked cell whenever that has moved by the slack of a sleeper. A measure that the run follows
/// costs a pass over the cells each time, so it sees a leap of h steps √h times.
double Leaps::spacingOfInstants() const {
    const CellGrid& grid = cells_.grid;
    if (isMeasured_) {
        return std::ceil(std::sqrt(plan_.steps));
    }
    double fastest = 0;
    for (std::size_t place = 0; place < cells_.map.size() && cells_.map.isPort(place); ++place) {
        for (const Slot cell : grid.links.carriedOn(cells_.map.step.targets[place])) {
            const double mean = gainOf(place, cell, cells_.clock.after(plan_.steps)) / plan_.steps;
            fastest = std::max(
                {fastest, std::abs(mean) / quanta_[place], std::abs(cells_.rates[place][cell]) / quanta_[place]});
        }
    }
    return std::clamp(std::floor(plan_.slack / grid.greatestOfRanks(fastest)), 1.0, static_cast<double>(plan_.steps));
}

void Leaps::end(bool bySteppers) {
    CellSet changing(cells_.grid.layout);
    addChanging(changing);
    addGains(cells_.lags, cells_.clock.reached);
    if (bySteppers) {
        // There was no time to sample the stepping cells, and the rough region has moved.
        plain_.evaluated().forEachRun([this](std::size_t first, std::size_t count) {
            std::fill_n(&roughnesses_[first], count, plan_.leastRoughness);
        });
    }
    CellSet emitting = leaping_ | plain_.stepping();
    const CellSet sleeping = changing - emitting;
    sleeping.forEachRun([&](std::size_t first, std::size_t count) {
        std::fill_n(&roughnesses_[first], count, 0);
        std::fill_n(&urges_[first], count, 0);
        for (std::size_t place = 0; place < cells_.map.size(); ++place) {
            raiseLevels(&urges_[first], 1 / quanta_[place], &cells_.lags[place][first], count);
        }
    });
    emitting |= cellsFrom(levelOf(plan_.slack / 2), urges_, sleeping);
    cells_.emitLags(emitting);
    cells_.map.share(emitting.span);
    cells_.noteLags(sleeping);
    planner_.noteEnd(plan_, place_, bySteppers);
    (plan_.leaps ? leaptSteps_ : plainSteps_) += place_;
    plain_.clear();
    leap_.forget();
    leaping_.clear();
    phase_ = Phase::Between;
}

double Leaps::gainOf(std::size_t place, Slot cell, Time time) const {
    if (phase_ != Phase::Within || plain_.stepping().has(cell)) {
        return 0;
    }
    return leap_.covered().has(cell) ? leap_.gainOf(place, cell, leap_.weightsAt(placeOf(time)))
                                     : placeOf(time) * cells_.rates[place][cell];
}

void Leaps::addGains(StepMap::Planes& planes, Time time) const {
    if (phase_ != Phase::Within) {
        return;
    }
    const double steps = placeOf(time);
    if (!leap_.covered().empty()) {
        leap_.addGains(planes, leap_.covered() - plain_.stepping(), leap_.weightsAt(steps));
    }
    (cells_.moving - leap_.covered() - plain_.stepping()).forEachRun([&](std::size_t first, std::size_t count) {
        for (std::size_t place = 0; place < planes.size(); ++place) {
            addMultiple(&planes[place][first], steps, &cells_.rates[place][first], count);
        }
    });
}

void Leaps::addChanging(CellSet& cells) const {
    if (phase_ == Phase::Within) {
        ((cells |= cells_.moving) |= leap_.covered()) |= plain_.evaluated();
    }
}

std::string Leaps::closingRemark() const {
    // Any run begins with plain steps.
    constexpr double fewestSteps = 100;
    const double plain = plainSteps_ + (phase_ == Phase::Within && !plan_.leaps ? place_ : 0);
    if (plain < fewestSteps || plain < 4 * leaptSteps_) {
        return {};
    }
    return fmt::format(
        "[{}] took {:.0f}% of its steps plainly, so only its sleeping cells saved time: its values change too swiftly "
        "for a leap "
        "with this quantum, or inputs, rows or measures disturb it too often",
        cells_.grid.model.name, std::floor(100 * plain / (plain + leaptSteps_)));
}

void Leaps::transfer(StateArchive& archive) {
    planner_.transfer(archive);
    leap_.transfer(archive);
    leaping_.transfer(archive, leap_.covered().bits);
    plain_.transfer(archive);
    archive.array(sizes_);
    archive.array(quanta_);
    archive.array(roughnesses_);
    archive.value(phase_);
    archive.value(plan_.steps);
    archive.flag(plan_.leaps);
    archive.value(plan_.leastRoughness);
    archive.value(wholeSteps_);
    for (double* number : {&plan_.slack, &place_, &spacing_, &leaptSteps_, &plainSteps_}) {
        archive.value(*number);
    }
    archive.require(phase_ <= Phase::Within && spacing_ >= 1 && wholeSteps_ >= 0 &&
                    (phase_ != Phase::Within || wholeSteps_ < plan_.steps));
}

}  // namespace tessera::simulation
