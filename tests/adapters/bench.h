#pragma once

#include <stdexcept>

#include <fmt/format.h>

#include "engine/model/load_model.h"
#include "engine/simulation/cell_grid.h"

namespace adapters {

using namespace tessera;

inline std::shared_ptr<const model::Model> load(const std::string& keys, const std::string& rules,
                                                const std::string& top = "") {
    model::LoadOptions options;
    const auto path = std::filesystem::absolute("bench.ma");
    options.unsaved[path] = fmt::format(
        "[top]\ncomponents : c\n{}\n[c]\ntype : cell\narithmetic : standard\ndialect : 4\n{}\nlocalTransition : r\n"
        "[r]\n{}\n",
        top, keys, rules);
    const model::LoadResult loaded = model::loadModel(path, options);
    if (!loaded.model) {
        throw std::runtime_error(language::formatDiagnostic(loaded.diagnostics.at(0)));
    }
    return loaded.model;
}

/// The grid of a model's only cell space, for a program that drives it by itself.
struct Bench {
    explicit Bench(std::shared_ptr<const model::Model> loaded, const simulation::RunSettings& settings = {},
                   std::vector<simulation::Observer*> observers = {})
        : model(std::move(loaded)), context(*model, settings, std::move(observers)), grid(1, context) {}

    [[nodiscard]] rules::Slot slot(int row, int column) const { return grid.layout.slotOf(Coordinates{row, column}); }

    std::shared_ptr<const model::Model> model;
    simulation::RunContext context;
    simulation::CellGrid grid;
};

// Each prints what one group of names gives.
void useExports();
void useGridMembers();
void useKernelWriter();
void useReaders();
void useRounds();

}  // namespace adapters
