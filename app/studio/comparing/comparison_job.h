#pragma once

#include <mutex>

#include "app/studio/shell/background_job.h"
#include "engine/analysis/studies/sweep.h"
#include "viz/comparison/compared_run.h"

namespace tessera::studio {

/// Measures the runs of a comparison against their references on all cores, while the window reads how far it has got.
class ComparisonJob {
public:
    /// Throws SettingError.
    ComparisonJob(const recording::RunSource& base, const analysis::Sweep::Axis& runs,
                  const analysis::Comparison& comparison);

    [[nodiscard]] const analysis::Sweep& sweep() const { return sweep_; }
    [[nodiscard]] Time stop() const { return stop_; }
    [[nodiscard]] std::vector<viz::ComparedRun> runs() const;
    void judge(const BackgroundJob::Context& context);

private:
    analysis::Sweep sweep_;
    Time stop_;
    mutable std::mutex mutex_;
    std::vector<viz::ComparedRun> runs_;
};

}  // namespace tessera::studio
