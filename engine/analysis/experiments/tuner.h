#pragma once

#include "engine/analysis/experiments/trial.h"

// Finds the quantization method and quantum that make a model cheapest for a given error.
namespace tessera::analysis {

/// The error that a search for a quantum may allow, and how it is measured.
struct TuneSettings {
    enum class Metric : std::uint8_t { Absolute, Relative, Mean, Largest };

    Metric metric = Metric::Absolute;
    double budget = 0;
    Comparison comparison;
    unsigned threads = 0;

    [[nodiscard]] double errorOf(const ErrorReading& reading) const;
};

/// The best runs that a search for a quantum has found, and the reference that they were measured against.
struct TuneResult {
    Trial reference;
    /// The best run of each method that can meet the budget, with the fewest outputs first.
    std::vector<Trial> best;
    std::size_t trials = 0;
};

/// Searches the methods and their quanta for the fewest outputs within an error budget.
///
/// Error does not grow steadily with the quantum, so there is no bisection: each method's quantum is halved from the
/// range of the values until it meets the budget, and the two octaves above that are then tried in steps of 9%.
/// `goOn` is called from several threads, with the number of trials so far, and returns false to give up.
TuneResult tune(const recording::RunSource& base, const TuneSettings& settings,
                const std::function<bool(std::size_t)>& goOn);

}  // namespace tessera::analysis
