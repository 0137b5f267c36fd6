#pragma once

#include "engine/analysis/landscapes/input_choices.h"
#include "engine/base/geometry/shape.h"

// The texts of a new model's files.
namespace tessera::analysis {

/// The cell of a starter's place, the position of that cell, and the least and the greatest coordinates of the map.
struct PlacedCell {
    Coordinates cell;
    Point position;
    std::pair<Point, Point> bounds;
    /// If the place's output sums a port over nearby cells: those cells, and the label and unit of that measure in
    /// quotes.
    std::optional<std::pair<Box, std::string>> around{};
};

/// The text of the model, with the section of the cell space last. `start` may be empty.
std::string modelText(const Starter& starter, std::span<const InputChoice> choices, const std::string& start,
                      const std::optional<PlacedCell>& placed);

/// A palette of arrival times, whose classes from 0 on become whole hours or quarters that reach the stop time.
std::string stretchedIsochrones(std::string_view palette, Time until);

}  // namespace tessera::analysis
