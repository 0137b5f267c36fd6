#include "engine/analysis/export/web_stack.h"

namespace tessera::analysis {

namespace {

WebStack declaredBy(const recording::SpaceInfo& space) {
    WebStack stack{{{WebLayer(), space.mainPort}}};
    if (space.lattice.graph() != nullptr) {
        return stack;
    }
    // An attribute that is merely called `height` is taken for the ground only on a map.
    const bool hasPlace = space.grid && space.grid->transform;
    if (const auto relief = space.relief();
        relief && space.isAttribute(*relief) && (hasPlace || !space.roles.relief.empty())) {
        stack.entries.push_back({{WebLayer::Kind::Relief, portKey(space, *relief)}, *relief});
    }
    if (const auto arrows = space.find(space.roles.arrows); arrows && isVector(space, *arrows)) {
        stack.entries.push_back({{WebLayer::Kind::Arrows, portKey(space, *arrows)}, *arrows});
    }
    return stack;
}

}  // namespace

WebStack WebStack::of(std::span<const WebLayer> layers, const recording::SpaceInfo& space) {
    const std::string prefix = space.name + '~';
    const auto isHere = [&](const WebLayer& layer) { return layer.port.starts_with(prefix); };
    const auto namesNoPort = [](const WebLayer& layer) { return layer.port.empty(); };
    if (layers.empty() || (std::ranges::none_of(layers, isHere) && !std::ranges::all_of(layers, namesNoPort))) {
        return declaredBy(space);
    }
    WebStack stack;
    for (const WebLayer& layer : layers) {
        if (const auto port = isHere(layer) ? space.find(layer.port.substr(prefix.size())) : std::nullopt) {
            stack.entries.push_back({layer, *port});
        } else if (layer.kind == WebLayer::Kind::Main) {
            stack.entries.push_back({{.opacity = layer.opacity}, space.mainPort});
        }
    }
    return stack;
}

bool isVector(const recording::SpaceInfo& space, std::size_t port) {
    return space.isSum(port) && space.arrayOf(port)->count == 2;
}

}  // namespace tessera::analysis
