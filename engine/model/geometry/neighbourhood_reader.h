#pragma once

#include "engine/language/sections.h"
#include "engine/model/cell_space_model.h"

// Works out which cells are a cell's neighbours, from the key `neighbors`.
namespace tessera::model {

/// Sets the neighbourhood of a space that has its shape, lattice and border.
void readNeighbourhood(const language::Section& section, const language::Reporter& reporter, CellSpaceModel& space);

/// The neighbour `[number]`, moved by `layers` on the axes after the row and the column. Nothing if the lattice has no
/// such number.
std::optional<Neighbour> numberedNeighbour(const CellSpaceModel& space, int number, const Coordinates& layers);

}  // namespace tessera::model
