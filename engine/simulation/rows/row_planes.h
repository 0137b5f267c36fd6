#pragma once

#include "engine/simulation/grid/cell_grid.h"
#include "engine/simulation/kernels/byte_range.h"

namespace tessera::simulation {

/// The two sets of planes that a row kernel works on: it reads the current values, and writes the next ones.
/// Emitting them is a swap. Subclasses hold the values in different forms.
class RowPlanes {
public:
    virtual ~RowPlanes() = default;

    /// Makes both sets hold what the cells have emitted. Returns false if some value does not fit the planes' form.
    virtual bool load() = 0;
    /// Puts values that are about to be committed into both sets. Returns false if one does not fit, and then load()
    /// has to be called again.
    virtual bool put(const PortOutputs& outputs) = 0;
    /// Tells the next kernel where the planes are. `arrays` is in the order of RowArrays.
    virtual void offer(std::vector<void*>& arrays) = 0;

    /// Makes a port's next values the current ones. `sent` has the cells whose next values differ, and `span` all that
    /// the kernel has written.
    virtual void swap(std::size_t port, const Bits& sent, Bits::Span span) = 0;
    [[nodiscard]] virtual double nextValue(std::size_t port, rules::Slot cell) const = 0;
    /// Makes the cell's next value its current one again.
    virtual void withdraw(std::size_t port, rules::Slot cell) = 0;
    /// Brings the grid's own planes up to date with the current values.
    virtual void refresh() = 0;
};

/// Makes RowPlanes whose current planes are the grid's own.
std::unique_ptr<RowPlanes> makePlainPlanes(CellGrid& grid);
/// Makes RowPlanes with a plane for each element of a tuple, as the grid's Program lays them out.
std::unique_ptr<RowPlanes> makeElementPlanes(CellGrid& grid);
/// Makes RowPlanes that hold each value as a byte.
std::unique_ptr<RowPlanes> makeBytePlanes(CellGrid& grid, ByteRange range);

}  // namespace tessera::simulation
