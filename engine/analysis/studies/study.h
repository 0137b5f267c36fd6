#pragma once

#include "engine/analysis/statistics/search.h"
#include "engine/analysis/studies/observed.h"
#include "engine/analysis/studies/run_list.h"
#include "engine/analysis/studies/study_plan.h"
#include "engine/recording/input_guard.h"

namespace tessera::analysis {

/// A study that has been checked against its model: which runs to make, and what to take from each. It never changes,
/// and needs no file of the disk. Workers make its runs, and StudyResults sums them up.
class Study {
public:
    /// Throws SettingError, or DiagnosticError for a mistake in a file.
    Study(const recording::RunSource& base, const StudyPlan& plan);

    [[nodiscard]] const RunList& runs() const { return runs_; }
    [[nodiscard]] const Assignment& assignment() const { return assignment_; }
    /// The model as the runs have it, apart from what varies.
    [[nodiscard]] const model::Model& model() const { return *model_; }
    [[nodiscard]] const std::vector<recording::MeasureInfo>& measures() const { return measures_; }
    [[nodiscard]] const std::optional<MapChoice>& map() const { return map_; }
    /// The observations, if any. A study that has them fits its sampled factors to them, by search().
    [[nodiscard]] const std::optional<Observed>& observed() const { return observed_; }
    [[nodiscard]] const Search& search() const { return search_; }
    /// How a quantized run would be judged, whether or not the assignment has that done.
    [[nodiscard]] const Comparison& comparison() const { return comparison_; }
    /// The warnings about the files that the study has read beyond the model's own.
    [[nodiscard]] const std::vector<language::Diagnostic>& warnings() const { return warnings_; }
    /// A guard that protects the model and all that the study reads.
    [[nodiscard]] const recording::InputGuard& guard() const { return guard_; }

    /// A hash that differs between any two studies whose results would differ.
    [[nodiscard]] std::string fingerprint() const;

private:
    void readObserved(const StudyPlan& plan, simulation::RunFlags& flags, StudyFiles& files);
    void listRuns(const StudyPlan& plan, const simulation::RunFlags& flags, StudyFiles& files);
    void chooseTimes(const StudyPlan& plan, Time stop, StudyFiles& files);
    void checkRuns(const StudyPlan& plan, StudyFiles& files);

    std::shared_ptr<const model::Model> model_;
    std::vector<recording::MeasureInfo> measures_;
    RunList runs_;
    Assignment assignment_;
    std::optional<MapChoice> map_;
    std::optional<Observed> observed_;
    Search search_;
    Comparison comparison_;
    std::vector<language::Diagnostic> warnings_;
    recording::InputGuard guard_;
    /// The entries of the plan as text, for the fingerprint.
    std::string text_;
};

}  // namespace tessera::analysis
