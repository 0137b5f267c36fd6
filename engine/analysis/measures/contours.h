// Lines of equal value in a frame, and the isochrones of a front.
#pragma once

#include "engine/base/geometry/polygons.h"
#include "engine/recording/playback/playback.h"

namespace tessera::analysis {

/// A piece of a contour within one triangle of cell centres, in the lattice's units.
struct ContourPiece {
    std::size_t level = 0;
    std::array<Point, 2> ends;
    /// Each end lies between two cells, and has a number that stands for that pair.
    std::array<std::uint64_t, 2> pairs;
};

/// The cells of a frame that contours are drawn from: one in every `stride` rows and columns from `first` to `last`.
struct ContourCells {
    RowColumn first;
    RowColumn last;
    int stride = 1;
};

/// Where the values, interpolated between the centres of the cells, cross the levels, which are sorted. A graph has no
/// contours.
std::vector<ContourPiece> contourPieces(const recording::Frame& frame, std::span<const double> levels,
                                        const ContourCells& cells);

/// For each level, the smooth lines at which a front stood then. The frame has its times of arrival, and -1 where it
/// is still to come. The lines end at cells with other negative values, which it cannot enter.
std::vector<std::vector<Ring>> isochronesOf(const recording::Frame& frame, std::span<const double> levels,
                                            const ContourCells& cells);

/// The seconds in one unit of a port that holds times of arrival. Without a unit, the times are in minutes.
double secondsInUnitOf(const recording::SpaceInfo& space, std::size_t port);

}  // namespace tessera::analysis
