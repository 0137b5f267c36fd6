#include "engine/recording/frame.h"

#include "engine/simulation/simulation.h"

namespace tessera::recording {

Frame captureFrame(const simulation::Simulation& simulation, const Layer& layer, Time time) {
    constexpr double largest = std::numeric_limits<double>::max();
    const Shape& shape = simulation.model().spaces[layer.space].shape;
    Frame frame{layer, simulation.model().spaces[layer.space].lattice, shape.rows(), shape.columns(), {}};
    simulation.copyPlane(layer.space, layer.port, layer.plane, frame.values, time);
    double least = largest;
    double greatest = -largest;
    for (const double value : frame.values) {
        least = value < least && value > -largest ? value : least;
        greatest = value > greatest && value < largest ? value : greatest;
    }
    if (least <= greatest) {
        frame.least = least;
        frame.greatest = greatest;
    }
    return frame;
}

}  // namespace tessera::recording
