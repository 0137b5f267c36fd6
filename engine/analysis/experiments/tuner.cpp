#include "engine/analysis/experiments/tuner.h"

#include <atomic>

#include <fmt/format.h>

#include "engine/base/setting_values.h"
#include "engine/recording/saved/replay.h"

namespace tessera::analysis {
namespace {

using simulation::RunFlags;

namespace setting = simulation::setting;

/// Gives the flags of one method at a quantum.
using Method = std::function<RunFlags(double)>;

std::vector<Method> methodsForRules() {
    const auto plain = [](double size) { return RunFlags().set(setting::quantum, size); };
    const auto doubling = [](double size) { return RunFlags().set(setting::doublingQuantum, size); };
    const auto varied = [](const Method& method, simulation::Setting<double> strategy, double ratio) -> Method {
        return [=](double size) { return method(size).set(strategy, ratio); };
    };
    constexpr double steepRatio = 0.9;
    return {plain,
            doubling,
            [=](double size) { return plain(size).set(setting::hysteresis, size); },
            varied(plain, setting::strategy1, 0.5),
            varied(plain, setting::strategy1, steepRatio),
            varied(plain, setting::strategy2, 0.5),
            varied(doubling, setting::strategy1, 0.5)};
}

std::vector<Method> methodsForDerivatives() {
    using enum simulation::Integrator;
    std::vector<Method> methods;
    for (const simulation::Integrator integrator : {Qss1, Qss2, Qss3, Liqss1, Liqss2}) {
        methods.emplace_back(
            [=](double size) { return RunFlags().set(setting::integrator, integrator).set(setting::quantum, size); });
    }
    return methods;
}

/// Carries out one search for the best quantum of each method.
class Tuner {
public:
    Tuner(const recording::RunSource& base, const TuneSettings& settings, const std::function<bool(std::size_t)>& goOn)
        : base_(base), settings_(settings), goOn_(goOn), comparison_(settings.comparison.resolved(base, {})) {
        comparison_.timesRuns = false;
    }

    TuneResult run() {
        TuneResult result{surveyReference(), {}, 0};
        const std::vector<Method> methods = continuous_ ? methodsForDerivatives() : methodsForRules();
        std::vector<std::optional<Trial>> best(methods.size());
        inParallel(methods.size(), settings_.threads,
                   [&](std::size_t method) { best[method] = search(methods[method]); });
        for (const std::optional<Trial>& trial : best) {
            if (trial) {
                result.best.push_back(*trial);
            }
        }
        std::ranges::stable_sort(result.best, {}, [this](const Trial& trial) { return rank(trial); });
        result.trials = trials_;
        return result;
    }

private:
    /// Finds the largest value, which bounds the useful quanta, and the number of samples.
    Trial surveyReference() {
        Trial trial{comparison_.referenceFor(base_.flags)};
        recording::Replay reference(base_.with(trial.flags));
        const auto look = [&](const recording::CellPort& where) {
            largestValue_ = std::max(largestValue_,
                                     variation(0, reference.tuples().first(reference.value(where, reference.now()))));
        };
        const std::vector<recording::CellPort> cells = comparison_.selection.cellsIn(reference);
        forEachSample(reference, Time(), comparison_.interval, [&](Time) {
            std::ranges::for_each(comparison_.interval ? cells : reference.changed(), look);
            ++samples_;
            return goOn_(0);
        });
        trial.statistics = reference.simulation().statistics();
        continuous_ = std::ranges::any_of(reference.simulation().model().spaces, &model::CellSpaceModel::continuous);
        constexpr double leastRelativeQuantum = 1e-9;
        // An integrator cannot be judged by a reference that is no finer than itself.
        leastQuantum_ =
            std::max(reference.simulation().settings().quantum.size * 2, largestValue_ * leastRelativeQuantum);
        return trial;
    }

    [[nodiscard]] std::pair<std::uint64_t, double> rank(const Trial& trial) const {
        return {trial.statistics.outputs, settings_.errorOf(trial.error)};
    }

    /// Makes one run. Returns nothing if it fails or goes over the budget, at which point it is stopped.
    std::optional<Trial> attempt(const Method& method, double quantum) {
        RunFlags flags = base_.flags.with(method(withDigits(quantum, 3)));
        if (!continuous_) {
            flags.set(setting::lookAhead);
        }
        ++trials_;
        const Trial trial = runTrial(base_.with(flags), comparison_, [this](ErrorReading soFar) {
            soFar.samples = samples_;  // The mean can then only grow, like the other measures.
            return settings_.errorOf(soFar) <= settings_.budget && goOn_(trials_);
        });
        return trial.complete && !trial.failed ? std::optional(trial) : std::nullopt;
    }

    std::optional<Trial> search(const Method& method) {
        constexpr int stepsPerOctave = 8;
        constexpr double leastAbsoluteQuantum = 1e-12;
        std::optional<Trial> best;
        double quantum = std::exp2(std::ceil(std::log2(largestValue_ > 0 ? largestValue_ : 1)) + 2);
        while (!best && quantum / 2 >= std::max(leastQuantum_, leastAbsoluteQuantum) && goOn_(trials_)) {
            quantum /= 2;
            best = attempt(method, quantum);
        }
        for (int step = 1; best && best->statistics.outputs > 0 && step < 2 * stepsPerOctave && goOn_(trials_);
             ++step) {
            const auto trial = step == stepsPerOctave
                                   ? std::nullopt
                                   : attempt(method, quantum * std::exp2(1.0 * step / stepsPerOctave));
            best = trial && rank(*trial) < rank(*best) ? trial : best;
        }
        return best;
    }

    const recording::RunSource& base_;
    const TuneSettings& settings_;
    const std::function<bool(std::size_t)>& goOn_;
    Comparison comparison_;
    bool continuous_ = false;
    double largestValue_ = 0;
    double leastQuantum_ = 0;
    std::uint64_t samples_ = 0;
    std::atomic<std::size_t> trials_ = 0;
};

}  // namespace

double TuneSettings::errorOf(const ErrorReading& reading) const {
    return std::array{reading.accumulatedAbsolute, reading.accumulatedRelative, reading.meanAbsolute(),
                      reading.largest}[static_cast<std::size_t>(metric)];
}

TuneResult tune(const recording::RunSource& base, const TuneSettings& settings,
                const std::function<bool(std::size_t)>& goOn) {
    for (const std::string_view chosen :
         {setting::quantum.flag, setting::doublingQuantum.flag, setting::strategy1.flag, setting::strategy2.flag,
          setting::hysteresis.flag, setting::integrator.flag}) {
        if (base.flags.has(chosen)) {
            throw SettingError(fmt::format("tune chooses the method and the quantum, so leave out {}", chosen));
        }
    }
    if (!base.flags.has(setting::stop)) {
        throw SettingError("an error budget is for a length of run, so tune needs a stop time (-t)");
    }
    return Tuner(base, settings, goOn).run();
}

}  // namespace tessera::analysis
