#include "engine/analysis/experiments/trial.h"

#include <atomic>
#include <future>
#include <thread>

#include <fmt/format.h>

#include "engine/analysis/measures/message_counts.h"
#include "engine/base/setting_values.h"
#include "engine/base/system/parallel.h"
#include "engine/base/system/stop_check.h"
#include "engine/recording/saved/replay.h"

namespace tessera::analysis {

using simulation::RunFlag;
using simulation::RunFlags;

namespace {

RunFlags withoutMethod(RunFlags flags) {
    for (const RunFlag& flag : simulation::runFlagTable()) {
        if (flag.group == RunFlag::Group::Quantization || flag.group == RunFlag::Group::Integration) {
            flags.remove(flag.name);
        }
    }
    return flags;
}

}  // namespace

Comparison Comparison::resolved(const recording::RunSource& base, const std::vector<RunFlags>& runs) const {
    Comparison result = *this;
    const RunFlags plain = withoutMethod(base.flags);
    const auto model = base.with(plain).load();
    double quantum = std::numeric_limits<double>::infinity();
    for (const model::CellSpaceModel& space : model->spaces) {
        quantum = space.continuous ? std::min(quantum, space.defaultQuantum) : quantum;
    }
    RunFlags automatic = base.flags.only(simulation::setting::keepAlive);
    if (std::isfinite(quantum)) {
        constexpr int timesFiner = 100;
        constexpr int usualSamples = 1000;
        for (const RunFlags& run : runs) {
            const double size = run.spec().settings.quantum.size;
            quantum = size > 0 ? std::min(quantum, size) : quantum;
        }
        automatic.set(simulation::setting::integrator, simulation::Integrator::Qss2)
            .set(simulation::setting::quantum, withDigits(quantum / timesFiner, 6));
        if (const Time stop = plain.spec().stop; !interval && !stop.isInfinite() && stop.ticks() >= usualSamples) {
            result.interval = Time::fromTicks(stop.ticks() / usualSamples);
        }
    }
    result.reference = reference.value_or(automatic);
    return result;
}

RunFlags Comparison::referenceFor(const RunFlags& run) const {
    const RunFlags flags = withoutMethod(run).with(reference.value_or(RunFlags()));
    // A run that is its own reference keeps the order of its flags, so that it is known as the same run.
    const bool same = std::ranges::is_permutation(flags.given(), run.given(), [](const auto& a, const auto& b) {
        return a.flag == b.flag && a.value == b.value;
    });
    return same ? run : flags;
}

Trial runTrial(const recording::RunSource& source, const Comparison& resolved,
               const std::function<bool(const ErrorReading&)>& goOn, const TrialWatcher& watch) {
    Trial trial{source.flags};
    try {
        ErrorReading latest;
        const StopCheck stopCheck = StopCheck::when([&] { return !goOn(latest); });
        recording::Replay run(source);
        const RunFlags referenceFlags = resolved.referenceFor(source.flags);
        const auto asked = [&](const ErrorReading& reading) {
            if (watch) {
                watch(std::max(reading.time, run.now()), reading, run.simulation().statistics().outputs);
            }
            return trial.complete = goOn(latest = reading);
        };
        trial.complete = true;
        if (referenceFlags.text() != source.flags.text()) {
            recording::Replay reference(source.with(referenceFlags));
            trial.error = measureError(reference, run, resolved.selection, resolved.interval, asked);
        }
        while (!run.nextTime().isInfinite() && trial.complete && asked(trial.error)) {
            run.advance();
        }
        trial.statistics = run.simulation().statistics();
        trial.messages = messagesOf(run.simulation()).total();
        trial.seconds = run.seconds();
        for (const language::Diagnostic& warning : run.closingReport(run.end())) {
            trial.remark += (trial.remark.empty() ? "" : ". Also, ") + warning.message;
        }
    } catch (const Stopped&) {
        trial.complete = false;
    } catch (const language::DiagnosticError& failure) {
        const language::Location& at = failure.diagnostic().location;
        trial.remark = fmt::format("{}:{}:{}: error: {}", at.file, at.line, at.column, failure.diagnostic().message);
        trial.complete = trial.failed = true;
    }
    return trial;
}

void inParallel(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next = 0;
    const auto serve = [&] {
        try {
            for (std::size_t index = next++; index < count; index = next++) {
                withThreads(count > 1 || threads == 1 ? 1 : 0, [&] { work(index); });
            }
        } catch (...) {
            next = count;
            throw;
        }
    };
    std::vector<std::future<void>> workers(std::min<std::size_t>(count, threads > 0 ? threads : allowedCores()));
    for (std::future<void>& worker : workers) {
        worker = std::async(std::launch::async, serve);
    }
    for (std::future<void>& worker : workers) {
        worker.get();
    }
}

}  // namespace tessera::analysis
