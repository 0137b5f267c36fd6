#pragma once

#include <deque>

#include "engine/recording/playback/playback.h"

namespace tessera::analysis {

/// Makes seeking quick by keeping, in bounded memory, the state after a run's first round and all outputs of the part
/// that follows. Adding them up is far quicker than simulating from a checkpoint, and a run that changes few of its
/// cells at a time, such as a fire, fits whole.
class ChangeJournal {
public:
    static constexpr std::size_t usualBytes = std::size_t{128} << 20;

    explicit ChangeJournal(std::size_t mostBytes = usualBytes) : mostBytes_(mostBytes) {}
    /// Closes the journal if not even one output of each cell would fit.
    void expect(const std::vector<recording::SpaceInfo>& spaces);

    [[nodiscard]] bool isOpen() const { return end_.isInfinite(); }
    /// Whether the next follow() needs a playback that has listed its changes.
    [[nodiscard]] bool needsChanges() const { return isOpen() && !instants_.empty(); }
    /// Call after each move of the playback. The first move must be its first round.
    void follow(const recording::Playback& playback);

    [[nodiscard]] bool covers(Time time) const { return time < std::min(end_, unplayed_); }
    void copyLayer(const recording::Layer& layer, const Shape& shape, Time time, std::vector<double>& values) const;

private:
    /// One output of one cell.
    struct Change {
        std::uint32_t cell;
        std::uint16_t space;
        std::uint16_t port;
        double value;
    };
    /// A time of the run, and where its outputs start in the list of changes.
    struct Instant {
        Time time;
        std::size_t firstChange;
    };

    void begin(const recording::Playback& playback);
    void add(Time time, const recording::CellPort& where, double value);

    std::size_t mostBytes_;
    /// The values after the first round, indexed by space, port and cell.
    std::vector<std::vector<std::vector<double>>> start_;
    std::size_t startBytes_ = 0;
    std::deque<Change> changes_;
    std::deque<Instant> instants_;
    /// The first time that is not covered.
    Time end_ = Time::infinity();
    Time unplayed_;
};

}  // namespace tessera::analysis
