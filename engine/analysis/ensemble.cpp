#include "engine/analysis/ensemble.h"

#include <atomic>
#include <mutex>

#include "engine/analysis/spatial_export.h"
#include "engine/analysis/trial.h"
#include "engine/recording/replay.h"

namespace tessera::analysis {

std::optional<EnsembleMaps> runEnsemble(const recording::RunSource& source, const EnsembleSettings& settings,
                                        const std::function<bool(std::size_t)>& goOn) {
    const auto model = source.load();
    EnsembleMaps maps;
    {
        const recording::Replay start(source, model);
        maps.space = start.spaces()[settings.selection.spaceIn(start)];
        maps.mean = maps.probability =
            std::vector<double>(planeOf(start, settings.selection, settings.plane, Time()).size());
    }
    std::vector<double> defined = maps.mean;
    std::mutex mutex;
    std::map<std::size_t, std::vector<double>> waiting;
    std::atomic<std::size_t> added = 0;
    inParallel(settings.seeds.size(), settings.threads, [&](std::size_t index) {
        if (!goOn(added)) {
            return;
        }
        recording::RunSource seeded = source;
        seeded.flags.set("--seed", std::to_string(settings.seeds[index]));
        recording::Replay run(seeded, model);
        while (!run.nextTime().isInfinite()) {
            if (!goOn(added)) {
                return;
            }
            run.advance();
        }
        std::vector<double> plane =
            planeOf(run, settings.selection, settings.plane, run.end().isInfinite() ? run.now() : run.end());
        // Sums are taken in the order of the seeds, since rounding depends on the order.
        const std::scoped_lock lock(mutex);
        waiting.emplace(index, std::move(plane));
        for (; waiting.contains(added); waiting.erase(added++)) {
            for (std::size_t cell = 0; const double value : waiting[added]) {
                defined[cell] += std::isnan(value) ? 0 : 1;
                maps.mean[cell] += std::isnan(value) ? 0 : value;
                maps.probability[cell++] += value >= settings.least && value <= settings.greatest ? 1 : 0;
            }
        }
    });
    for (std::size_t cell = 0; cell < defined.size(); ++cell) {
        maps.mean[cell] /= defined[cell];
        maps.probability[cell] /= defined[cell];
    }
    return added == settings.seeds.size() ? std::optional(std::move(maps)) : std::nullopt;
}

}  // namespace tessera::analysis
