#pragma once

#include "engine/formats/graphs/edge_list.h"

namespace tessera::formats {

// Finds the edges of a graph from where its cells lie. The edges go both ways. Failures throw FileError.

/// Adds edges between polygons that share a border, whose length is the weight; with `withCorners`, also between
/// polygons that only touch. `corners` are the measured corners of the polygons. Sides that are at most `gap` apart
/// count as shared. Returns the pairs of polygons that overlap by more than `gap`.
std::vector<std::pair<std::uint32_t, std::uint32_t>> addContacts(const CellGraph& graph,
                                                                 std::span<const CellPlaces::Position> corners,
                                                                 double gap, bool withCorners, EdgeList& edges);

/// Adds edges of weight 1 between cells whose centres are at most `distance` apart.
void addWithin(const CellGraph& graph, double distance, EdgeList& edges);

}  // namespace tessera::formats
