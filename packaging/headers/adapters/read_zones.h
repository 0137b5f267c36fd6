#pragma once

#include "engine/model/geometry/geometry_reader.h"

// Release 0.1 read zones for a shape, since it had no cells with names.
namespace tessera::model {

inline std::vector<NamedZone> readZones(const language::Section& section, const Shape& shape,
                                        const language::Reporter& reporter) {
    CellSpaceModel space;
    space.shape = shape;
    return readZones(section, space, reporter);
}

}  // namespace tessera::model
