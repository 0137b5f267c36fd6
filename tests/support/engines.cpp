#include "tests/support/engines.h"

#include <set>

#include <fmt/format.h>

#include "engine/base/system/parallel.h"
#include "engine/recording/saved/checkpoint_store.h"
#include "engine/simulation/grid/cell_space.h"
#include "tests/support/catch.h"
#include "tests/support/digest.h"

namespace tessera::test {

using rules::Engine;
using simulation::Simulation;

EvaluationTrace courseOf(const std::shared_ptr<const model::Model>& model, simulation::RunSettings settings, Time stop,
                         Engine engine, std::optional<Engine> second) {
    Digest digest;
    settings.engine = engine;
    settings.measureActivity = true;
    auto run = std::make_unique<Simulation>(model, settings, std::vector<simulation::Observer*>{&digest});
    run->runUntil(Time::fromTicks(stop.ticks() / 2));
    if (second && run->betweenInstants()) {
        recording::CheckpointStore store("", "checkpoint", recording::defaultMemoryCap);
        store.save(Time(), [&](StateArchive& archive) { run->transfer(archive); });
        settings.engine = *second;
        run = std::make_unique<Simulation>(model, settings, std::vector<simulation::Observer*>{&digest});
        store.load(Time(), [&](StateArchive& archive) { run->transfer(archive); });
    }
    run->runUntil(stop);
    if (run->error()) {
        return {fmt::format("fails at {} after {}", formatTime(run->now()), run->statistics().rounds), 0, {}};
    }
    const rules::CellPlanes& planes = run->space(0).grid().planes;
    for (const auto* group : {&planes.emitted, &planes.own, &planes.variables}) {
        for (const rules::Plane& plane : *group) {
            run->space(0).grid().topology.cells().forEach(
                [&](rules::Slot cell) { digest.add(run->tuples().first(plane[cell])); });
        }
    }
    const simulation::Statistics& counts = run->statistics();
    return {fmt::format("{:x}: {} outputs, {} evaluations, {} rounds, {} wake-ups; next {}", digest.sum, counts.outputs,
                        counts.evaluations, counts.rounds, counts.wakeUps, formatTime(run->nextTime())),
            counts.activity, run->firingCounts()};
}

EvaluationTrace checkEngines(const std::shared_ptr<const model::Model>& model, const simulation::RunSettings& settings,
                             Time stop) {
    EvaluationTrace expected = courseOf(model, settings, stop, Engine::Interpreter);
    for (const unsigned threads : {1, 3}) {
        withThreads(threads, [&] {
            const EvaluationTrace native = courseOf(model, settings, stop, Engine::Native,
                                                    threads > 1 ? std::optional(Engine::Native) : std::nullopt);
            CHECK(native.summary == expected.summary);
            CHECK(native.activity == Approx(expected.activity).epsilon(1e-9));
            CHECK((threads > 1 || native.firings == expected.firings));
        });
    }
    // Without an observer, native code may hold the values in a form of its own, and a space takes rounds by itself.
    std::set<std::pair<std::uint64_t, std::string>> endings;
    for (const auto& [engine, byRounds] :
         {std::pair{Engine::Interpreter, true}, {Engine::Interpreter, false}, {Engine::Native, false}}) {
        simulation::RunSettings unwatched = settings;
        unwatched.engine = engine;
        Simulation run(model, unwatched);
        while (run.hasRoundBy(stop)) {
            byRounds ? run.step() : run.stride(stop);
        }
        const simulation::Statistics& counts = run.statistics();
        endings.emplace(run.error() ? 0 : run.digest(stop),
                        run.error() ? formatTime(run.now())
                                    : fmt::format("{} {} {} {}", counts.rounds, counts.outputs, counts.evaluations,
                                                  counts.wakeUps));
    }
    CHECK(endings.size() == 1);
    return expected;
}

}  // namespace tessera::test
