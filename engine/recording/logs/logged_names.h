#pragma once

#include <filesystem>

#include "engine/base/geometry/cell_graph.h"
#include "engine/recording/playback/playback.h"

namespace tessera::recording {

// The cells of graphs, as logs name them.

/// A cell's name in brackets, with escapes such as `%20` for characters that would end a field of a CD++ log.
std::string loggedName(const CellNames& names, std::size_t cell);
/// Undoes the escapes of loggedName(), for the text in the brackets.
std::string unescapedName(std::string_view text);

/// Gives a space the cells that a log names, in the order that a scenario has them. Names that are all coordinates make
/// a grid. `cells`, unless it is empty, is a scenario or a file of shapes that has them. Throws FileError.
void setNamedCells(SpaceInfo& space, const CellNames& names, const std::filesystem::path& cells = {});

/// The cell that a log calls `name`, if the space has it.
std::optional<CellIndex> findLogged(const SpaceInfo& space, std::string_view name);

}  // namespace tessera::recording
