#pragma once

#include "engine/base/bits.h"
#include "engine/rules/cell_layout.h"
#include "engine/simulation/quantizers/quantum_settings.h"

// Finds the cells of the planes that the flag -i selects.
namespace tessera::simulation {

/// The cells that the quantum applies to. The set has no words if that is all of them.
inline Bits selectedCells(const QuantumSettings& quantum, const rules::CellLayout& layout) {
    if (quantum.planes.selectsAll()) {
        return {};
    }
    Bits selected(layout.slotCount());
    forEachCell(layout.owned(), [&](const Coordinates& cell) {
        if (quantum.planes.selects(cell)) {
            selected.add(layout.slotOf(cell));
        }
    });
    return selected;
}

}  // namespace tessera::simulation
