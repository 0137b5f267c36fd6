#pragma once

#include <set>

#include "engine/recording/playback/playback.h"

namespace tessera::analysis {

/// A whole run as a list of what changes from frame to frame, in bounded memory. A short run has a frame for each
/// instant. A long one has the last state of each of several equal stretches of time.
class FrameReel {
public:
    /// One port of one space. Its values lie plane by plane and row by row.
    struct Layer {
        std::size_t space = 0;
        std::size_t port = 0;
        int rows = 0;
        int columns = 0;
        std::vector<Coordinates> planes{};
        /// The index of the layer's first value among the values of all layers.
        std::size_t first = 0;
    };
    /// A changed value: its index among the values of all layers, and the new value.
    using Change = std::pair<std::uint32_t, float>;
    /// How the state at one time differs from the one before. All values start undefined.
    struct Frame {
        Time time;
        /// The changed values, by ascending index.
        std::vector<Change> changes{};
        std::vector<double> measures{};
    };

    /// A set of ports, each given by the index of its space and its own index.
    using Ports = std::set<std::pair<std::size_t, std::size_t>>;

    /// Plays the run from its start to its end. Inner ports are left out, unless they are `wanted`.
    explicit FrameReel(recording::Playback& playback, const Ports& wanted = {});

    std::vector<Layer> layers;
    std::vector<Frame> frames;
    /// Only one in every `stride` rows and columns is kept.
    int stride = 1;
    /// The length of the stretches; 0 if every instant has its frame.
    Time interval;
    [[nodiscard]] std::size_t valueCount() const { return values_.size(); }

private:
    void chooseLayers(const std::vector<recording::SpaceInfo>& spaces, const Ports& wanted);
    void capture(const recording::Playback& playback, Time time);
    /// Adds a frame. If the last frame is in the same stretch, the two are merged.
    void add(Frame frame);
    [[nodiscard]] Time endOfStretch(Time time) const;

    Time start_;
    std::vector<float> values_;
    std::size_t changes_ = 0;
};

}  // namespace tessera::analysis
