#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "engine/formats/palette_file.h"

// The continuous scales of colour that the window, its figures and the web page share.
namespace tessera::analysis {

/// A named colour map, given by evenly spaced colours of the form 0xRRGGBB.
struct ColourMap {
    std::string_view name;
    std::array<std::uint32_t, 9> stops;
};

/// Even samples of Viridis and Inferno (van der Walt and Smith) and of Cividis (Nuñez, Anderton and Renslow).
inline constexpr std::array<ColourMap, formats::colourMapNames.size()> colourMaps{{
    {formats::colourMapNames[0],
     {0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725}},
    {formats::colourMapNames[1],
     {0x000004, 0x210C4A, 0x57106E, 0x8A226A, 0xBC3754, 0xE45A31, 0xF98E09, 0xF9CB35, 0xFCFFA4}},
    {formats::colourMapNames[2],
     {0x00224E, 0x1A386F, 0x434E6C, 0x61656F, 0x7D7C78, 0x9B9476, 0xBCAE6C, 0xDEC958, 0xFEE838}},
}};

/// The colour map of this name. An unknown name gives the first map.
inline const ColourMap& colourMapNamed(std::string_view name) {
    const auto* found = std::ranges::find(colourMaps, name, &ColourMap::name);
    return found != colourMaps.end() ? *found : colourMaps.front();
}

}  // namespace tessera::analysis
