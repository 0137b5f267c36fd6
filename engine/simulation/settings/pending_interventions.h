#pragma once

#include <algorithm>
#include <map>
#include <string>

#include "engine/simulation/settings/intervention.h"

namespace tessera::simulation {

/// The interventions that a run has still to apply, in order of time, and then in the order in which they were given.
class PendingInterventions {
public:
    /// An intervention that is given again moves to the end of its instant, as it does among a run's flags.
    void add(const Intervention& intervention) {
        const auto added = byTime_.emplace(intervention.time, intervention);
        if (const auto [known, isNew] = byText_.emplace(intervention.text(), added); !isNew) {
            byTime_.erase(std::exchange(known->second, added));
        }
    }

    [[nodiscard]] Time nextTime() const { return byTime_.empty() ? Time::infinity() : byTime_.begin()->first; }

    /// True if all that remain only end steps, and so would not change a run in which nothing else is due.
    [[nodiscard]] bool onlyEndSteps() const {
        return std::ranges::all_of(byTime_, [](const auto& entry) { return entry.second.endsSteps(); });
    }
    /// Removes and returns the earliest intervention. nextTime() has to be finite.
    Intervention takeNext() {
        byText_.erase(byTime_.begin()->second.text());
        return byTime_.extract(byTime_.begin()).mapped();
    }

private:
    using Queue = std::multimap<Time, Intervention>;

    Queue byTime_;
    std::map<std::string, Queue::iterator> byText_;
};

}  // namespace tessera::simulation
