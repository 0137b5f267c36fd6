#pragma once

#include <atomic>
#include <condition_variable>

#include "engine/analysis/workers/workers.h"
#include "engine/base/system/child_process.h"
#include "engine/remote/link.h"

namespace tessera::remote {

/// Has the runs of a study made by `tessera serve`, at the other end of a program such as ssh. When the link breaks,
/// runBatch() throws FileError. After a batch that was stopped, the object is of no more use.
class RemoteWorkers final : public analysis::Workers, private Link::Listener {
public:
    /// `name` is what messages call the other end. Throws FileError if the command cannot be started.
    RemoteWorkers(std::string name, const std::vector<std::string>& command, const analysis::Assignment& assignment);
    ~RemoteWorkers() override;

    [[nodiscard]] std::size_t width() const override { return width_; }
    void runBatch(const std::vector<simulation::RunFlags>& runs, const Take& take, const GoOn& goOn) override;

private:
    // These two are called on the link's thread.
    void receive(Message message, std::size_t size, Link::Clock::duration took) override;
    void ended(const std::string& cause, const std::string& said) override;

    std::string name_;
    std::atomic<std::size_t> width_ = 1;
    std::mutex mutex_;
    std::condition_variable arrival_;
    /// The indices in the batch of the runs that have not come back.
    std::set<std::size_t> awaited_;
    std::vector<std::pair<std::size_t, analysis::Outcome>> arrived_;
    std::string loss_;

    ChildProcess process_;
    Link link_;
};

}  // namespace tessera::remote
