#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>

#include "engine/live/order.h"

namespace tessera::live {

class LiveRun;

/// The loop of the thread that owns and advances a live run. It takes commands from a queue and publishes snapshots,
/// but only as many as are asked for, so that a slow screen or link never holds the run back.
class RunLoop {
public:
    /// A command to call on the loop's thread. It may replace the run, which is null when there is none.
    using Command = std::function<void(std::unique_ptr<LiveRun>&)>;

    explicit RunLoop(std::function<void(Snapshot)> publish) : publish_(std::move(publish)) {}

    /// Carries out the commands, works and publishes, until quit(). Returns the run as it is then.
    std::unique_ptr<LiveRun> run();

    // Posts a command. Any thread may call this and the public functions below.
    void post(Command command);
    /// Posts a command that replaces the run. A long round of the present run is broken off.
    void postReplacement(Command command);
    /// Posts a command that carries out an order. If that is to pause, a long round is held where it is until the
    /// next command comes, and a snapshot says at once that the run is paused.
    void postOrder(std::uint64_t number, const Order& order, Command command);
    /// Asks for one snapshot, as soon as there is something new.
    void requestSnapshot();
    void quit();

private:
    /// A command that waits, and what it means for a round that is under way.
    struct Posted {
        Command command;
        bool replaces = false;
        /// The number of the order, if it is an order to pause.
        std::optional<std::uint64_t> pause{};
    };

    void add(Posted posted);
    /// Carries out the first `count` waiting commands.
    void obey(std::size_t count, std::unique_ptr<LiveRun>& run);
    /// Called within a long round, to hold it during a pause. Throws Stopped if the run is no longer wanted.
    void attend();

    std::function<void(Snapshot)> publish_;
    std::mutex mutex_;
    std::condition_variable wakeUp_;
    std::deque<Posted> commands_;
    /// The last snapshot of the present run.
    std::optional<Snapshot> published_;
    bool snapshotWanted_ = true;
    bool quitting_ = false;
};

}  // namespace tessera::live
