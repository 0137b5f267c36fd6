#include "engine/recording/saved/digest_check.h"

#include <fmt/format.h>

namespace tessera::recording {

void DigestCheck::begin(const simulation::Simulation& simulation) {
    const auto next = digests_.lower_bound(simulation.now());
    due_ = next != digests_.end() ? next->first : Time::infinity();
    passed_.reset();
    follow(simulation);
}

void DigestCheck::compare(const simulation::Simulation& simulation) {
    const auto digest = digests_.lower_bound(due_);
    if (straying_.empty() && digest != digests_.end() && digest->first == due_ &&
        digest->second != simulation.digest(due_)) {
        straying_ = fmt::format(
            "the replay strays from the saved run {}, so its values are not those that were saved; a plugin, the "
            "system's maths library or the file itself may have changed since",
            passed_ ? fmt::format("between {} and {}", formatTime(*passed_), formatTime(due_))
                    : "by " + formatTime(due_));
    }
    if (passed_) {
        reached_.insert(due_);
    }
    passed_ = due_;
    const auto next = digests_.upper_bound(due_);
    due_ = next != digests_.end() ? next->first : Time::infinity();
}

Time DigestCheck::awaited(const simulation::Simulation& simulation) const {
    const bool vouched = simulation.statistics().rounds == 0 || passed_ >= simulation.now() || reached_.contains(due_);
    return vouched || !straying_.empty() ? Time::infinity() : due_;
}

}  // namespace tessera::recording
