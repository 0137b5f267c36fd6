#pragma once

#include "engine/analysis/measures/selection.h"
#include "engine/analysis/statistics/spread.h"

namespace tessera::analysis {

/// The cells that a study maps, or compares with an observed map.
struct MapChoice {
    Selection selection;
    int plane = 0;
    recording::SpaceInfo space{};
    recording::Layer layer{};
    /// The values at which a cell counts as reached: unless the user says otherwise, any time of arrival of a front,
    /// and any value above 0 of another port.
    Interval reached{};
    bool hasQuantiles = false;

    /// Reads `[SPACE~]PORT [plane N] [from X] [to X] [quantiles]`; an empty text means the main port. `start` is a run
    /// of the model. Throws SettingError.
    static MapChoice read(const std::string& text, const recording::Playback& start);

    [[nodiscard]] const std::string& port() const { return space.ports[layer.port]; }
    [[nodiscard]] std::size_t cellCount() const {
        return static_cast<std::size_t>(space.shape.rows()) * space.shape.columns();
    }
};

}  // namespace tessera::analysis
