#include <unistd.h>

#include <fmt/format.h>

#include "engine/analysis/measures/error_meter.h"
#include "engine/recording/logs/message_log.h"
#include "engine/recording/open_recording.h"
#include "engine/recording/saved/saved_run.h"
#include "tests/bench/benchmarks.h"
#include "tests/bench/checks.h"
#include "tests/bench/measure.h"

namespace tessera::bench {
namespace {

struct TemporaryFile {
    explicit TemporaryFile(const char* suffix)
        : path(std::filesystem::temp_directory_path() / fmt::format("tessera-bench-{}{}", getpid(), suffix)) {}
    ~TemporaryFile() { unlink(path.c_str()); }
    TemporaryFile(const TemporaryFile&) = delete;
    TemporaryFile& operator=(const TemporaryFile&) = delete;

    [[nodiscard]] double megabytes() const { return static_cast<double>(std::filesystem::file_size(path)) / 1e6; }

    std::filesystem::path path;
};

std::shared_ptr<const model::Model> noise(int side) {
    return loadText(
        fmt::format("[top] components : noise [noise] type : cell dim : ({0},{0}) localTransition : draw\n"
                    "[draw] rule : {{ (0,0) / 2 + random }} 1 {{ t }}",
                    side));
}

}  // namespace

void recordingMemory(const Choice& /*choice*/) {
    const Time stop = Time::fromMilliseconds(60);
    const auto expectAllSteps = [](const simulation::Simulation& run) {
        // A new value is not sent in the rare case that it is within the tolerance of the last.
        expectNear("the outputs of a million cells in 60 steps", static_cast<double>(run.statistics().outputs), 6e7,
                   100);
    };
    const double plain = peakBytesOf([&] {
        simulation::Simulation simulation(noise(1000), {});
        simulation.runUntil(stop);
        expectAllSteps(simulation);
    });
    for (const std::size_t cap : {recording::leastMemoryCap, recording::defaultMemoryCap}) {
        const TemporaryFile file(".tsr");
        const double recorded = peakBytesOf([&] {
            const auto saved =
                recording::SavedRun::create(file.path, {"noise.ma", std::make_shared<language::FileBundle>(), {}}, cap);
            simulation::Simulation simulation(noise(1000), {});
            while (simulation.hasRoundBy(stop)) {
                simulation.step();
                saved->follow(simulation);
            }
            saved->finish(simulation, stop);
            expectAllSteps(simulation);
        });
        // The check has a process of its own, so that this one stays small.
        peakBytesOf([&] {
            simulation::Simulation restored(noise(1000), {});
            recording::SavedRun(file.path).restore(restored, stop);
            expect(restored.now() == stop, "the recording has no checkpoint at its end");
            expectAllSteps(restored);
        });
        fmt::print("recording a million cells, cap {} MiB: {:.1f} MiB beyond the run, for a file of {:.0f} MB\n",
                   cap >> 20, (recorded - plain) / (1 << 20), file.megabytes());
    }
}

void logComparison(const Choice& /*choice*/) {
    const TemporaryFile log(".log");
    peakBytesOf([&] {
        const auto model = noise(300);
        OutputFile file(log.path);
        recording::MessageLog writer(*model, file, {.inputs = false}, {});
        simulation::Simulation(model, {}, {&writer}).runUntil(Time::fromMilliseconds(135));
        file.commit();
    });
    double bytes = 0;
    const double seconds = secondsOf([&] {
        bytes = peakBytesOf([&] {
            const analysis::ErrorReading error =
                analysis::measureError(*recording::openRecording(log.path), *recording::openRecording(log.path), {}, {},
                                       [](const auto&) { return true; });
            if (error.samples != 136 || error.largest != 0) {
                throw std::runtime_error("a log differs from itself");
            }
        });
    });
    fmt::print("comparing two logs of {:.0f} MB: {:.0f} MB of memory, {:.0f} s\n", log.megabytes(), bytes / 1e6,
               seconds);
}

}  // namespace tessera::bench
