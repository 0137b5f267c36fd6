#include "engine/simulation/leaps/leap_planner.h"

#include <numeric>

#include "engine/simulation/grid/plane_sums.h"
#include "engine/simulation/leaps/plain_steps.h"
#include "engine/simulation/leaps/stiffness.h"

namespace tessera::simulation {

namespace {

/// A shorter leap saves no evaluation, and a longer one gathers too much rounding.
constexpr double shortestLeap = 8;
constexpr double longestLeap = 10'000;
constexpr int fewestPlainSteps = PlainSteps::stepsOfSamples;
constexpr double growth = 3;
/// The share of the quantum by which a sleeping cell may lag.
constexpr double slackOfSleepers = 0.03;
constexpr int leastMarginOfStepping = 3;
constexpr double leastMarginShare = 1.0 / 16;

double countFrom(const LeapPlanner::Census::Counts& counts, int level) {
    return static_cast<double>(std::accumulate(counts.begin() + std::min<std::ptrdiff_t>(level, std::ssize(counts)),
                                               counts.end(), std::uint64_t{0}));
}

}  // namespace

LeapPlanner::LeapPlanner(double cost, std::size_t targets)
    : overhead_(1 + 8 * static_cast<double>(targets) / std::max(cost, static_cast<double>(targets))),
      longestMixed_(longestLeap),
      plainSteps_(fewestPlainSteps),
      marginShare_(4 * leastMarginShare),
      stiffness_(greatestStiffness),
      stagesToEstimate_(0) {}

/// An estimate that gains little is made seldom.
void LeapPlanner::setStiffness(double stiffness, Plan& plan) {
    constexpr double stagesPerEvaluation = 30;
    stiffness_ = stiffness;
    plan.stages = LegendreLeap::stagesFor(plan.steps, stiffness);
    stagesToEstimate_ = stagesPerEvaluation * iterationsOfEstimate * (1 + overhead_ / 4) * (stiffness > 1 ? 4 : 1);
}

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
        const int stages = plan.stages = LegendreLeap::stagesFor(plan.steps, stiffness_);
        plan.leaps = true;
        plan.leastRoughness = levelOf(aim / std::pow(plan.steps, 3));
        plan.marginOfAwake = 1 + static_cast<int>(marginShare_ * stages);
        plan.marginOfStepping = leastMarginOfStepping + static_cast<int>(speed_ * plan.steps);
        const double awake = countFrom(census.urges, plan.leastUrge);
        const double rough = countFrom(census.roughnesses, plan.leastRoughness);
        const double stepping = std::min(awake, rough * (1 + ringShare_ * plan.marginOfStepping));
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

/// Halfway through a leap its error of third order vanishes, so one that is somewhat too long still serves for a part.
int LeapPlanner::judge(const Plan& plan, const LegendreLeap::Errors& errors) {
    constexpr double mostAtSleepers = 0.1;
    constexpr double mostToSave = 6;
    constexpr double savedShare = 0.6;
    marginShare_ = std::clamp(marginShare_ * (errors.atRim > mostAtSleepers ? 2 : 0.8), leastMarginShare, 1.0);
    stagesToEstimate_ -= plan.stages;
    // The error at the rim grows with the square of the steps.
    const double room = std::sqrt(1 / errors.atRim);
    const double share = std::min(room, errors.within <= 1 ? 1 : errors.within <= mostToSave ? savedShare : 0);
    if (share >= savedShare) {
        return static_cast<int>(share * plan.steps);
    }
    // The stages may have been too few.
    constexpr double blownUp = 100;
    stiffness_ = errors.within > blownUp ? std::min(2 * stiffness_ + 0.1, greatestStiffness) : stiffness_;
    if (++failures_ > 1 || !std::isfinite(errors.within)) {
        longest_ = plan.steps / 2.0;
    }
    return 0;
}

void LeapPlanner::noteSteppers(const Plan& plan, double rough, double stepping) {
    ringShare_ = std::min((stepping / rough - 1) / plan.marginOfStepping, 1.0);
}

void LeapPlanner::noteEnd(const Plan& plan, double steps, bool bySteppers) {
    constexpr int longestRest = 16;
    // With this many plain steps for each evaluation of overhead, the overhead is at most 3%.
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
    // What has been learnt of fronts fades, so that margins shrink and leaps grow again when those have passed.
    if (bySteppers) {
        speed_ = std::min(1.0, std::max(1.3 * speed_, (plan.marginOfStepping - 1) / steps));
        longestMixed_ = steps;
    } else if (plan.leaps) {
        speed_ *= 0.97;
    }
    longestMixed_ = std::min(1.2 * longestMixed_, longestLeap);
    failures_ = 0;
}

void LeapPlanner::transfer(StateArchive& archive) {
    for (double* number : {&longest_, &longestMixed_, &marginShare_, &speed_, &ringShare_, &stiffness_}) {
        archive.value(*number);
        archive.require(*number >= 0 && *number <= growth * longestLeap);
    }
    for (int* number : {&plainSteps_, &rest_, &nextRest_}) {
        archive.value(*number);
        archive.require(*number >= 0 && *number <= longestLeap);
    }
    archive.value(stagesToEstimate_);
    archive.require(plainSteps_ > 0 && stiffness_ <= greatestStiffness && marginShare_ <= 1 && speed_ <= 1);
}

}  // namespace tessera::simulation
