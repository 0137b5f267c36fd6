#pragma once

#include <vector>

#include "engine/base/lattice.h"
#include "engine/base/shape.h"
#include "engine/base/time.h"
#include "engine/base/value.h"

namespace tessera::simulation {
class Simulation;
}

namespace tessera::recording {

/// One port of one two-dimensional plane of a cell space.
struct Layer {
    std::size_t space = 0;
    std::size_t port = 0;
    /// The coordinates after the row and the column.
    Coordinates plane;

    friend bool operator==(const Layer&, const Layer&) = default;
};

/// One port of one cell.
struct CellPort {
    std::size_t space = 0;
    std::size_t port = 0;
    CellIndex cell;

    friend bool operator==(const CellPort&, const CellPort&) = default;
};

/// The values of a layer at one moment.
struct Frame {
    Layer layer;
    Lattice lattice;
    int rows = 0;
    int columns = 0;
    /// Row by row. Of a tuple, the first element.
    std::vector<double> values;
    /// Of the finite values; `?` if there are none.
    double least = undefined;
    double greatest = undefined;
};

/// Polynomials are evaluated at `time`, which is not before the simulation's.
Frame captureFrame(const simulation::Simulation& simulation, const Layer& layer, Time time);

}  // namespace tessera::recording
