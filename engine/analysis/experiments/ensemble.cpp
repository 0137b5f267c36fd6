#include "engine/analysis/experiments/ensemble.h"

#include <atomic>
#include <mutex>

#include "engine/analysis/experiments/trial.h"
#include "engine/analysis/export/spatial_export.h"
#include "engine/base/packet.h"
#include "engine/base/system/parallel.h"
#include "engine/recording/saved/replay.h"

namespace tessera::analysis {

namespace {

void runEach(const EnsembleSettings& settings, const std::function<std::vector<double>(std::size_t)>& run,
             const std::function<void(std::size_t, std::vector<double>)>& take, const std::function<bool()>& stop) {
    if (settings.peers == nullptr) {
        inParallel(settings.seeds.size(), settings.threads,
                   [&](std::size_t index) { take(index, stop() ? std::vector<double>() : run(index)); });
        return;
    }
    const auto work = [&](std::size_t index) {
        PacketWriter result;
        std::vector<double> plane = run(index);
        result.list(plane);
        return result.packet;
    };
    const auto receive = [&](std::size_t index, const std::string& packet) {
        std::vector<double> plane;
        PacketReader(packet).list(plane);
        take(index, std::move(plane));
    };
    withThreads(std::max(settings.threads, 1U),
                [&] { settings.peers->spread(settings.seeds.size(), work, receive, stop); });
}

}  // namespace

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
    // Empty if it was given up.
    const auto lastPlane = [&](std::size_t index) {
        recording::RunSource seeded = source;
        seeded.flags.set("--seed", std::to_string(settings.seeds[index]));
        recording::Replay run(seeded, model);
        while (!run.nextTime().isInfinite()) {
            if (!goOn(added)) {
                return std::vector<double>();
            }
            run.advance();
        }
        return planeOf(run, settings.selection, settings.plane, run.end().isInfinite() ? run.now() : run.end());
    };
    // Sums are taken in the order of the seeds, since rounding depends on the order.
    const auto add = [&](std::size_t index, std::vector<double> plane) {
        const std::scoped_lock lock(mutex);
        if (!plane.empty()) {
            waiting.emplace(index, std::move(plane));
        }
        for (; waiting.contains(added); waiting.erase(added++)) {
            for (std::size_t cell = 0; const double value : waiting[added]) {
                defined[cell] += std::isnan(value) ? 0 : 1;
                maps.mean[cell] += std::isnan(value) ? 0 : value;
                maps.probability[cell++] += value >= settings.least && value <= settings.greatest ? 1 : 0;
            }
        }
    };
    runEach(settings, lastPlane, add, [&] { return !goOn(added); });
    for (std::size_t cell = 0; cell < defined.size(); ++cell) {
        maps.mean[cell] /= defined[cell];
        maps.probability[cell] /= defined[cell];
    }
    return added == settings.seeds.size() ? std::optional(std::move(maps)) : std::nullopt;
}

}  // namespace tessera::analysis
