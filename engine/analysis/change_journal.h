#pragma once

#include <deque>

#include "engine/recording/playback.h"

namespace tessera::analysis {

/// All outputs of the first part of a run, in bounded memory. Adding them up is far quicker than simulating from a
/// checkpoint, and a run that changes few of its cells at a time, such as a fire, fits whole.
class ChangeJournal {
public:
    static constexpr std::size_t usualBytes = std::size_t{128} << 20;

    explicit ChangeJournal(std::size_t mostBytes = usualBytes) : mostBytes_(mostBytes) {}
    /// Closes the journal if not even the initial values would fit, which saves listing them.
    void expect(const std::vector<recording::SpaceInfo>& spaces);

    /// While it is, follow() needs a playback that lists its changes.
    [[nodiscard]] bool isOpen() const { return end_.isInfinite(); }
    /// Call after each round, from the first.
    void follow(const recording::Playback& playback);

    [[nodiscard]] bool covers(Time time) const { return time < std::min(end_, unplayed_); }
    void copyLayer(const recording::Layer& layer, const Shape& shape, Time time, std::vector<double>& values) const;

private:
    struct Change {
        std::uint32_t cell;
        std::uint16_t space;
        std::uint16_t port;
        double value;
    };
    struct Instant {
        Time time;
        std::size_t firstChange;
    };

    std::size_t mostBytes_;
    std::deque<Change> changes_;
    std::deque<Instant> instants_;
    /// The first time that is not covered.
    Time end_ = Time::infinity();
    Time unplayed_;
};

}  // namespace tessera::analysis
