#include "engine/analysis/colours/port_colours.h"

namespace tessera::analysis {

using recording::Layer;
using recording::SpaceInfo;

Colouring PortColours::of(std::span<const SpaceInfo> spaces, const Layer& layer) const {
    if (layer.measure != Layer::Measure::Value) {
        return {};
    }
    if (const auto found = chosen.find(portKey(spaces[layer.space], layer.port)); found != chosen.end()) {
        return found->second;
    }
    return ofModel && takesModelPalette(spaces, layer) ? *ofModel : Colouring();
}

std::string portKey(const SpaceInfo& space, std::size_t port) {
    return space.name + '~' + space.ports[port];
}

bool takesModelPalette(std::span<const SpaceInfo> spaces, const Layer& layer) {
    const SpaceInfo& space = spaces[layer.space];
    const std::string caption = space.captionOf(layer.port);
    if (layer.port != space.mainPort) {
        return space.mainPortIsIdle && !space.isAttribute(layer.port) && caption.empty();
    }
    const std::string first = spaces.front().captionOf(spaces.front().mainPort);
    return caption.empty() || first.empty() || caption == first;
}

std::string legendTitle(const SpaceInfo& space, std::size_t port) {
    const std::string caption = space.captionOf(port);
    return !caption.empty() || space.ports[port] == "out" ? caption : space.ports[port];
}

}  // namespace tessera::analysis
