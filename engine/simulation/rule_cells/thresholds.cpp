#include "engine/simulation/rule_cells/thresholds.h"

namespace tessera::simulation {

using rules::Slot;

void Thresholds::follow(Bits& busy) {
    if (!std::exchange(keepsAny_, false)) {
        return;
    }
    kept_.forEachWord(kept_.trimmed(kept_.whole()), [&](std::size_t index, Bits::Word cells) {
        Bits::forEachIn(index, cells & ~busy.words[index], [&](Slot cell) {
            identicalNumbers(values_[cell], emitted_[cell]) ? kept_.remove(cell) : busy.add(cell);
        });
        keepsAny_ = keepsAny_ || kept_.words[index] != 0;
    });
}

void Thresholds::fill() {
    for (Slot slot = 0; slot < values_.size(); ++slot) {
        values_[slot] = (*this)[slot];
    }
}

void Thresholds::keepAll(const Bits& cells) {
    kept_ = cells;
    keepsAny_ = true;
}

}  // namespace tessera::simulation
