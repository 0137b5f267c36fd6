#pragma once

#include "engine/analysis/export/web_page.h"

namespace tessera::analysis {

/// The layers that a web page starts with for one space, from the bottom up.
struct WebStack {
    /// A layer, and the number of its port in the space.
    struct Entry {
        WebLayer layer;
        std::size_t port = 0;
    };

    std::vector<Entry> entries{};

    /// Takes the layers that belong to the space, or else those that its model declares. See WebPage::layers.
    static WebStack of(std::span<const WebLayer> layers, const recording::SpaceInfo& space);
};

/// Whether the port is the sum of an array of two, which arrows can show.
bool isVector(const recording::SpaceInfo& space, std::size_t port);

}  // namespace tessera::analysis
