#pragma once

#include "engine/analysis/workers/workers.h"
#include "engine/recording/saved/replay.h"

namespace tessera::remote {

/// Keeps the MPI processes (ranks) of a server in step on one run, led by the first of them, the root. The root alone
/// hears the window and decides what to play. It tells the others each thing that it does to a replay, and they do the
/// same to their slices of it.
class MpiWorkers {
public:
    /// Thrown when the ranks may be out of step, so that all of them have to end. Code that uses a playback does not
    /// catch it.
    class Broken : public std::logic_error {
    public:
        using std::logic_error::logic_error;
    };

    explicit MpiWorkers(Peers& peers) : peers_(peers) {}

    /// Gives all ranks the files of the replays to come.
    void share(const recording::RunSource& source);
    /// Opens a replay on all ranks. `model` must be the shared files loaded with these flags. Throws as Replay does, or
    /// Broken.
    std::unique_ptr<recording::Replay> open(const simulation::RunFlags& flags,
                                            std::shared_ptr<const model::Model> model);
    /// Has all ranks make the runs of a study, for as long as the workers live.
    std::unique_ptr<analysis::Workers> workers(const analysis::Assignment& assignment);
    /// Ends follow() on the other ranks. No replay may still be open.
    void dismiss();

    /// The loop of the ranks other than the root, which repeat what the root announces until dismiss().
    static void follow(Peers& peers, const std::shared_ptr<const model::Extensions>& extensions);

private:
    class SplitReplay;

    Peers& peers_;
    std::uint64_t lastReplay_ = 0;
    bool broken_ = false;
};

}  // namespace tessera::remote
