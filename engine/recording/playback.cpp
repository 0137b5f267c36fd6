#include "engine/recording/playback.h"

#include "engine/model/cell_space_model.h"

namespace tessera::recording {

SpaceInfo SpaceInfo::of(const model::CellSpaceModel& space) {
    SpaceInfo info{space.name,    space.shape, space.ports, false, space.lattice, space.grid, space.attributes.size(),
                   space.captions};
    for (const model::Attribute& attribute : space.attributes) {
        info.ports.push_back(attribute.name);
    }
    return info;
}

void Playback::copyLayer(const Layer& layer, Time time, std::vector<double>& values) const {
    values.clear();
    for (const CellIndex cell : layer.cells(spaces_[layer.space].shape)) {
        values.push_back(tuples().first(value({layer.space, layer.port, cell}, time)));
    }
}

}  // namespace tessera::recording
