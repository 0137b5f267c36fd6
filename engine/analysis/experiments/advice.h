#pragma once

#include "engine/analysis/experiments/trial.h"

// Finds the method and the quantum that make a run cheapest within a budget of error.
namespace tessera::analysis {

/// The error that a user accepts, and what it is to buy.
struct Budget {
    enum class Goal : std::uint8_t { Time, Outputs };

    /// Reads `1%` or `0.01`. Throws SettingError.
    static double parseShare(const std::string& text);

    /// The largest error: of a cell as a share of its port's range, or of `measure` as a share of its greatest size.
    double share = 0.01;
    std::string measure{};
    Goal goal = Goal::Time;

    /// By the ranges and sizes of `whole`, which is the same reading or that of a longer run.
    [[nodiscard]] double errorOf(const ErrorReading& error, const ErrorReading& whole) const;
    [[nodiscard]] bool admits(const Trial& trial) const {
        return trial.complete && !trial.failed && errorOf(trial.error, trial.error) <= share;
    }
    /// What a run costs for the goal, as a share of what its reference does. The evaluations stand for a time that is
    /// too short to measure.
    [[nodiscard]] double costOf(const Trial& trial, const Trial& reference) const;
    /// True if the saving is large enough to be sure of.
    [[nodiscard]] bool pays(const Trial& trial, const Trial& reference) const;
    /// Among some runs, each with its reference, the place of the cheapest that it admits and that pays.
    [[nodiscard]] std::optional<std::size_t> recommended(
        std::span<const std::pair<const Trial*, const Trial*>> runs) const;
};

/// True if the times of two runs differ by more than they would from one try to the next.
bool differInTime(const Trial& trial, const Trial& reference);

/// What a search for a quantum has found.
struct Advice {
    Trial reference;
    /// For each method that can keep the budget on the whole run and may be the best, its run; the cheapest first.
    std::vector<Trial> best;
    /// The flags of the first of those if it pays, and otherwise none.
    simulation::RunFlags flags;
    /// The end of the stretch on which the search was made, and the number of its runs.
    Time searchedUntil;
    std::size_t trials = 0;
};

/// Tries each method that applies, with ever smaller quanta until one keeps the budget. On a long run it does so on the
/// first part, and then confirms on the whole. `goOn` is called from several threads with the number of runs so far,
/// and returns false to give up. Throws SettingError, DiagnosticError or Stopped.
Advice advise(const recording::RunSource& base, const Budget& budget, const Comparison& comparison, unsigned threads,
              const std::function<bool(std::size_t)>& goOn);

}  // namespace tessera::analysis
