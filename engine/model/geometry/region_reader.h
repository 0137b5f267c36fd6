#pragma once

#include "engine/model/geometry/geometry_reader.h"
#include "engine/model/reading/load_context.h"

// Reads the zones of a space, which have rules of their own, and its regions, over which measures are taken.
namespace tessera::model {

/// Reads the `zone` entries, whose cells are written in braces or lie under shapes.
std::vector<NamedZone> readZoneEntries(const language::Section& section, const LoadContext& context,
                                       const CellSpaceModel& space);

/// Reads the entries `region`, and adds a region for each section of rules.
void readRegions(const language::Section& section, const LoadContext& context, CellSpaceModel& space);

}  // namespace tessera::model
