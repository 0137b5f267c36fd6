#pragma once

#include <list>

#include "engine/analysis/frames/follower.h"
#include "engine/analysis/frames/tracker.h"

namespace tessera::analysis {

/// Supplies the time series that the charts show: each Probe's from time 0, however late in a run it is asked for. A
/// late one replays what it has missed, and then goes on with the head: the playback at the front of a run that is
/// under way.
class TraceMaker {
public:
    explicit TraceMaker(RunLibrary& library) : library_(library) {}

    /// Sets the probes to trace. Probes that the run does not have give no series. `unplayedHead` is the head if it has
    /// not played yet, and otherwise null.
    void want(const std::vector<Probe>& probes, const recording::Playback* unplayedHead);

    /// Call these around each round of the head.
    void beforeRound(recording::Playback& head);
    void afterRound(const recording::Playback& head);
    /// No probe needs to see the rounds of the head before this time.
    [[nodiscard]] Time nextWanted() const;

    /// Replays towards `end`, which the head, if there is one, has reached.
    void work(const recording::Playback* head, Time end, Deadline deadline);
    [[nodiscard]] bool ready(Time end) const;
    [[nodiscard]] std::vector<std::shared_ptr<const Traces>> traces(const recording::Playback* head, Time end);

private:
    /// A wanted probe, and what collects its series.
    struct Entry {
        Probe probe;
        /// The playback that replays what the probe has missed; none while the tracker follows the head.
        std::optional<Follower> follower{};
        std::optional<Tracker> tracker{};
        /// The last published copy of the series; null if a round has been played since.
        std::shared_ptr<const Traces> published{};
    };

    void start(Entry& entry, const recording::Playback* playback);

    RunLibrary& library_;
    std::list<Entry> entries_;
};

}  // namespace tessera::analysis
