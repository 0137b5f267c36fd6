#pragma once

#include "engine/analysis/export/web_page.h"

namespace tessera::analysis {

/// A run in the form that the web page's scripts read, which resources/player/types.js describes.
struct WebData {
    /// JSON without any `<`, so that no text of the model can end the element that holds it.
    std::string json;
    /// Says how the run was thinned. Empty if it is whole.
    std::string notice;

    /// Plays the run from its start to its end. The run must have a space.
    static WebData of(const WebPage& page, recording::Playback& playback);
};

}  // namespace tessera::analysis
