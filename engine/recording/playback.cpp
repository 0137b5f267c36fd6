#include "engine/recording/playback.h"

namespace tessera::recording {

void Playback::copyLayer(const Layer& layer, Time time, std::vector<double>& values) const {
    values.clear();
    for (const CellIndex cell : layer.cells(spaces_[layer.space].shape)) {
        values.push_back(tuples().first(value({layer.space, layer.port, cell}, time)));
    }
}

}  // namespace tessera::recording
