#pragma once

#include <functional>

#include "engine/analysis/measures/error_meter.h"
#include "engine/recording/saved/run_source.h"
#include "engine/simulation/core/run_context.h"

namespace tessera::recording {
class Replay;
}

namespace tessera::analysis {

/// How a run's error is measured: on which cells, how often, and against which more exact run, its reference.
struct Comparison {
    Selection selection;
    /// The time between samples. By default they are at the instants of the reference; for derivatives, a thousandth of
    /// the run apart; and with --leap or --conserve, a two-hundredth apart.
    std::optional<Time> interval;
    /// The flags that make a run the reference. Without them it is unquantized; for derivatives, it is QSS2 at a
    /// hundredth of the smallest quantum.
    std::optional<simulation::RunFlags> reference;
    /// If set, each run is repeated without its reference, to measure its time.
    bool timesRuns = true;

    /// A copy of this comparison, with the defaults filled in for a model and its common flags.
    [[nodiscard]] Comparison resolved(const recording::RunSource& base,
                                      const std::vector<simulation::RunFlags>& runs) const;
    /// The flags of a run's reference: the same seed and parameters, with another method. Call this on a comparison
    /// that resolved() has returned.
    [[nodiscard]] simulation::RunFlags referenceFor(const simulation::RunFlags& run) const;
};

/// The outcome of one run: what it cost, and its error against its reference.
struct Trial {
    simulation::RunFlags flags;
    simulation::Statistics statistics{};
    std::uint64_t messages = 0;
    ErrorReading error{};
    /// The processor time of the run alone, on one thread.
    double seconds = 0;
    /// False if the run was stopped early.
    bool complete = false;
    /// The error that ended the run; or else a note if the run froze or its total drifted, followed by its warnings.
    std::string remark{};
    bool failed = false;
    /// The model's measures at the end.
    std::vector<double> measures{};
};

/// An error in one line, for the remark of a run.
std::string remarkOn(const language::Diagnostic& error);
/// A remark, followed by the messages of a run's warnings.
std::string withWarnings(std::string remark, const std::vector<language::Diagnostic>& warnings);

/// A callback that gets the time, the error and the number of outputs so far, at every sample.
using TrialWatcher = std::function<void(Time, const ErrorReading&, std::uint64_t)>;

/// Runs `source` beside its reference. `goOn` is asked at every sample. A run that fails is a result, not an exception.
Trial runTrial(const recording::RunSource& source, const Comparison& resolved,
               const std::function<bool(const ErrorReading&)>& goOn, const TrialWatcher& watch = {});

/// Opens the reference for the runTrial() below, which runs beside any playback, or alone if this is empty. Its `goOn`
/// also gets the run, or null when it is called within a round.
using OpenReference = std::function<std::unique_ptr<recording::Playback>()>;
Trial runTrial(const recording::RunSource& source, const Comparison& resolved, const OpenReference& openReference,
               const std::function<bool(const ErrorReading&, const recording::Replay*)>& goOn);

/// The processor time that the calling thread has used.
double secondsOfThread();
/// The processor time that a run takes on one thread, with nothing observing it. Throws DiagnosticError.
double secondsAlone(const recording::RunSource& source);

/// Calls `work(0)` to `work(count - 1)` on several threads; 0 threads means one for each core. An exception stops the
/// handing out of work, and is thrown again here.
void inParallel(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work);

}  // namespace tessera::analysis
