#pragma once

#include "engine/simulation/grid/cell_grid.h"
#include "engine/simulation/quantizers/quantizer.h"

namespace tessera::simulation {

/// Holds the next values of cells that step together while a pass computes them, and emits them after it.
///
/// Each port that a pass can change has a second plane, and emitting is a swap. Between passes that plane is the same
/// as the present one, except in the cells that have just changed, which the next pass writes anew. Under a quantum the
/// present planes are the cells' own exact values, of which only those that cross the quantum are emitted.
class StepPlanes {
public:
    explicit StepPlanes(CellGrid& grid);

    /// The ports that a pass can change.
    [[nodiscard]] std::span<const std::uint32_t> ports() const { return ports_; }
    /// The plane that receives a port's next values. A port that no neighbour reads is written in place, unless its
    /// changes have to be measured.
    [[nodiscard]] rules::Plane& next(std::size_t port) { return next_[port].empty() ? present(port) : next_[port]; }
    /// The cells in which a port's next value is not its present one.
    [[nodiscard]] Bits& changed(std::size_t port) { return changed_[port]; }

    /// Gives these cells their present values as their next ones.
    void keep(rules::Cells cells);
    void set(std::size_t port, rules::Slot cell, double value);
    /// Exchanges the present and the next planes, and does nothing more.
    void swap();
    /// Makes the next values the present ones, and adds the cells that have changed to `moved`. All those lie in
    /// `span`.
    void emit(Bits::Span span, Bits& moved);

    /// Call before these values, which come from outside, are committed. It puts them into the other planes and resets
    /// the quantizer.
    void supersede(const PortOutputs& outputs);
    /// Call before ghosts are given these values. It puts them into the next planes too.
    void expectGhosts(const PortOutputs& outputs);
    /// Saves or loads the state. Call it after CellGrid::transfer.
    void transfer(StateArchive& archive);

private:
    [[nodiscard]] bool isQuantized() const { return !grid_.planes.own.empty(); }
    [[nodiscard]] rules::Plane& present(std::size_t port) const {
        return (isQuantized() ? grid_.planes.own : grid_.planes.emitted)[port];
    }
    void emitAll(std::size_t port, Bits::Span span);
    void emitCrossings(std::size_t port, Bits::Span span);

    CellGrid& grid_;
    std::vector<std::uint32_t> ports_;
    /// For each port, its next plane and its changed cells. Both are empty for a port that no pass changes.
    std::vector<rules::Plane> next_;
    std::vector<Bits> changed_;

    Quantizer quantizer_;
    /// The quantizer's thresholds and states for each port. Empty without a quantum.
    std::vector<rules::Plane> thresholds_;
    std::vector<LargeArray<QuantizerState>> states_;
    /// The cells that are quantized; empty if every cell is.
    Bits selected_;
};

}  // namespace tessera::simulation
