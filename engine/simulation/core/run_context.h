#pragma once

#include <set>
#include <vector>

#include "engine/base/ranlib_stream.h"
#include "engine/rules/environment.h"
#include "engine/simulation/core/observer.h"
#include "engine/simulation/settings/run_settings.h"

namespace tessera::simulation {

/// An error of the model, thrown to end the run. It never leaves the Simulation: callers get the Diagnostic.
struct RunError {
    language::Diagnostic diagnostic;
};

/// Counts of the work that a run has done so far.
struct Statistics {
    /// Values emitted by cells, without the initial ones.
    std::uint64_t outputs = 0;
    std::uint64_t evaluations = 0;
    std::uint64_t rounds = 0;
    /// Times that a cell was woken by its own timer, to emit or to evaluate. Emitting the initial values is one.
    std::uint64_t wakeUps = 0;
    /// Steps that cells took while looking ahead. They are not events, and not among the evaluations.
    std::uint64_t lookAheadEvaluations = 0;
    /// The total variation of what cells emitted, if the settings ask for it.
    double activity = 0;

    /// Adds `other`, or subtracts it if `sign` is -1. The count of rounds is left alone.
    void add(const Statistics& other, int sign) {
        for (const auto count : {&Statistics::outputs, &Statistics::evaluations, &Statistics::wakeUps,
                                 &Statistics::lookAheadEvaluations}) {
            this->*count += sign * (other.*count);
        }
        activity += sign * other.activity;
    }
};

/// A value on its way along links.
struct Message {
    model::PortId port = 0;
    double value = 0;
};

/// What the parts of one simulation share: the model, the settings, the clock, the counts and the observers.
class RunContext {
public:
    RunContext(const model::Model& model, RunSettings settings, std::vector<Observer*> observers);

    const model::Model& model;
    const RunSettings settings;
    const std::vector<Observer*> observers;
    /// False if no tuple can arise anywhere in the model.
    const bool tuplesPossible;
    TuplePool tuples;
    Statistics statistics;
    rules::Instant now;
    /// The count of evaluations when the present instant began.
    std::uint64_t evaluationsBeforeInstant = 0;
    /// The memory that the cell spaces set up so far are expected to take.
    double claimedBytes = 0;
    model::Extensions::Instances instances;
    /// The model's quantities as rules see them: as they were at the end of the last instant.
    std::vector<double> measures = std::vector(model.measures.quantities.size(), undefined);

    /// Moves on to the first round of a later instant.
    void beginInstant(Time time) {
        now = {time, 0};
        ++statistics.rounds;
        evaluationsBeforeInstant = statistics.evaluations;
    }

    /// Makes a diagnostic whose message starts with the current time.
    [[nodiscard]] language::Diagnostic diagnostic(language::Severity severity, language::Span span,
                                                  const std::string& message) const;
    [[noreturn]] void fail(language::Span span, const std::string& message) const;
    /// True the first time for each place and kind of warning, so that a run gives each warning once.
    bool firstWarning(language::Span span, int kind = 0) { return warned_.emplace(span.begin, kind).second; }
    void warn(const language::Diagnostic& diagnostic) const;
    /// While this is set, warnings go here and not to the observers.
    std::vector<language::Diagnostic>* heldWarnings = nullptr;

    /// The part of a space that this process runs. A space that is too small to split is run whole by every rank.
    [[nodiscard]] rules::Slice sliceOf(const model::CellSpaceModel& space) const;

private:
    std::set<std::pair<std::uint32_t, int>> warned_;

public:
    /// The one stream that the atomic models of a classic model share if it has no seed. Otherwise each draw has its
    /// key.
    std::optional<RanlibStream> classicStream =
        !model.turns.empty() && settings.seed == 0 && model.semantics.followsPublishedRuns()
            ? std::optional(RanlibStream())
            : std::nullopt;
};

}  // namespace tessera::simulation
