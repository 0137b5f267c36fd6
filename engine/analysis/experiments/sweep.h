#pragma once

#include "engine/analysis/experiments/trial.h"

namespace tessera::analysis {

/// The thesis's list of quanta: the flags of one run on each line, with `%` comments.
std::vector<simulation::RunFlags> readSweepList(const language::SourceFile& file, language::Diagnostics& diagnostics);

/// Runs one model with many settings, and tabulates the cost of each run and its error against its reference run.
class Sweep {
public:
    /// Alternatives, of which each run takes one.
    using Axis = std::vector<simulation::RunFlags>;

    /// The runs are all combinations of the axes, each after its reference. Throws SettingError if one makes no sense.
    Sweep(recording::RunSource base, const std::vector<Axis>& axes, const Comparison& comparison);

    [[nodiscard]] std::size_t size() const { return runs_.size(); }
    [[nodiscard]] const simulation::RunFlags& flagsOf(std::size_t index) const { return runs_[index]; }
    [[nodiscard]] simulation::RunFlags referenceOf(std::size_t index) const {
        return comparison_.referenceFor(runs_[index]);
    }
    /// Differs between sweeps whose rows would.
    [[nodiscard]] std::string fingerprint() const;

    /// Runs one of them; any number of threads may.
    [[nodiscard]] Trial run(std::size_t index, const std::function<bool()>& cancelled,
                            const TrialWatcher& watch = {}) const;
    /// Lines of CSV, without their ends.
    [[nodiscard]] std::string header() const;
    [[nodiscard]] std::string row(const Trial& trial) const;

private:
    recording::RunSource base_;
    Comparison comparison_;
    std::vector<simulation::RunFlags> runs_;
    /// Those that some run sets, with their defaults.
    std::map<std::string, double> parameters_;
    std::vector<std::string> measures_;
    bool continuous_ = false;
};

}  // namespace tessera::analysis
