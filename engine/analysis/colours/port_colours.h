#pragma once

#include <map>
#include <optional>

#include "engine/analysis/colours/colour_maps.h"
#include "engine/formats/palette_file.h"
#include "engine/recording/playback/playback.h"

namespace tessera::analysis {

/// The colours of one port: a palette, or else a colour map that spans the port's values.
struct Colouring {
    /// The path of the palette's file, or the name of the colour map.
    std::string name{colourMaps.front().name};
    std::optional<formats::Palette> palette{};
};

/// The colours that the user has chosen, by portKey().
using ChosenColours = std::map<std::string, Colouring>;

/// Decides which colours each port of a run has, for views, comparisons, figures and the web page alike.
struct PortColours {
    /// The model's palette, if it has one.
    std::optional<Colouring> ofModel{};
    ChosenColours chosen{};

    /// The user's choice for the layer's port, or else the model's palette where takesModelPalette() says so, or else
    /// the first colour map. A measure other than the value, such as activity, always has that map.
    [[nodiscard]] Colouring of(std::span<const recording::SpaceInfo> spaces, const recording::Layer& layer) const;
};

/// Names a port or an attribute in a way that outlasts changes to the model, such as `land~flame`.
std::string portKey(const recording::SpaceInfo& space, std::size_t port);

/// Whether the model's palette is meant for the layer's port. A .pal file names no port, so it is taken to be for the
/// main port of each space, unless the model labels that as another quantity than the first space's. Where no rule
/// sets `out`, as in many CD++ models with several ports, it is for every port that has no label or unit.
bool takesModelPalette(std::span<const recording::SpaceInfo> spaces, const recording::Layer& layer);

/// What a legend calls the values of a port: its label and unit, or else its name. A bare `out` needs no title.
std::string legendTitle(const recording::SpaceInfo& space, std::size_t port);

}  // namespace tessera::analysis
