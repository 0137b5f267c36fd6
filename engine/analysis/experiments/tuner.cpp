#include "engine/analysis/experiments/tuner.h"

#include <atomic>

#include <fmt/format.h>

#include "engine/base/setting_values.h"
#include "engine/recording/saved/replay.h"

namespace tessera::analysis {
namespace {

using simulation::RunFlags;

// {0} is the quantum.
constexpr std::array ruleMethods{"-q{0}",       "-Q{0}",      "-q{0} --hysteresis {0}", "-q{0} -y0.5", "-q{0} -y0.9",
                                 "-q{0} -Y0.5", "-Q{0} -y0.5"};
constexpr std::array integrators{"--integrator qss1 -q{0}", "--integrator qss2 -q{0}", "--integrator qss3 -q{0}",
                                 "--integrator liqss1 -q{0}", "--integrator liqss2 -q{0}"};

/// Carries out one search for the best quantum of each method.
class Tuner {
public:
    Tuner(const recording::RunSource& base, const TuneSettings& settings, const std::function<bool(std::size_t)>& goOn)
        : base_(base), settings_(settings), goOn_(goOn), comparison_(settings.comparison.resolved(base, {})) {}

    TuneResult run() {
        TuneResult result{surveyReference(), {}, 0};
        const auto methods =
            continuous_ ? std::span<const char* const>(integrators) : std::span<const char* const>(ruleMethods);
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

    /// Nothing if the run fails or goes over the budget, at which point it is stopped.
    std::optional<Trial> attempt(const char* method, double quantum) {
        RunFlags flags =
            base_.flags.with(RunFlags::parse(fmt::format(fmt::runtime(method), fmt::format("{:.3g}", quantum))));
        if (!continuous_) {
            flags.set("--look-ahead");
        }
        ++trials_;
        const Trial trial = runTrial(base_.with(flags), comparison_, [this](ErrorReading soFar) {
            soFar.samples = samples_;  // The mean can then only grow, like the other measures.
            return settings_.errorOf(soFar) <= settings_.budget && goOn_(trials_);
        });
        return trial.complete && !trial.failed ? std::optional(trial) : std::nullopt;
    }

    std::optional<Trial> search(const char* method) {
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
    for (const char* chosen : {"-q", "-Q", "-y", "-Y", "--hysteresis", "--integrator"}) {
        if (base.flags.has(chosen)) {
            throw SettingError(fmt::format("tune chooses the method and the quantum, so leave out {}", chosen));
        }
    }
    if (!base.flags.has("-t")) {
        throw SettingError("an error budget is for a length of run, so tune needs a stop time (-t)");
    }
    return Tuner(base, settings, goOn).run();
}

}  // namespace tessera::analysis
