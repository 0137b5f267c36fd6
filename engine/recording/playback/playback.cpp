#include "engine/recording/playback/playback.h"

#include "engine/model/cell_space_model.h"

namespace tessera::recording {

namespace {

/// The state of a scenario seldom has a field `out`.
std::size_t firstPortSet(const model::CellSpaceModel& space) {
    std::size_t first = space.ports.size();
    for (const model::RuleList& list : space.ruleLists) {
        for (const model::Rule& rule : list.rules) {
            for (const model::Assignment& output : rule.outputs) {
                first = std::min<std::size_t>(first, output.target.value_or(UINT32_MAX));
            }
        }
    }
    return first < space.ports.size() ? first : 0;
}

}  // namespace

SpaceInfo SpaceInfo::of(const model::CellSpaceModel& space) {
    SpaceInfo info{space.name,    space.shape, space.ports, false, space.lattice, space.grid, space.attributes.size(),
                   space.captions};
    for (const model::Attribute& attribute : space.attributes) {
        info.ports.push_back(attribute.name);
    }
    if (space.lattice.graph() != nullptr) {
        info.mainPort = firstPortSet(space);
    }
    info.mainPortIsIdle = info.mainPort != firstPortSet(space);
    return info;
}

Frame SpaceInfo::blankFrame(const Layer& layer) const {
    if (const CellGraph* graph = lattice.graph()) {
        static_cast<void>(
            graph->drawing());  // Laying a network out takes time, which the window's thread does not have.
    }
    return {layer, layer.axes[1] == 1 ? lattice : Lattice(), shape.sizes()[layer.axes[0]], shape.sizes()[layer.axes[1]],
            layer.levels(shape)};
}

void Playback::copyLayer(const Layer& layer, Time time, std::vector<double>& values) const {
    values.clear();
    for (const CellIndex cell : layer.cells(spaces_[layer.space].shape)) {
        values.push_back(tuples().first(value({layer.space, layer.port, cell}, time)));
    }
}

}  // namespace tessera::recording
