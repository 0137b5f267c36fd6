#pragma once

#include "viz/figures/figure_panel.h"
#include "viz/flat/plane_picture.h"

// Planes of cells in figures, with their frames, axes and scale bars.
namespace tessera::viz {

/// A block of pictures of one plane, which have no titles yet. `part` is what to show, in the lattice's units; by
/// default, all. `map` gives the axes their distances.
FigureBlock mapFigure(const std::vector<PlanePicture>& pictures, std::optional<QRectF> part,
                      const std::optional<MapMarks>& map);

}  // namespace tessera::viz
