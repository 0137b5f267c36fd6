#pragma once

#include <list>
#include <mutex>

#include "engine/analysis/workers/assignment.h"

namespace tessera::analysis {

/// Makes the runs of an assignment in this process. Any number of threads may use it.
class RunMaker {
public:
    explicit RunMaker(Assignment assignment) : assignment_(std::move(assignment)) {}

    /// `goOn` is asked between instants. A run that fails is a result, and no exception.
    Outcome run(const simulation::RunFlags& flags, const std::function<bool()>& goOn);

private:
    /// Runs that differ only in their seeds or their quanta share a loaded model.
    std::shared_ptr<const model::Model> modelFor(const recording::RunSource& source);
    /// Throws Stopped, SettingError or FileError.
    void observe(const recording::RunSource& source, const std::function<bool()>& goOn, Outcome& outcome);

    Assignment assignment_;
    std::mutex mutex_;
    /// The last few, the newest first, by the flags that decide how a model is loaded.
    std::list<std::pair<std::string, std::shared_ptr<const model::Model>>> models_;
};

}  // namespace tessera::analysis
