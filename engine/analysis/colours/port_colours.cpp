#include "engine/analysis/colours/port_colours.h"

#include <cmath>

#include <fmt/format.h>

namespace tessera::analysis {

using recording::Layer;
using recording::SpaceInfo;

namespace {

/// The colour of a state that declares none. These are Okabe and Ito's, which the colour-blind can tell apart too,
/// after a light grey for the first state, which is usually the background. The colours then repeat, darker each time.
formats::Rgb usualColour(std::size_t index) {
    constexpr std::array<std::uint32_t, 8> colours{0xD9DDE3, 0xD55E00, 0x0072B2, 0xE69F00,
                                                   0x009E73, 0xCC79A7, 0x56B4E9, 0xF0E442};
    constexpr double darkening = 0.7;
    const std::size_t round = index / colours.size();
    const auto part = [&](int shift) {
        return static_cast<std::uint8_t>((colours[index % colours.size()] >> shift & 0xFF) *
                                         std::pow(darkening, round));
    };
    return {part(16), part(8), part(0)};
}

Colouring labelled(Colouring colouring, std::span<const model::NamedState> states) {
    for (std::size_t i = 0; colouring.palette && !states.empty() && i < colouring.palette->ranges.size(); ++i) {
        formats::PaletteRange& range = colouring.palette->ranges[i];
        const auto isWithin = [&](const model::NamedState& state) {
            return colouring.palette->find(state.value) == &range;
        };
        if (range.label.empty() && std::ranges::count_if(states, isWithin) == 1) {
            range.label = std::ranges::find_if(states, isWithin)->label;
        }
    }
    return colouring;
}

}  // namespace

std::optional<Colouring> declaredColours(const SpaceInfo& space, std::size_t port) {
    if (const auto* entry = model::Roles::entryFor(space.roles.palettes, space.ports[port])) {
        const model::DeclaredPalette& declared = entry->second;
        return declared.colourMap.empty() ? labelled({std::string(declaredName), declared.ofFile}, space.statesOf(port))
                                          : Colouring{declared.colourMap};
    }
    formats::Palette palette;
    for (const model::NamedState& state : space.statesOf(port)) {
        palette.ranges.push_back(
            {state.value, state.value, state.colour.value_or(usualColour(palette.ranges.size())), state.label});
    }
    return palette.ranges.empty() ? std::nullopt : std::optional(Colouring{std::string(declaredName), palette});
}

Colouring PortColours::of(std::span<const SpaceInfo> spaces, const Layer& layer) const {
    if (layer.measure != Layer::Measure::Value) {
        return {};
    }
    const SpaceInfo& space = spaces[layer.space];
    const auto found = chosen.find(portKey(space, layer.port));
    if (found != chosen.end() && (found->second.palette || found->second.name != declaredName)) {
        return labelled(found->second, space.statesOf(layer.port));
    }
    if (found == chosen.end() && ofModel && takesModelPalette(spaces, layer)) {
        return labelled(*ofModel, space.statesOf(layer.port));
    }
    return declaredColours(space, layer.port).value_or(Colouring());
}

std::string portKey(const SpaceInfo& space, std::size_t port) {
    return space.name + '~' + space.ports[port];
}

bool takesModelPalette(std::span<const SpaceInfo> spaces, const Layer& layer) {
    const SpaceInfo& space = spaces[layer.space];
    const std::string caption = space.captionOf(layer.port);
    if (layer.port != space.mainPort) {
        return space.mainPortIsIdle && !space.isAttribute(layer.port) && caption.empty() &&
               !declaredColours(space, layer.port);
    }
    const std::string first = spaces.front().captionOf(spaces.front().mainPort);
    return caption.empty() || first.empty() || caption == first;
}

std::string legendTitle(const SpaceInfo& space, const Layer& layer) {
    std::string ofPort = legendTitle(space, layer.port);
    switch (layer.measure) {
        case Layer::Measure::Activity: return "Activity";
        case Layer::Measure::LastChange: return "Last change (s)";
        case Layer::Measure::Error: return "Error";
        case Layer::Measure::Greatest: return ofPort.empty() ? "Greatest value" : ofPort + ", greatest";
        case Layer::Measure::TimeOfGreatest: return "Time of the greatest value (s)";
        case Layer::Measure::FirstAbove: return fmt::format("First above {} (s)", layer.threshold);
        case Layer::Measure::TimeAbove: return fmt::format("Time above {} (s)", layer.threshold);
        case Layer::Measure::Evaluations: return "Evaluations";
        case Layer::Measure::Awake: return "Awake";
        default: return ofPort;
    }
}

std::string legendTitle(const SpaceInfo& space, std::size_t port) {
    const std::string caption = space.captionOf(port);
    if (space.isSum(port)) {
        return caption.empty() ? "Sum of " + space.ports[port] : caption + ", sum";
    }
    if (space.arrayOf(port) != nullptr && !caption.empty() && !caption.starts_with(space.ports[port])) {
        return caption + ", " + space.ports[port];
    }
    return !caption.empty() || space.ports[port] == "out" ? caption : space.ports[port];
}

}  // namespace tessera::analysis
