#pragma once

#include "engine/analysis/landscapes/input_choices.h"
#include "engine/base/geometry/shape.h"

// The texts of a new model's files.
namespace tessera::analysis {

/// The cell of a starter's place, where that lies, and the least and the greatest coordinates of the map.
struct PlacedCell {
    Coordinates cell;
    Point position;
    std::pair<Point, Point> bounds;
    /// If its output gathers a port: from which cells, and the label and the unit of that measure in quotes.
    std::optional<std::pair<Box, std::string>> around{};
};

/// The section of the cell space comes last. `start` may be empty.
std::string modelText(const Starter& starter, std::span<const InputChoice> choices, const std::string& start,
                      const std::optional<PlacedCell>& placed);

/// A palette of arrival times, whose classes from 0 on become whole hours or quarters that reach the stop time.
std::string stretchedIsochrones(std::string_view palette, Time until);

}  // namespace tessera::analysis
