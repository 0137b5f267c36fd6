#pragma once

#include "engine/analysis/measures/layer_changes.h"

namespace tessera::analysis {

/// One of the summaries of each cell's past, as the command line and the library name it.
struct Summary {
    recording::Layer::Measure measure = recording::Layer::Measure::Greatest;
    double threshold = 0;

    /// Reads `max`, `time-of-max`, `first-above=X` or `time-above=X`. Throws SettingError.
    static Summary parse(const std::string& text);
    /// The name for a column or a band, such as `first_above`.
    [[nodiscard]] std::string name() const;
};

/// Works out a layer that needs history, in one pass over a playback that lists its changes.
///
/// A summary looks at a cell when an instant is over, so it leaves out values that last for no time.
class LayerHistory {
public:
    /// The playback must be before its first round.
    LayerHistory(const recording::Playback& playback, const recording::Layer& layer);

    /// Call after each move.
    void follow(const recording::Playback& playback);
    /// The layer's values, in the order of a frame. `time` lies from the playback's now() up to its nextTime().
    [[nodiscard]] std::vector<double> valuesAt(Time time) const;

private:
    void lookAt(std::size_t place, double seconds);

    recording::Layer::Measure measure_;
    double threshold_;
    LayerChanges changes_;
    std::vector<double> measured_;
    /// For TimeOfGreatest the greatest value, and for TimeAbove the second since which a cell has been above, or `?`.
    std::vector<double> kept_;
    /// The indices of the cells that have emitted in the present instant.
    std::vector<std::uint32_t> emitted_;
    bool hasLooked_ = false;
};

/// Plays a playback from its start up to `until`, and returns the layer's values then. It must not have been moved
/// before.
std::vector<double> summarize(recording::Playback& playback, const recording::Layer& layer, Time until);

}  // namespace tessera::analysis
