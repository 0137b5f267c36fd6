#pragma once

#include <mutex>

#include "engine/analysis/studies/study.h"

namespace tessera::analysis {

/// The thesis's list of quanta: the flags of one run on each line, with `%` comments.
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
    /// The same, which the sweep then keeps.
    [[nodiscard]] const simulation::RunFlags& flagsOf(std::size_t index) const;
    [[nodiscard]] simulation::RunFlags referenceOf(std::size_t index) const {
        return study_.comparison().referenceFor(flagsAt(index));
    }
    /// Differs between sweeps whose rows would.
    [[nodiscard]] std::string fingerprint() const { return study_.fingerprint(); }

    /// Runs one of them, for a caller that watches its error grow. Any number of threads may.
    [[nodiscard]] Trial run(std::size_t index, const std::function<bool()>& cancelled,
                            const TrialWatcher& watch = {}) const;
    /// Lines of CSV, without their ends.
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
    /// Empty if the rows are the study's runs.
    std::vector<Place> order_;
    std::shared_ptr<Kept> kept_ = std::make_shared<Kept>();
    /// Those that some run sets, with their defaults.
    std::map<std::string, double> parameters_;
    bool continuous_ = false;
};

}  // namespace tessera::analysis
