#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>

#include "app/studio/snapshot.h"

namespace tessera::studio {

class LiveRun;

/// The thread that owns the run. It takes commands from a queue and publishes snapshots, but only as many as the
/// window asks for, so that a slow screen never holds the run back.
class SimulationThread {
public:
    /// Runs on the thread. It may replace the run, which is null when there is none.
    using Command = std::function<void(std::unique_ptr<LiveRun>&)>;

    /// `publish` is called on the thread.
    explicit SimulationThread(std::function<void(Snapshot)> publish);
    ~SimulationThread();

    void post(Command command);
    /// Asks for one snapshot, as soon as there is something new.
    void requestSnapshot();

private:
    void loop();

    std::function<void(Snapshot)> publish_;
    std::mutex mutex_;
    std::condition_variable wakeUp_;
    std::deque<Command> commands_;
    bool snapshotWanted_ = true;
    bool quitting_ = false;
    std::thread thread_;
};

}  // namespace tessera::studio
