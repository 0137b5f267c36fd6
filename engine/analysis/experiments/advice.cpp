#include "engine/analysis/experiments/advice.h"

#include <atomic>
#include <mutex>

#include "engine/analysis/experiments/methods.h"
#include "engine/analysis/experiments/sampled_reference.h"
#include "engine/base/setting_values.h"
#include "engine/base/system/stop_check.h"
#include "engine/base/text.h"
#include "engine/recording/saved/replay.h"

namespace tessera::analysis {

using simulation::RunFlags;

namespace {

constexpr double leastTimedSeconds = 0.05;
constexpr double noiseOfTime = 0.15;

/// Carries out one search.
class Adviser {
public:
    Adviser(const SampledReference& reference, const Budget& budget, const std::function<bool(std::size_t)>& goOn)
        : reference_(reference), budget_(budget), goOn_(goOn) {}

    /// Finds the run with the largest quantum that keeps the budget to the end. Gives up once the method's runs cost
    /// too much to be the best.
    std::optional<Trial> search(const Method& method) {
        // With quanta below these bounds, a run costs as much as its reference.
        const double least =
            std::max(reference_.range() * 1e-7, 2 * reference_.trial().flags.spec().settings.quantum.size);
        const int bottom = reference_.isWhole() ? 0 : rungNear(least);
        Time stop = reference_.shortStop();
        for (int rung = std::max(rungNear(method.largestFor(reference_.range())), bottom); rung >= bottom;) {
            bool isTooCostly = false;
            Trial trial = attempt(method.at(quantumOfRung(rung)), stop, isTooCostly);
            if (isTooCostly) {
                break;
            }
            if (!trial.complete || trial.failed) {
                --rung;
            } else if (std::exchange(stop, reference_.stop()) == reference_.stop()) {
                const std::scoped_lock lock(mutex_);
                fewestOutputs_ = std::min(fewestOutputs_, trial.statistics.outputs);
                fewestSeconds_ = std::min(fewestSeconds_, trial.seconds);
                return trial;
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] std::size_t trials() const { return trials_; }

private:
    /// Makes one run, and stops it as soon as it is over the budget, or has cost too much to be the best.
    Trial attempt(const RunFlags& method, Time stop, bool& isTooCostly) {
        constexpr double patience = 2;
        ++trials_;
        Trial trial = reference_.judge(method, stop, [&](const ErrorReading& error, const recording::Replay* run) {
            if (const std::scoped_lock lock(mutex_); run != nullptr) {
                isTooCostly = budget_.goal == Budget::Goal::Outputs
                                  ? run->simulation().statistics().outputs > fewestOutputs_
                                  : run->seconds() > patience * std::min(fewestSeconds_, reference_.secondsBy(stop)) +
                                                         10 * leastTimedSeconds;
            }
            return !isTooCostly && budget_.errorOf(error, reference_.trial().error) <= budget_.share && goOn_(trials_);
        });
        if (!goOn_(trials_)) {
            throw Stopped();
        }
        return trial;
    }

    const SampledReference& reference_;
    const Budget& budget_;
    const std::function<bool(std::size_t)>& goOn_;
    std::atomic<std::size_t> trials_ = 0;
    std::mutex mutex_;
    std::uint64_t fewestOutputs_ = reference_.trial().statistics.outputs;
    double fewestSeconds_ = HUGE_VAL;
};

}  // namespace

double Budget::parseShare(const std::string& text) {
    const std::string_view written = trim(text);
    const double share = written.ends_with('%')
                             ? nonNegativeValue(std::string(trim(written.substr(0, written.size() - 1)))) / 100
                             : nonNegativeValue(std::string(written));
    if (share >= 1) {
        throw SettingError("a budget is a share below 100%, such as 1%, and not " + quote(text));
    }
    return share;
}

double Budget::errorOf(const ErrorReading& error, const ErrorReading& whole) const {
    const std::vector<Deviation>& deviations = measure.empty() ? error.ports : error.measures;
    double largest = 0;
    for (std::size_t i = 0; i < deviations.size(); ++i) {
        if (measure.empty() || deviations[i].name == toLower(measure)) {
            largest =
                std::max(largest, deviations[i].shareOf((measure.empty() ? whole.ports : whole.measures)[i].scale));
        }
    }
    return largest;
}

double Budget::costOf(const Trial& trial, const Trial& reference) const {
    const auto ratioOf = [&](std::uint64_t simulation::Statistics::* count) {
        return static_cast<double>(trial.statistics.*count) /
               static_cast<double>(std::max<std::uint64_t>(reference.statistics.*count, 1));
    };
    return goal == Goal::Outputs                   ? ratioOf(&simulation::Statistics::outputs)
           : reference.seconds < leastTimedSeconds ? ratioOf(&simulation::Statistics::evaluations)
                                                   : trial.seconds / reference.seconds;
}

bool Budget::pays(const Trial& trial, const Trial& reference) const {
    return costOf(trial, reference) < (goal == Goal::Time ? 1 - noiseOfTime : 1);
}

std::optional<std::size_t> Budget::recommended(std::span<const std::pair<const Trial*, const Trial*>> runs) const {
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < runs.size(); ++i) {
        const auto [trial, reference] = runs[i];
        if (admits(*trial) && pays(*trial, *reference) &&
            (!best || costOf(*trial, *reference) < costOf(*runs[*best].first, *runs[*best].second))) {
            best = i;
        }
    }
    return best;
}

bool differInTime(const Trial& trial, const Trial& reference) {
    return std::max(trial.seconds, reference.seconds) >= leastTimedSeconds &&
           std::abs(trial.seconds - reference.seconds) > noiseOfTime * reference.seconds;
}

Advice advise(const recording::RunSource& base, const Budget& budget, const Comparison& comparison, unsigned threads,
              const std::function<bool(std::size_t)>& goOn) {
    if (const RunFlags given = methodOf(base.flags).remove(simulation::setting::keepAlive); !given.given().empty()) {
        throw SettingError("tune chooses the method and the quantum, so leave out " + given.text());
    }
    const auto model = base.with(withoutMethod(base.flags)).load();
    std::vector<std::string> names;
    std::ranges::transform(model->measures.named, std::back_inserter(names), &model::Measure::name);
    if (!budget.measure.empty() && std::ranges::count(names, toLower(budget.measure)) == 0) {
        throw SettingError("the model has no measure " + quote(budget.measure) + suggestion(budget.measure, names));
    }
    const auto isWanted = [&] { return goOn(0); };
    const SampledReference reference(base.until(lengthOf(base, isWanted)), comparison, isWanted);
    const std::vector<const Method*> methods = methodsFor(reference.model(), base.flags);
    Adviser adviser(reference, budget, goOn);
    std::vector<std::optional<Trial>> found(methods.size());
    inParallel(methods.size(), threads, [&](std::size_t i) { found[i] = adviser.search(*methods[i]); });

    Advice advice{reference.trial(), {}, {}, reference.shortStop(), adviser.trials()};
    // Time the best runs again: the search shared the processor, and its first runs waited for their kernels.
    const StopCheck stopCheck = StopCheck::when([&] { return !goOn(advice.trials); });
    for (std::optional<Trial>& trial : found) {
        if (trial) {
            trial->seconds = secondsAlone(base.with(trial->flags));
            advice.best.push_back(*trial);
        }
    }
    std::ranges::stable_sort(advice.best, {},
                             [&](const Trial& trial) { return budget.costOf(trial, advice.reference); });
    if (!advice.best.empty() && budget.pays(advice.best.front(), advice.reference)) {
        advice.flags = methodOf(advice.best.front().flags);
    }
    return advice;
}

}  // namespace tessera::analysis
