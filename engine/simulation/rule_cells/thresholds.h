#pragma once

#include "engine/simulation/grid/topology.h"

namespace tessera::simulation {

/// The thresholds of one port of a quantized space: for each cell, the last value that was let through, or its level.
/// Once that value has been emitted, the threshold mostly equals the emitted value. So only the cells that are handled
/// one by one keep their thresholds here, and a row kernel has one plane fewer to read and write.
class Thresholds {
public:
    /// `emitted` may be swapped with other planes.
    explicit Thresholds(const rules::Plane& emitted)
        : emitted_(emitted), values_(emitted.size()), kept_(emitted.size()) {}

    [[nodiscard]] double operator[](rules::Slot cell) const { return (kept_.has(cell) ? values_ : emitted_)[cell]; }
    /// The cell's threshold, for writing. From now on it does not follow the cell's emitted value.
    double& keep(rules::Slot cell) {
        if (!kept_.has(cell)) {
            kept_.add(cell);
            keepsAny_ = true;
            values_[cell] = emitted_[cell];
        }
        return values_[cell];
    }
    [[nodiscard]] bool keepsAny() const { return keepsAny_; }
    /// Makes each cell that is not `busy` follow its emitted value again if that equals its threshold, and adds the
    /// cells that differ to `busy`.
    void follow(Bits& busy);

    /// The stored thresholds, which are valid only for the cells that are kept.
    [[nodiscard]] rules::Plane& values() { return values_; }
    [[nodiscard]] const rules::Plane& values() const { return values_; }
    /// Makes values() valid for all cells, until the next round.
    void fill();
    /// Marks these cells as kept. Call it after values() has been loaded.
    void keepAll(const Bits& cells);

private:
    const rules::Plane& emitted_;
    rules::Plane values_;
    Bits kept_;
    bool keepsAny_ = false;
};

}  // namespace tessera::simulation
