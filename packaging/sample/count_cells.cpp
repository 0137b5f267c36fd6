// Runs a model to a time, and counts the cells of its first space that are above 0.
#include <iostream>

#include "engine/model/load_model.h"
#include "engine/simulation/simulation.h"

int main(int argc, char** argv) try {
    using namespace tessera;
    const auto stop = argc == 3 ? parseTime(argv[2]) : std::nullopt;
    if (!stop) {
        std::cerr << "usage: count-cells MODEL TIME\n";
        return 2;
    }
    const model::LoadResult loaded = model::loadModel(argv[1]);
    for (const language::Diagnostic& diagnostic : loaded.diagnostics) {
        std::cerr << language::formatDiagnostic(diagnostic);
    }
    if (!loaded.model || loaded.model->spaces.empty()) {
        return 1;
    }
    simulation::Simulation run(loaded.model, {});
    run.runUntil(*stop);
    if (run.error()) {
        std::cerr << language::formatDiagnostic(*run.error());
        return 1;
    }
    std::size_t above = 0;
    for (CellIndex cell; cell.value < loaded.model->spaces[0].shape.cellCount(); ++cell.value) {
        above += run.value(0, 0, cell) > 0 ? 1 : 0;
    }
    std::cout << above << " cells are above 0\n";
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
