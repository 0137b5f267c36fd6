#include "engine/recording/playback/series.h"

#include <algorithm>

#include "engine/base/value.h"

namespace tessera::recording {

void Series::add(Time time, double value) {
    if (!samples_.empty() && samples_.back().time == time) {
        samples_.pop_back();
    }
    if (samples_.empty() || sloped_ || !equalNumbers(samples_.back().value, value, 0)) {
        mark(time, value);
    }
}

void Series::mark(Time time, double value) {
    samples_.push_back({time, value});
    if (samples_.size() > most_) {
        thin();
    }
}

std::optional<double> Series::valueAt(Time time) const {
    const auto after = std::ranges::upper_bound(samples_, time, {}, &Sample::time);
    return after != samples_.begin() && time >= wholeFrom ? std::optional(std::prev(after)->value) : std::nullopt;
}

void Series::thin() {
    wholeFrom = samples_.back().time;
    constexpr std::size_t roomPerStretch = 8;  // A stretch keeps four samples at most, which leaves half the room free.
    const Time::Ticks stretch = samples_.back().time.ticks() / (most_ / roomPerStretch) + 1;
    std::vector<Sample> kept;
    for (auto first = samples_.begin(); first != samples_.end();) {
        const auto end = std::find_if(first, samples_.end(), [&](const Sample& sample) {
            return sample.time.ticks() / stretch != first->time.ticks() / stretch;
        });
        auto least = first;
        auto greatest = first;
        for (auto sample = first; sample != end; ++sample) {
            least = sample->value < least->value || std::isnan(least->value) ? sample : least;
            greatest = sample->value > greatest->value || std::isnan(greatest->value) ? sample : greatest;
        }
        for (auto sample = first; sample != end; ++sample) {
            if (sample == first || sample == least || sample == greatest || sample + 1 == end) {
                kept.push_back(*sample);
            }
        }
        first = end;
    }
    samples_ = std::move(kept);
}

}  // namespace tessera::recording
