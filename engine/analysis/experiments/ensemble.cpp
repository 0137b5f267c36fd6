#include "engine/analysis/experiments/ensemble.h"

#include <atomic>
#include <mutex>

#include "engine/analysis/experiments/trial.h"
#include "engine/analysis/export/spatial_export.h"
#include "engine/base/packet.h"
#include "engine/base/system/parallel.h"
#include "engine/base/system/stop_check.h"
#include "engine/recording/saved/replay.h"

namespace tessera::analysis {

namespace {

/// How one run has ended. The plane is empty if the run was given up.
struct Outcome {
    std::vector<double> plane{};
    std::vector<language::Diagnostic> warnings{};

    void transfer(StateArchive& archive) {
        archive.list(plane);
        warnings.resize(archive.count(warnings.size()));
        std::ranges::for_each(warnings, [&](language::Diagnostic& warning) { language::transfer(archive, warning); });
    }
};

Outcome runToEnd(recording::Replay& run, const EnsembleSettings& settings, const std::function<bool()>& stop) try {
    const StopCheck stopCheck = StopCheck::when(stop);
    run.listChanges(false);
    while (!run.nextTime().isInfinite()) {
        if (stop()) {
            return {};
        }
        run.advance();
    }
    return {planeOf(run, settings.selection, settings.plane, run.end().isInfinite() ? run.now() : run.end()),
            run.report(run.end())};
} catch (const Stopped&) {
    return {};
}

void runEach(const EnsembleSettings& settings, const std::function<Outcome(std::size_t)>& run,
             const std::function<void(std::size_t, Outcome)>& take, const std::function<bool()>& stop) {
    if (settings.peers == nullptr) {
        inParallel(settings.seeds.size(), settings.threads,
                   [&](std::size_t index) { take(index, stop() ? Outcome() : run(index)); });
        return;
    }
    const auto work = [&](std::size_t index) {
        PacketWriter result;
        run(index).transfer(result);
        return result.packet;
    };
    const auto receive = [&](std::size_t index, const std::string& packet) {
        Outcome outcome;
        PacketReader reader(packet);
        outcome.transfer(reader);
        take(index, std::move(outcome));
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
    std::map<std::size_t, Outcome> waiting;
    std::atomic<std::size_t> added = 0;
    const auto stop = [&] { return !goOn(added); };
    const auto runSeed = [&](std::size_t index) {
        recording::RunSource seeded = source;
        seeded.flags.set(simulation::setting::seed, settings.seeds[index]);
        recording::Replay run(seeded, model);
        return runToEnd(run, settings, stop);
    };
    // Sums are taken in the order of the seeds, since rounding depends on the order.
    const auto add = [&](std::size_t index, Outcome outcome) {
        const std::scoped_lock lock(mutex);
        if (!outcome.plane.empty()) {
            waiting.emplace(index, std::move(outcome));
        }
        for (; waiting.contains(added); waiting.erase(added++)) {
            if (maps.warnings.empty()) {
                for (language::Diagnostic& warning : maps.warnings = waiting[added].warnings) {
                    warning.message += " (with the seed " + std::to_string(settings.seeds[added]) + ')';
                }
            }
            for (std::size_t cell = 0; const double value : waiting[added].plane) {
                defined[cell] += std::isnan(value) ? 0 : 1;
                maps.mean[cell] += std::isnan(value) ? 0 : value;
                maps.probability[cell++] += value >= settings.least && value <= settings.greatest ? 1 : 0;
            }
        }
    };
    runEach(settings, runSeed, add, stop);
    for (std::size_t cell = 0; cell < defined.size(); ++cell) {
        maps.mean[cell] /= defined[cell];
        maps.probability[cell] /= defined[cell];
    }
    return added == settings.seeds.size() ? std::optional(std::move(maps)) : std::nullopt;
}

}  // namespace tessera::analysis
