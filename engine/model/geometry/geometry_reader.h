#pragma once

#include <optional>
#include <vector>

#include "engine/language/sections.h"
#include "engine/model/cell_space_model.h"

// Reads the keys of a cell model that say where things are: its size and its zones.
namespace tessera::model {

/// A `zone` as it is written: its cells, and the name of the section that has their rules.
struct NamedZone {
    language::Word function;
    std::vector<Box> boxes;
};

std::optional<Shape> readShape(const language::Section& section, const language::Reporter& reporter);

/// The first `(i,j)` in a word. As in CD++, a name before it and anything after it are ignored.
std::optional<Coordinates> coordinatesIn(const language::Word& word, const language::Reporter& reporter);

/// The cells of a graph that some text names, or none after an error.
std::vector<Box> namedCells(language::Span span, const Lattice& lattice, const language::Reporter& reporter);

/// Reads the section's `zone` entries. Their boxes are clipped to the space.
std::vector<NamedZone> readZones(const language::Section& section, const CellSpaceModel& space,
                                 const language::Reporter& reporter);

/// Reads zones from the words of any entries that are written as zones are.
std::vector<NamedZone> readZones(const std::vector<language::Word>& words, const CellSpaceModel& space,
                                 const language::Reporter& reporter);

/// The number of cells that lie in no zone, and the first of them.
std::pair<std::size_t, CellIndex> cellsOutsideZones(const CellSpaceModel& space);

}  // namespace tessera::model
