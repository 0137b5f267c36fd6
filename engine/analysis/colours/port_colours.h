#pragma once

#include <map>
#include <optional>

#include "engine/analysis/colours/colour_maps.h"
#include "engine/formats/palette_file.h"
#include "engine/recording/playback/playback.h"

namespace tessera::analysis {

/// The colours of one port: a palette, or else a colour map that spans the port's values.
struct Colouring {
    /// The path of the palette's file, the name of the colour map, or declaredName.
    std::string name{colourMaps.front().name};
    std::optional<formats::Palette> palette{};

    friend bool operator==(const Colouring& one, const Colouring& other) {
        const formats::Palette none;
        return one.name == other.name && one.palette.value_or(none).ranges == other.palette.value_or(none).ranges;
    }
};

/// Names the palette that the model declares for a port, in a file or by its states.
inline constexpr std::string_view declaredName = "As declared";

/// The colours that the model declares for a port: its `palette`, or else a colour for each of its states.
std::optional<Colouring> declaredColours(const recording::SpaceInfo& space, std::size_t port);

/// The colours that the user has chosen, by portKey().
using ChosenColours = std::map<std::string, Colouring>;

/// Decides which colours each port of a run has, for views, comparisons, figures and the web page alike.
struct PortColours {
    /// The model's palette, if it has one.
    std::optional<Colouring> ofModel{};
    ChosenColours chosen{};

    /// The colours of a layer: the user's choice for its port, or else the model's .pal file where takesModelPalette()
    /// says so, or else declaredColours(), or else the first colour map. A range without a label takes the label of the
    /// one state within it. A measure other than the value, such as activity, always has the first colour map.
    [[nodiscard]] Colouring of(std::span<const recording::SpaceInfo> spaces, const recording::Layer& layer) const;
};

/// Names a port or an attribute in a way that outlasts changes to the model, such as `land~flame`.
std::string portKey(const recording::SpaceInfo& space, std::size_t port);

/// Whether the model's palette is meant for the layer's port. A .pal file names no port, so it is taken to be for the
/// main port of each space, unless the model labels that as another quantity than the first space's. Where no rule
/// sets `out`, as in many CD++ models with several ports, it is for every port that has no label or unit.
bool takesModelPalette(std::span<const recording::SpaceInfo> spaces, const recording::Layer& layer);

/// What a legend calls the values of a port: its label and unit, or else its name. For an array, the title says which
/// element it is, or that it is the sum. A bare `out` needs no title.
std::string legendTitle(const recording::SpaceInfo& space, std::size_t port);
/// The legend's title for whatever the layer measures of its port.
std::string legendTitle(const recording::SpaceInfo& space, const recording::Layer& layer);

}  // namespace tessera::analysis
