#pragma once

#include "engine/analysis/workers/assignment.h"
#include "engine/base/peers.h"

namespace tessera::analysis {

/// Shares out the runs of one assignment: over threads, over ranks or to another machine. The outcomes are the same.
class Workers {
public:
    /// Gets the number of a run and its outcome, which is complete. One thread calls it at a time.
    using Take = std::function<void(std::size_t, Outcome)>;
    /// Any thread may ask it. It gives false to stop the work, and may block to pause it.
    using GoOn = std::function<bool()>;
    using FlagsOf = std::function<simulation::RunFlags(std::size_t)>;

    /// On so many threads, or one for each core. With `peers`, this is the root, each run has that many threads, and
    /// the other ranks are in follow().
    static std::unique_ptr<Workers> here(Assignment assignment, unsigned threads, Peers* peers = nullptr);
    /// Makes the runs that the root's workers hand out, until those are destroyed.
    static void follow(Assignment assignment, unsigned threads, Peers& peers, const GoOn& goOn);

    virtual ~Workers() = default;

    /// Makes `count` runs, whose outcomes come in any order. False if it was stopped before the last.
    bool run(std::size_t count, const FlagsOf& flagsOf, const Take& take, const GoOn& goOn);
    /// The same, with the outcomes in the order of the runs. Only a bounded number of them wait for their turn.
    bool runInOrder(std::size_t count, const FlagsOf& flagsOf, const Take& take, const GoOn& goOn);

    /// How many runs they make at once.
    [[nodiscard]] virtual std::size_t width() const = 0;
    /// Makes a few runs, all of which are handed out at once.
    virtual void runBatch(const std::vector<simulation::RunFlags>& runs, const Take& take, const GoOn& goOn) = 0;
};

}  // namespace tessera::analysis
