#pragma once

#include <map>
#include <set>

#include "engine/simulation/simulation.h"

namespace tessera::recording {

/// Notices when the replay of a saved run is not the run that was saved, by comparing their digests on the way.
class DigestCheck {
public:
    /// `digests` holds the saved digests by time, and must outlive the check.
    explicit DigestCheck(const std::map<Time, std::uint64_t>& digests) : digests_(digests) {}

    /// Call when the simulation has started, or has been put into the state of a checkpoint.
    void begin(const simulation::Simulation& simulation);
    /// Call after each round.
    void follow(const simulation::Simulation& simulation) {
        while (due_ < simulation.nextTime() && !simulation.error()) {
            compare(simulation);
        }
    }

    /// The time of the next digest. The simulation must not go past it without a call of follow().
    [[nodiscard]] Time due() const { return due_; }
    /// The time of the digest that would confirm the simulation's present state. Infinity if the state is confirmed
    /// already, or if there is no such digest.
    [[nodiscard]] Time awaited(const simulation::Simulation& simulation) const;
    /// Says where the replay was first seen to stray, and what that means. Empty if it was not.
    [[nodiscard]] const std::string& straying() const { return straying_; }

private:
    void compare(const simulation::Simulation& simulation);

    const std::map<Time, std::uint64_t>& digests_;
    /// The times of the last digest that the simulation has passed, and of the next.
    std::optional<Time> passed_;
    Time due_ = Time::infinity();
    /// The digests that have been reached by playing from an earlier one.
    std::set<Time> reached_;
    std::string straying_;
};

}  // namespace tessera::recording
