#include "engine/simulation/leaps/leap_planner.h"

#include <numeric>

#include "engine/simulation/grid/plane_sums.h"

namespace tessera::simulation {

namespace {

double knob(const char* name, double usual) {
    const char* text = getenv(name);
    return text != nullptr ? atof(text) : usual;
}

/// A shorter leap saves no evaluation, and a longer one gathers too much rounding.
constexpr double shortestLeap = 8;
constexpr double longestLeap = 10'000;
constexpr int fewestPlainSteps = 13;
constexpr double growth = 3;
/// The share of the quantum by which a sleeping cell may lag.
const double slackOfSleepers = knob("SLACK", 0.03);
constexpr double leastMarginShare = 1.0 / 16;

double countFrom(const LeapPlanner::Census::Counts& counts, int level) {
    return static_cast<double>(
        std::accumulate(counts.begin() + std::min<int>(level, counts.size()), counts.end(), std::uint64_t{0}));
}

}  // namespace

LeapPlanner::LeapPlanner(double cost, std::size_t targets)
    : overhead_(1 + 8 * static_cast<double>(targets) / std::max(cost, static_cast<double>(targets))),
      longestMixed_(longestLeap),
      plainSteps_(fewestPlainSteps),
      marginShare_(4 * leastMarginShare) {}

/// The slack shrinks with the greatest urge, so that the cells which move most never sleep.
LeapPlanner::Plan LeapPlanner::planOf(int steps, const Census& census) const {
    int top = UINT8_MAX;
    while (top > 0 && census.urges[top] == 0) {
        --top;
    }
    const double slack = slackOfSleepers * std::min(1.0, steps * std::ldexp(1, top - levelOfOne));
    return {.steps = steps, .leastUrge = std::min(levelOf(slack / 2 / steps), top), .slack = slack};
}

LeapPlanner::Plan LeapPlanner::choose(const Census& census, double mostSteps) const {
    constexpr double leastGain = 1.15;
    constexpr double aim = 0.5;
    Plan best = planOf(plainSteps_, census);
    double leastCost = countFrom(census.urges, best.leastUrge) / leastGain;
    const double ratio = std::cbrt(2);
    for (double length = std::min({longest_, mostSteps, longestLeap}); length >= shortestLeap && rest_ == 0;
         length /= ratio) {
        Plan plan = planOf(static_cast<int>(length), census);
        const int stages = LegendreLeap::stagesFor(plan.steps);
        plan.leaps = true;
        plan.leastRoughness = levelOf(aim / std::pow(plan.steps, 3));
        plan.marginOfAwake = 1 + static_cast<int>(marginShare_ * stages);
        plan.marginOfStepping = marginOfStepping_;
        const double awake = countFrom(census.urges, plan.leastUrge);
        const double stepping =
            std::min(awake, steppersPerRoughCell_ * countFrom(census.roughnesses, plan.leastRoughness));
        const double cost = stepping + (awake - stepping) * (stages + overhead_) / plan.steps;
        // Cells that step beside a leap cost some accuracy, so a leap of all is taken unless it costs much more.
        constexpr double priceOfMixing = 1.5;
        const double price = stepping > 0 ? priceOfMixing * cost : cost;
        if ((stepping == 0 || plan.steps <= longestMixed_) && price < leastCost) {
            best = plan;
            leastCost = price;
        }
    }
    return best;
}

bool LeapPlanner::judge(const Plan& plan, const LegendreLeap::Errors& errors, bool hasSteppers) {
    constexpr double mostAtSleepers = 0.1;
    marginShare_ = std::clamp(marginShare_ * (errors.atSleepers > mostAtSleepers ? 2 : 0.8), leastMarginShare, 1.0);
    const double atRim = knob("RIM", mostAtRim);
    if (hasSteppers && errors.within <= 1) {
        // That error grows with the square of the steps.
        longestMixed_ = plan.steps * std::clamp(std::sqrt(atRim / 2 / errors.atSteppers), 0.1, 2.0);
    }
    const bool holds = errors.within <= 1 && errors.atSleepers <= 1 && errors.atSteppers <= atRim;
    if (!holds && (++failures_ > 1 || !std::isfinite(errors.within))) {
        longest_ = plan.steps / 2.0;
    }
    return holds;
}

void LeapPlanner::noteSteppers(double rough, double stepping) {
    steppersPerRoughCell_ = std::min(stepping / rough, 8.0);
}

void LeapPlanner::noteEnd(const Plan& plan, double steps, bool bySteppers) {
    constexpr int longestRest = 16;
    // With so many plain steps for each evaluation of overhead, that is at most 3%.
    constexpr double stepsPerOverhead = 32;
    const bool isWhole = steps >= plan.steps - 1;
    if (plan.leaps) {
        longest_ = isWhole ? growth * plan.steps : bySteppers ? longest_ : std::min<double>(plan.steps, 2 * steps);
        plainSteps_ = fewestPlainSteps;
        nextRest_ = 0;
    } else {
        longest_ = growth * std::min<double>(steps, fewestPlainSteps);
        plainSteps_ = std::min(2 * plainSteps_, static_cast<int>(stepsPerOverhead * overhead_));
        nextRest_ = failures_ > 0 ? std::min(2 * nextRest_ + 1, longestRest) : nextRest_;
        rest_ = failures_ > 0 ? nextRest_ / 2 : std::max(rest_ - 1, 0);
    }
    if (bySteppers) {
        marginOfStepping_ += marginOfStepping_ < 64 ? 1 + marginOfStepping_ / 4 : 0;
    }
    longestMixed_ = std::min(1.05 * longestMixed_, longestLeap);
    failures_ = 0;
}

void LeapPlanner::transfer(StateArchive& archive) {
    for (double* number : {&longest_, &longestMixed_, &marginShare_, &steppersPerRoughCell_}) {
        archive.value(*number);
        archive.require(*number >= 0 && *number <= growth * longestLeap);
    }
    for (int* number : {&plainSteps_, &marginOfStepping_, &rest_, &nextRest_}) {
        archive.value(*number);
        archive.require(*number >= 0 && *number <= longestLeap);
    }
    archive.require(plainSteps_ > 0 && marginShare_ <= 1);
}

}  // namespace tessera::simulation
