#pragma once

#include <set>

#include "engine/analysis/frames/follower.h"

namespace tessera::live {

/// Makes sure that what is on screen of a saved run is what was saved. In idle moments it replays the stretch that is
/// shown up to the next digest; if the digests differ, RunLibrary::straying says so.
class Auditor {
public:
    explicit Auditor(analysis::RunLibrary& library);

    [[nodiscard]] bool hasWork(Time shown) const { return digestFor(shown).has_value(); }
    void work(Time shown, analysis::Deadline deadline);
    /// Tells the auditor that another playback has played from the start up to this time, and checked the digests on
    /// the way.
    void passed(Time time);

private:
    /// The time of the first digest at or after `shown`, unless that digest has been checked.
    [[nodiscard]] std::optional<Time> digestFor(Time shown) const;

    analysis::RunLibrary& library_;
    std::set<Time> open_;
    std::optional<analysis::Follower> follower_;
    std::optional<Time> goal_;
};

}  // namespace tessera::live
