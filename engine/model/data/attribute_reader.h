#pragma once

#include "engine/model/reading/load_context.h"

// Reads the key `attribute`.

namespace tessera::model {

/// True if the entry names a raster, which TerrainReader reads with the others of its space.
bool isRasterAttribute(const language::Entry& entry, const LoadContext& context);

/// Adds the attributes to a space that has its shape and ports, and reads the values that come from .val and .map
/// files. Returns the `{ expression }` of each computed attribute, keyed by the attribute's index.
std::map<std::size_t, language::Entry> readAttributes(const language::Section& section, const LoadContext& context,
                                                      CellSpaceModel& space);

bool declaresAttribute(const language::Section& section, const std::string& name);

}  // namespace tessera::model
