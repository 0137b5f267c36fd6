#pragma once

#include <mutex>

#include "engine/analysis/studies/study.h"

namespace tessera::analysis {

/// Reads a list of quanta in the thesis's format: the flags of one run on each line, with `%` comments.
std::vector<simulation::RunFlags> readSweepList(const language::SourceFile& file, language::Diagnostics& diagnostics);

/// Tabulates the runs of a study with their cost, and with their error against their reference runs.
class Sweep {
public:
    /// Alternatives, of which each run takes one.
    using Axis = std::vector<simulation::RunFlags>;

    /// The runs are all combinations of the axes, each after its reference. Throws SettingError if one makes no sense.
    Sweep(const recording::RunSource& base, const std::vector<Axis>& axes, const Comparison& comparison)
        : Sweep(Study(base, {.axes = axes, .comparison = comparison})) {}
    /// Only the design of all combinations gets rows for the references.
    explicit Sweep(Study study);

    [[nodiscard]] const Study& study() const { return study_; }
    [[nodiscard]] std::size_t size() const { return order_.empty() ? study_.runs().size() : order_.size(); }
    [[nodiscard]] simulation::RunFlags flagsAt(std::size_t index) const;
    /// Like flagsAt(), but the sweep keeps the flags, so that the reference stays valid.
    [[nodiscard]] const simulation::RunFlags& flagsOf(std::size_t index) const;
    [[nodiscard]] simulation::RunFlags referenceOf(std::size_t index) const {
        return study_.comparison().referenceFor(flagsAt(index));
    }
    /// A hash that differs between any two sweeps whose rows would differ.
    [[nodiscard]] std::string fingerprint() const { return study_.fingerprint(); }

    /// Makes one run of the sweep, for a caller that watches its error grow. Any number of threads may call this at
    /// once.
    [[nodiscard]] Trial run(std::size_t index, const std::function<bool()>& cancelled,
                            const TrialWatcher& watch = {}) const;
    /// The header and the rows as lines of CSV, without line ends.
    [[nodiscard]] std::string header() const;
    [[nodiscard]] std::string row(const Trial& trial) const { return row(trial.flags, Outcome::of(trial)); }
    [[nodiscard]] std::string row(const simulation::RunFlags& flags, const Outcome& outcome) const;
    /// The measures at the end of a run, from its row.
    [[nodiscard]] std::vector<double> measuresIn(std::string_view row) const;

private:
    /// A run of the study, or its reference.
    struct Place {
        std::uint32_t run = 0;
        bool isReference = false;
    };
    /// The flags that flagsOf() has given.
    struct Kept {
        std::mutex mutex;
        std::map<std::size_t, simulation::RunFlags> flags;
    };

    Study study_;
    /// The run or reference in each row. It is empty if the rows are just the study's runs.
    std::vector<Place> order_;
    std::shared_ptr<Kept> kept_ = std::make_shared<Kept>();
    /// The parameters that some run sets, with their default values.
    std::map<std::string, double> parameters_;
    bool continuous_ = false;
};

}  // namespace tessera::analysis
