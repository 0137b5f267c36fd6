#pragma once

#include <string>
#include <vector>

#include "engine/model/model.h"

namespace tessera::model {

// What the user draws, as changes to the text of the model's files.

/// The file that the space's `initialCellsValue` names, or an empty string.
std::string cellsFileOf(const Model& model, const CellSpaceModel& space);

/// The text of a .val file in which these cells have this value, each on one line.
std::string paintCells(const std::string& text, const std::vector<Coordinates>& cells, const std::string& value,
                       const Lattice& lattice = {});

/// The model's text with these cells starting with a value on a port that a .val file does not reach.
std::string paintPort(const std::string& text, const CellSpaceModel& space, std::size_t port,
                      std::vector<Coordinates> cells, const std::string& value);

/// The model's text with a last zone of these cells. A section of rules that the model lacks is added.
std::string paintZone(std::string text, const Model& model, const CellSpaceModel& space, std::vector<Coordinates> cells,
                      const std::string& rules);

// Entries can go into a macro in a file of their own, which keeps the model's text short however much is painted.

/// The model's text with an include of that file, and with its macro at the end of the space's section, unless it has
/// those. A section of `rules` that the model lacks is added.
std::string usePaintedFile(std::string text, const Model& model, const CellSpaceModel& space, const std::string& file,
                           const std::string& rules = {});

/// Returns the text of the painted file, which may start empty, with `entry` added at the end of the space's macro.
std::string addPaintedEntry(std::string text, const CellSpaceModel& space, const std::string& entry);
/// The entries that paintZone and paintPort add.
std::string zoneEntry(const CellSpaceModel& space, std::vector<Coordinates> cells, const std::string& rules);
std::string portEntry(const CellSpaceModel& space, std::size_t port, std::vector<Coordinates> cells,
                      const std::string& value);

/// The cells of a stroke in one plane of a lattice, together with the cells that it encloses.
std::vector<Coordinates> withEnclosed(std::vector<Coordinates> outline);

/// The model's text with a region of these cells.
std::string addRegion(const std::string& text, const CellSpaceModel& space, const std::string& name,
                      std::vector<Coordinates> cells);

/// The model's text with this offset added to the space's neighbourhood, or taken out of it. Throws SettingError.
std::string toggleNeighbour(const std::string& text, const CellSpaceModel& space, const Offset& offset);

/// A small set of boxes that together cover exactly these cells.
std::vector<Box> boxesAround(std::vector<Coordinates> cells);

}  // namespace tessera::model
