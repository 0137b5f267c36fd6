#pragma once

#include <list>
#include <mutex>

#include "engine/analysis/workers/assignment.h"

namespace tessera::analysis {

/// Makes the runs of an assignment in this process. Any number of threads may use it.
class RunMaker {
public:
    explicit RunMaker(Assignment assignment) : assignment_(std::move(assignment)) {}

    /// Makes one run, and asks `goOn` between instants. A run that fails gives a failed outcome, not an exception.
    Outcome run(const simulation::RunFlags& flags, const std::function<bool()>& goOn);

private:
    /// Loads a model, or reuses one: runs that differ only in their seeds or their quanta share a loaded model.
    std::shared_ptr<const model::Model> modelFor(const recording::RunSource& source);
    /// Plays a run, and fills in its outcome. Throws Stopped, SettingError or FileError.
    void observe(const recording::RunSource& source, const std::function<bool()>& goOn, Outcome& outcome);

    Assignment assignment_;
    std::mutex mutex_;
    /// The last few loaded models, the newest first, each with the flags that decide how it was loaded.
    std::list<std::pair<std::string, std::shared_ptr<const model::Model>>> models_;
};

}  // namespace tessera::analysis
