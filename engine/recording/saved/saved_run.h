#pragma once

#include <chrono>

#include "engine/base/system/file_lock.h"
#include "engine/recording/saved/checkpoint_store.h"
#include "engine/recording/saved/digest_check.h"
#include "engine/recording/saved/run_source.h"
#include "engine/simulation/simulation.h"

namespace tessera::recording {

/// A run in a file: its model's files, its flags, and checkpoints. A run is deterministic, so the state at any time is
/// the checkpoint before it, replayed. Every member throws FileError.
class SavedRun {
public:
    /// The layout of the tables. A file of format 1 has no digests and the first semantics, and stays so if resumed.
    static constexpr int formatVersion = 2;
    /// The layout of new checkpoints. Checkpoints in a layout that the simulation does not know are passed over, and
    /// the run is replayed from time 0.
    static constexpr int stateVersion = simulation::Simulation::stateVersion;

    // stage(), create() and resume() keep other writers away from the file for as long as the object lives.

    /// Starts a recording that reaches no time yet, in a partial file beside `path`. It takes that name, and replaces
    /// an earlier file, only when it is finished or given an end.
    static std::unique_ptr<SavedRun> stage(const std::filesystem::path& path, const RunSource& source,
                                           std::size_t memoryCap = defaultMemoryCap);
    /// Behaves like stage() if there is an earlier file. Otherwise the recording has its name at once, so that it can
    /// be opened while the run goes on.
    static std::unique_ptr<SavedRun> create(const std::filesystem::path& path, const RunSource& source,
                                            std::size_t memoryCap = defaultMemoryCap);
    /// Opens a recording to add to it.
    static std::unique_ptr<SavedRun> resume(const std::filesystem::path& path,
                                            std::size_t memoryCap = defaultMemoryCap);
    /// Opens a recording to read it.
    explicit SavedRun(const std::filesystem::path& path, std::size_t memoryCap = defaultMemoryCap)
        : SavedRun(path, path, memoryCap) {}

    /// The model and the files that it has read, as they were named when the recording was made. Their contents are not
    /// read.
    static std::pair<std::filesystem::path, std::vector<std::filesystem::path>> inputsOf(
        const std::filesystem::path& path);

    /// True while the recording is still a partial file.
    [[nodiscard]] bool isStaged() const { return staged_ != nullptr; }
    [[nodiscard]] const RunSource& source() const { return source_; }
    /// The plugins that the run was made with: where they were then or, if one is gone, the file of its name beside the
    /// recording. A file of format 1 does not list them.
    [[nodiscard]] const std::vector<std::filesystem::path>& plugins() const { return plugins_; }
    /// Sets the plugins to replay with. Throws if the run needs plugins and `extensions` is null.
    void useExtensions(std::shared_ptr<const model::Extensions> extensions);
    /// The run is known up to this time, included.
    [[nodiscard]] Time end() const { return end_; }
    /// Changes the time at which the run is meant to stop.
    void setStop(Time stop);
    /// Says that the run is known up to this time. No checkpoint is needed for that.
    void setEnd(Time end);
    /// Gives a recording that has none yet the checkpoints of the same run, up to a time.
    void copyCheckpoints(CheckpointStore& from, Time last);
    /// Records an intervention that was made after the run began.
    void addIntervention(const simulation::Intervention& intervention);

    [[nodiscard]] std::optional<Time> checkpointBy(Time time) const { return store_.latestBy(time); }
    /// Puts a simulation that has not run yet into the state of the last checkpoint at or before `time`, if any.
    void restore(simulation::Simulation& simulation, Time time);

    /// The check of the digests. It follows the simulation from restore() on, if the caller tells it of each round.
    [[nodiscard]] DigestCheck& check() { return check_; }
    /// The times at which a replay can be compared with the run, in order.
    [[nodiscard]] std::vector<Time> digestTimes() const;

    /// Call after each round. Saves a checkpoint now and then, spending at most about a tenth of the time on that, and
    /// none while another program reads the file.
    /// Throws if a resumed run strays from what is already recorded.
    void follow(simulation::Simulation& simulation);
    /// Saves all that is certain of a run that has ended, failed or been interrupted. A run that did not get through
    /// its first instant replaces no earlier file, and stays staged.
    void finish(simulation::Simulation& simulation, Time stop);
    /// The time up to which finish() takes the run as known, if the simulation is between instants.
    static Time endOf(const simulation::Simulation& simulation, Time stop) {
        return simulation.hasRoundBy(stop) || stop.isInfinite() || simulation.stopCondition() != nullptr
                   ? simulation.now()
                   : stop;
    }
    /// Stores the digest of a run on several ranks. Computing it takes all the ranks, so that is left to the caller.
    void addDigest(Time time, std::uint64_t digest);
    /// Ends the recording at a time that the simulation has left behind. Where there can be checkpoints, the digest of
    /// that time is replayed from the last one.
    void finishEarlier(const simulation::Simulation& simulation, Time end);

private:
    using Clock = std::chrono::steady_clock;

    /// `name` is where the file is or will be, and what messages call it.
    SavedRun(const std::filesystem::path& file, const std::filesystem::path& name, std::size_t memoryCap);

    void publish();
    void readHeader();
    void readSemantics(const std::string& number);
    void readFiles(bool inParts);
    /// Saves a checkpoint, the digests and the end time. Call it within a transaction.
    void save(simulation::Simulation& simulation, Time end);

    std::filesystem::path path_;
    std::unique_ptr<FileLock> lock_;
    std::unique_ptr<OutputFile> staged_;
    CheckpointStore store_;
    RunSource source_;
    std::vector<std::filesystem::path> plugins_;
    Time end_;
    bool hasDigests_ = false;
    /// The layout of the file's checkpoints; none if it is not a known one.
    std::optional<int> states_;
    DigestCheck check_{store_.digests()};
    Clock::time_point nextCheckpoint_ = Clock::now();
};

}  // namespace tessera::recording
