#pragma once

#include <optional>
#include <vector>

#include "engine/language/sections.h"
#include "engine/model/cell_space_model.h"

// The keys of a cell model that say where things are: its size, its neighbourhood and its zones.
namespace tessera::model {

struct NamedZone {
    language::Word function;
    std::vector<Box> boxes;
};

std::optional<Shape> readShape(const language::Section& section, const language::Reporter& reporter);

/// Sets the neighbourhood of a space that has its shape.
void readNeighbourhood(const language::Section& section, const language::Reporter& reporter, CellSpaceModel& space);

/// The boxes are cut to the space.
std::vector<NamedZone> readZones(const language::Section& section, const Shape& shape,
                                 const language::Reporter& reporter);

std::optional<Coordinates> firstCellOutsideZones(const CellSpaceModel& space);

}  // namespace tessera::model
