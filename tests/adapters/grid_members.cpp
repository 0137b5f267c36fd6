// Members of the parts of a grid.
#include <fmt/ranges.h>

#include "bench.h"
#include "engine/simulation/output_stage.h"
#include "engine/simulation/rate_evaluator.h"

namespace adapters {
namespace {

/// Prints the cells that wake.
struct WakeUps final : simulation::Observer {
    [[nodiscard]] bool wantsWakeUps() const override { return true; }
    void wakeUps(Time /*time*/, model::ComponentId /*space*/, std::span<const CellIndex> cells) override {
        for (const CellIndex cell : cells) {
            fmt::print("woke: {}\n", cell.value);
        }
    }
};

/// Rehearses the firings that it gets.
struct Rehearsal final : rules::FiringSink {
    explicit Rehearsal(simulation::OutputStage& stage) : outputs(stage) {}
    void fired(const rules::Firing& firing) override {
        std::array<bool, rules::batchSize> sends{};
        outputs.rehearse(firing, sends.data());
        fmt::print("rehearse: {}\n", fmt::join(std::span(sends).first(firing.cells.size()), " "));
    }
    void unmatched(const model::RuleList& /*list*/, rules::Slot /*cell*/, bool /*undecided*/) override {
        throw std::logic_error("no rule holds");
    }
    simulation::OutputStage& outputs;
};

void useSets() {
    WakeUps observer;
    Bench bench(load("dim : (4,5)\nborder : wrapped\nneighbors : (0,0) (0,1) (1,0)\ninitialValue : 0\nin : feed\n"
                     "link : feed in@c(2,3)",
                     "rule : 1 100 { t }", "in : feed\nlink : feed feed@c"),
                {}, {&observer});
    simulation::CellGrid& grid = bench.grid;
    for (model::PortId port = 0; port < bench.model->ports.size(); ++port) {
        if (bench.model->ports[port].cell) {
            fmt::print("cellOf: {}\n", grid.layout.cellOf(grid.links.cellOf(port)).value);
        }
    }
    Bits cells(grid.layout.slotCount());
    cells.add(bench.slot(0, 0));
    grid.awake.emitted(cells);
    grid.awake.drain([&](rules::Cells woken) { grid.feed.woke(woken); });
    grid.feed.flushWakeUps();

    const rules::Slot image = bench.slot(0, 4) + 1;
    grid.topology.refreshImages(cells);
    const bool added = cells.has(image);
    cells.remove(bench.slot(0, 0));
    grid.topology.refreshImages(cells);
    fmt::print("refreshImages: {}, then {}\n", added, cells.has(image));
}

void useOutputStage() {
    simulation::RunSettings settings;
    settings.quantum.size = 1;
    Bench bench(load("dim : (1,3)\nneighbors : (0,0)\ninitialValue : 2.25\nstateVariables : turns\nstateValues : 0",
                     "rule : { (0,0) + cellPos(1) / 2 } { $turns := $turns + 1; } 100 { t }"),
                settings);
    simulation::CellGrid& grid = bench.grid;
    simulation::OutputStage outputs(grid.environment, bench.context);
    const std::array cells{bench.slot(0, 0), bench.slot(0, 1), bench.slot(0, 2)};
    std::vector<double> saved;
    std::vector<double> state;
    outputs.savePrivateState(cells, saved);
    Rehearsal rehearsal(outputs);
    grid.runner.run(grid.model.ruleLists[0], cells, rehearsal);
    outputs.savePrivateState(cells, state);
    fmt::print("savePrivateState: {}\nthresholds: {}\n", fmt::join(state, " "), outputs.thresholds(0)[cells[2]]);
    outputs.restorePrivateState(cells, saved);
    outputs.savePrivateState(cells, state);
    fmt::print("restorePrivateState: {}\nheld: {}\n", fmt::join(state, " "), outputs.delay().pending(cells[2]));
}

void useRates(rules::Engine engine) {
    simulation::RunSettings settings;
    settings.engine = engine;
    Bench bench(load("dim : (1,2)\nneighbors : (0,0)\ninitialValue : 3", "derivative : { (0,0) * (0,0) } { t }"),
                settings);
    simulation::RateEvaluator evaluator(bench.grid);
    const std::size_t slots = bench.grid.layout.slotCount();
    rules::Plane ahead(slots, 0.5);
    bench.grid.native.ahead = &ahead;
    bench.grid.planes.trends.assign(1, {rules::Plane(slots, 4), rules::Plane(slots, 0)});
    std::vector<rules::Plane> rates = evaluator.makePlanes();
    std::vector<rules::Plane> later = evaluator.makePlanes();
    const rules::Slot cell = bench.slot(0, 1);
    evaluator.evaluateTwice({&cell, 1}, rates, ahead, later);
    fmt::print("evaluateTwice: {} now, {} later\n", rates[0][cell], later[0][cell]);
}

}  // namespace

void useGridMembers() {
    useSets();
    useOutputStage();
    useRates(rules::Engine::Interpreter);
    useRates(rules::Engine::Native);
}

}  // namespace adapters
