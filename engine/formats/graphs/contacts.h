#pragma once

#include "engine/formats/graphs/edge_list.h"

namespace tessera::formats {

// Finds the edges of a graph from where its cells lie. They go both ways. Failures throw FileError.

/// Between polygons that share a border, whose length is the weight; `withCorners`, also between those that only touch.
/// `corners` are those of the polygons, measured. Sides that are at most `gap` apart count as shared. The result is
/// the pairs of polygons that overlap by more than that.
std::vector<std::pair<std::uint32_t, std::uint32_t>> addContacts(const CellGraph& graph,
                                                                 std::span<const CellPlaces::Position> corners,
                                                                 double gap, bool withCorners, EdgeList& edges);

/// Between cells whose centres are at most so far apart. The weight is 1.
void addWithin(const CellGraph& graph, double distance, EdgeList& edges);

}  // namespace tessera::formats
