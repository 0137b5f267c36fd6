#pragma once

#include "engine/analysis/experiments/trial.h"

// Finds the method and the quantum that make a run cheapest within a budget of error.
namespace tessera::analysis {

/// The error that a user accepts, and which cost is to be cut in return.
struct Budget {
    enum class Goal : std::uint8_t { Time, Outputs };

    /// Reads `1%` or `0.01`. Throws SettingError.
    static double parseShare(const std::string& text);

    /// The largest error allowed: that of a cell as a share of its port's range or, if `measure` is set, that of the
    /// measure as a share of its greatest magnitude.
    double share = 0.01;
    std::string measure{};
    Goal goal = Goal::Time;

    /// The error as a share, scaled by the ranges and magnitudes in `whole`, which is the same reading or one from a
    /// longer run.
    [[nodiscard]] double errorOf(const ErrorReading& error, const ErrorReading& whole) const;
    [[nodiscard]] bool admits(const Trial& trial) const {
        return trial.complete && !trial.failed && errorOf(trial.error, trial.error) <= share;
    }
    /// A run's cost for the goal, as a share of its reference's cost. If the time is too short to measure, the number
    /// of evaluations is used instead.
    [[nodiscard]] double costOf(const Trial& trial, const Trial& reference) const;
    /// True if the saving is large enough to be sure of.
    [[nodiscard]] bool pays(const Trial& trial, const Trial& reference) const;
    /// Among some runs, each paired with its reference, the index of the cheapest for which admits() and pays() hold.
    [[nodiscard]] std::optional<std::size_t> recommended(
        std::span<const std::pair<const Trial*, const Trial*>> runs) const;
};

/// True if the times of two runs differ by more than they would from one try to the next.
bool differInTime(const Trial& trial, const Trial& reference);

/// What a search for a quantum has found.
struct Advice {
    Trial reference;
    /// The run of each method that keeps the budget on the whole run and may be the best, with the cheapest first.
    std::vector<Trial> best;
    /// The method's flags of the first run in `best` if its saving is large enough, and otherwise none.
    simulation::RunFlags flags;
    /// The end of the stretch on which the search was made, and the number of runs that the search made.
    Time searchedUntil;
    std::size_t trials = 0;
};

/// Tries each method that applies, with ever smaller quanta until one keeps the budget. On a long run it does so on the
/// first part, and then confirms on the whole. `goOn` is called from several threads with the number of runs so far,
/// and returns false to give up. Throws SettingError, DiagnosticError or Stopped.
Advice advise(const recording::RunSource& base, const Budget& budget, const Comparison& comparison, unsigned threads,
              const std::function<bool(std::size_t)>& goOn);

}  // namespace tessera::analysis
