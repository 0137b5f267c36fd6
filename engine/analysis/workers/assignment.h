#pragma once

#include "engine/analysis/experiments/trial.h"

namespace tessera::analysis {

/// What a run of a study leaves behind.
struct Outcome {
    /// The places in `errors`. The errors of the measures follow them.
    enum Error : std::uint8_t { Absolute, Relative, Mean, Largest, ShareOfRange, Drift, OfMeasures };

    /// False if it was stopped early.
    bool complete = false;
    bool failed = false;
    /// The error that ended the run; or that it froze or lost its total, and its warnings.
    std::string remark{};
    /// Its warnings, or the error that ended it.
    std::vector<language::Diagnostic> diagnostics{};
    simulation::Statistics statistics{};
    std::uint64_t messages = 0;
    /// The processor time of the simulation, on one thread.
    double seconds = 0;
    /// Against its reference run. Empty if it was not compared with one.
    std::vector<double> errors{};
    /// The model's measures at the end, and at each of the assignment's times in turn.
    std::vector<double> measures{};
    std::vector<double> series{};
    /// The cells of the assignment's map at the end.
    std::vector<double> plane{};

    static Outcome of(const Trial& trial);
    void transfer(StateArchive& archive);
};

/// All that the runs of a study have in common: the model's files, and what to take from each run.
struct Assignment {
    /// Its files include those that only some runs read.
    recording::RunSource source;
    /// Further measures, each written as after `measure :`.
    std::vector<std::string> addedMeasures{};
    /// When to take the measures, in ascending order.
    std::vector<Time> times{};
    /// If it is given, each run leaves this plane of its port.
    std::optional<Selection> map{};
    int plane = 0;
    /// If it is given, each run is compared with its reference. It is resolved.
    std::optional<Comparison> comparison{};
};

}  // namespace tessera::analysis
