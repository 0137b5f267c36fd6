#include "engine/analysis/studies/ensemble.h"

#include <atomic>

#include "engine/analysis/export/spatial_export.h"
#include "engine/analysis/statistics/spread.h"
#include "engine/analysis/workers/workers.h"
#include "engine/recording/saved/replay.h"

namespace tessera::analysis {

std::optional<EnsembleMaps> runEnsemble(const recording::RunSource& source, const EnsembleSettings& settings,
                                        const std::function<bool(std::size_t)>& goOn) {
    EnsembleMaps maps;
    Spread cells;
    {
        const recording::Replay start(source);
        maps.space = start.spaces()[settings.selection.spaceIn(start)];
        cells = Spread(planeOf(start, settings.selection, settings.plane, Time()).size(),
                       {settings.least, settings.greatest}, settings.seeds.size(), 0);
    }
    const Assignment assignment{.source = source, .map = settings.selection, .plane = settings.plane};
    std::atomic<std::size_t> added = 0;
    std::atomic<bool> failed = false;
    const auto goesOn = [&] { return !failed && goOn(added); };
    if (settings.peers != nullptr && !settings.peers->isRoot()) {
        Workers::follow(assignment, settings.threads, *settings.peers, goesOn);
        return std::nullopt;
    }
    const auto flagsOf = [&](std::size_t index) {
        return simulation::RunFlags(source.flags).set(simulation::setting::seed, settings.seeds[index]);
    };
    const auto add = [&](std::size_t index, Outcome outcome) {
        if (!failed && (maps.warnings.empty() || outcome.failed)) {
            for (language::Diagnostic& warning : maps.warnings = std::move(outcome.diagnostics)) {
                warning.message += " (with the seed " + std::to_string(settings.seeds[index]) + ')';
            }
        }
        failed = failed || outcome.failed;
        if (!failed) {
            cells.add(outcome.plane);
            ++added;
        }
    };
    Workers::here(assignment, settings.threads, settings.peers)
        ->runInOrder(settings.seeds.size(), flagsOf, add, goesOn);
    if (failed) {
        throw language::DiagnosticError(maps.warnings.front());
    }
    maps.mean = cells.mean();
    maps.probability = cells.probability();
    return added == settings.seeds.size() ? std::optional(std::move(maps)) : std::nullopt;
}

}  // namespace tessera::analysis
