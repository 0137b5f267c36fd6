#pragma once

#include <chrono>

#include "engine/analysis/findings/fit.h"

namespace tessera::analysis {

/// What the runs of a study have given so far. The runs are added in their order, so the results do not depend on who
/// has made them. Each run leaves one row of numbers; its series and its map are summed up, and not kept.
class StudyResults {
public:
    /// The study must outlive the results.
    explicit StudyResults(const Study& study);

    /// Loads the progress that a folder has, and keeps the results there from now on. Returns false if the folder has
    /// the results of another study or model, which will then be replaced.
    bool keepIn(const std::filesystem::path& folder);
    /// Makes the runs that are missing. `progress` is called after each, while the results do not change. Returns false
    /// if it was stopped. Throws FileError if the results cannot be kept.
    bool complete(Workers& workers, const Workers::GoOn& goOn, const std::function<void()>& progress);

    [[nodiscard]] const Study& study() const { return study_; }
    [[nodiscard]] std::size_t count() const { return remarkOfRun_.size(); }
    /// The number of runs planned. For a fit that is under way, this is the most runs that it may take.
    [[nodiscard]] std::size_t planned() const;
    [[nodiscard]] bool isComplete() const { return study_.observed() ? fit_.has_value() : count() == planned(); }

    /// A row has the values of the variables, then the measures, and then the run's score in a fit or its error as a
    /// share of the range. The last two parts are `?` for a run that has failed.
    [[nodiscard]] std::span<const double> row(std::size_t run) const { return {&rows_[run * width_], width_}; }
    /// The error or the warnings of a run, as an index into remarks(). The remark at index 0 is empty.
    [[nodiscard]] std::size_t remarkOf(std::size_t run) const { return remarkOfRun_[run] / 2; }
    [[nodiscard]] bool hasFailed(std::size_t run) const { return remarkOfRun_[run] % 2 != 0; }
    [[nodiscard]] const std::vector<std::string>& remarks() const { return remarks_; }
    /// The statistics of the series and of the maps, one for each group of runs. A fit has neither.
    [[nodiscard]] const std::vector<Spread>& series() const { return series_; }
    [[nodiscard]] const std::vector<Spread>& maps() const { return maps_; }
    [[nodiscard]] const std::optional<Fit>& fit() const { return fit_; }

private:
    using Clock = std::chrono::steady_clock;

    void clear();
    void add(const RunList::Values& values, Outcome outcome);
    bool search(Workers& workers, const Workers::GoOn& goOn, const std::function<void()>& progress);
    [[nodiscard]] Fit::Tried tried() const;
    void transfer(StateArchive& archive);
    void save();

    const Study& study_;
    std::size_t width_;
    std::vector<double> rows_;
    /// For each run, twice the index of its remark, plus 1 if the run has failed.
    std::vector<std::uint32_t> remarkOfRun_;
    std::vector<std::string> remarks_;
    std::map<std::string, std::uint32_t> placeOfRemark_;
    std::vector<Spread> series_;
    std::vector<Spread> maps_;
    std::optional<Fit> fit_;

    std::filesystem::path file_;
    std::string fingerprint_;
    Clock::time_point nextSave_;
};

}  // namespace tessera::analysis
