#pragma once

#include "engine/analysis/experiments/trial.h"

namespace tessera::analysis {

/// What a run of a study leaves behind.
struct Outcome {
    /// The indices into `errors`. The errors of the measures start at OfMeasures.
    enum Error : std::uint8_t { Absolute, Relative, Mean, Largest, ShareOfRange, Drift, OfMeasures };

    /// False if the run was stopped early.
    bool complete = false;
    bool failed = false;
    /// The error that ended the run; or else a note if the run froze or its total drifted, followed by its warnings.
    std::string remark{};
    /// The run's warnings, or the error that ended it.
    std::vector<language::Diagnostic> diagnostics{};
    simulation::Statistics statistics{};
    std::uint64_t messages = 0;
    /// The processor time of the simulation, on one thread.
    double seconds = 0;
    /// The errors against the reference run. Empty if the run was not compared with one.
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
    /// The model and its flags. The files include those that only some runs read.
    recording::RunSource source;
    /// Further measures, each written as after `measure :`.
    std::vector<std::string> addedMeasures{};
    /// When to take the measures, in ascending order.
    std::vector<Time> times{};
    /// If set, each run's outcome has the final values of this port, in the plane `plane`.
    std::optional<Selection> map{};
    int plane = 0;
    /// If set, each run is compared with its reference. The comparison must come from Comparison::resolved().
    std::optional<Comparison> comparison{};
};

}  // namespace tessera::analysis
