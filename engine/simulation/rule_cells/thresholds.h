#pragma once

#include "engine/simulation/grid/topology.h"

namespace tessera::simulation {

/// The thresholds of one port of a quantized space: for each cell, the last value that was let through, or its level.
///
/// Once that value is out, it is mostly the emitted one. So only the cells that are handled one by one keep theirs
/// here, and a row kernel has one plane fewer to read and write.
class Thresholds {
public:
    /// `emitted` may be swapped with other planes.
    explicit Thresholds(const rules::Plane& emitted)
        : emitted_(emitted), values_(emitted.size()), kept_(emitted.size()) {}

    [[nodiscard]] double operator[](rules::Slot cell) const { return (kept_.has(cell) ? values_ : emitted_)[cell]; }
    /// From now on the cell's threshold does not follow its emitted value.
    double& keep(rules::Slot cell) {
        if (!kept_.has(cell)) {
            kept_.add(cell);
            keepsAny_ = true;
            values_[cell] = emitted_[cell];
        }
        return values_[cell];
    }
    [[nodiscard]] bool keepsAny() const { return keepsAny_; }
    /// Has the cells that are not `busy` follow their emitted values if those are their thresholds, and adds the others
    /// to that set.
    void follow(Bits& busy);

    /// Valid for the cells that are kept.
    [[nodiscard]] rules::Plane& values() { return values_; }
    [[nodiscard]] const rules::Plane& values() const { return values_; }
    /// Makes them valid for all, until the next round.
    void fill();
    /// Call after they were loaded.
    void keepAll(const Bits& cells);

private:
    const rules::Plane& emitted_;
    rules::Plane values_;
    Bits kept_;
    bool keepsAny_ = false;
};

}  // namespace tessera::simulation
