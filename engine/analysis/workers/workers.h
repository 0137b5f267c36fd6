#pragma once

#include "engine/analysis/workers/assignment.h"
#include "engine/base/peers.h"

namespace tessera::analysis {

/// Shares out the runs of one assignment: over threads, over ranks or to another machine. The outcomes are the same.
class Workers {
public:
    /// A callback that gets the number of a run and its complete outcome. Only one thread calls it at a time.
    using Take = std::function<void(std::size_t, Outcome)>;
    /// A callback that any thread may call. It returns false to stop the work, and may block to pause it.
    using GoOn = std::function<bool()>;
    using FlagsOf = std::function<simulation::RunFlags(std::size_t)>;

    /// Makes workers on this many threads or, with 0, on one for each core. With `peers`, this process is the root,
    /// each run has `threads` threads, and the other ranks must be in follow().
    static std::unique_ptr<Workers> here(Assignment assignment, unsigned threads, Peers* peers = nullptr);
    /// On a rank other than the root, makes the runs that the root hands out, until the root's Workers is destroyed.
    static void follow(Assignment assignment, unsigned threads, Peers& peers, const GoOn& goOn);

    virtual ~Workers() = default;

    /// Makes `count` runs, whose outcomes come in any order. Returns false if it was stopped before the last.
    bool run(std::size_t count, const FlagsOf& flagsOf, const Take& take, const GoOn& goOn);
    /// Like run(), with the outcomes in the order of the runs. Only a bounded number of outcomes wait for their turn.
    bool runInOrder(std::size_t count, const FlagsOf& flagsOf, const Take& take, const GoOn& goOn);

    /// How many runs the workers make at once.
    [[nodiscard]] virtual std::size_t width() const = 0;
    /// Makes a few runs, all of which are handed out at once.
    virtual void runBatch(const std::vector<simulation::RunFlags>& runs, const Take& take, const GoOn& goOn) = 0;
};

}  // namespace tessera::analysis
