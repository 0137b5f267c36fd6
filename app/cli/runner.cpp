#include "app/cli/runner.h"

#include <fmt/format.h>

#include "app/cli/model_options.h"
#include "app/cli/option_values.h"
#include "app/cli/tool_options.h"
#include "engine/base/system/parallel.h"
#include "engine/base/system/stop_check.h"
#include "engine/base/value_text.h"
#include "engine/simulation/closing_report.h"

namespace tessera::cli {

std::vector<OptionGroup> Runner::describe() {
    OptionGroup files = outputs.describe();
    files.options.push_back({"-s", "", "Print the time of the last event on standard error", setFlag(printEndTime_)});
    files.options.push_back(memoryCapOption(memoryCap));
    OptionGroup speed{"Speed",
                      {threadsOption(threads_),
                       {"--engine", "interpreter|native", "Use only this, not the first until the second is ready",
                        [this](const std::string& text) {
                            engine_ = static_cast<rules::Engine>(1 + choiceValue(text, {"interpreter", "native"}));
                        }}}};
    speed.options.front().help = "Threads that evaluate rules (default: one for each core; under MPI, one)";
    return {files, speed, realTime_.describe()};
}

Status Runner::run(const std::shared_ptr<const model::Model>& model, simulation::RunSpec spec,
                   recording::SavedRun* saved) {
    const auto began = std::chrono::steady_clock::now();
    const bool paced = realTime_.isWanted();
    spec.settings.peers = peers_;
    if (const std::string reason = simulation::whyUnfit(spec.settings, *model);
        !reason.empty() || (paced && peers_ != nullptr)) {
        throw SettingError(reason.empty() ? "a run in real time takes one process" : reason);
    }
    progress_.emplace(!outputs.usesStandardOutput());
    interrupted();

    std::vector<simulation::Observer*> observers;
    if (writes()) {
        observers = outputs.open(*model, saved != nullptr && saved->checkpointBy(spec.stop) && peers_ == nullptr);
        observers.push_back(this);
    }
    spec.settings.measureActivity = outputs.wantsStatistics() || saved != nullptr || peers_ != nullptr;
    spec.settings.engine = engine_;
    simulation::Simulation& simulation = start(model, spec.settings, observers);
    if (saved != nullptr && peers_ == nullptr) {
        saved->restore(simulation, spec.stop);
        realTime_.taken = [saved](const simulation::Intervention& event) { saved->addIntervention(event); };
    }
    saved = writes() ? saved : nullptr;
    if (const auto landing = simulation::landingOn(spec.stop, *model, spec.settings);
        landing && spec.stop > simulation.now()) {
        simulation.intervene(*landing);
        if (saved != nullptr) {
            saved->addIntervention(*landing);
        }
    }
    withThreads(threads_ == 0 && peers_ != nullptr ? 1 : threads_, [&] { play(spec.stop, saved); });
    progress_->clear();

    if (saved != nullptr) {
        saved->finish(simulation, spec.stop);
    }
    if (peers_ != nullptr && peers_->any(saved != nullptr) && simulation.betweenInstants()) {
        const Time end = recording::SavedRun::endOf(simulation, spec.stop);
        if (const std::uint64_t digest = simulation.digest(end); saved != nullptr) {
            saved->addDigest(end, digest);
        }
    }
    if (writes()) {
        outputs.finish(simulation, spec.stop,
                       std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count(),
                       paced ? &realTime_ : nullptr);
    }
    if (saved != nullptr && saved->isStaged()) {
        printDiagnostic(
            language::warningAbout({}, "the run did not get through time 0, so the earlier saved run is kept"));
    }
    const StopCheck stopCheck = StopCheck::when(interrupted);
    std::ranges::for_each(
        simulation::closingReport(simulation, spec.stop,
                                  simulation::usualPatience + (std::chrono::steady_clock::now() - began)),
        printDiagnostic);
    return report(spec.stop);
}

simulation::Simulation& Runner::start(const std::shared_ptr<const model::Model>& model,
                                      const simulation::RunSettings& settings,
                                      const std::vector<simulation::Observer*>& observers) {
    const StopCheck stopCheck = StopCheck::when(interrupted);
    return simulation_.emplace(model, settings, observers);
}

bool Runner::goesOn(Time stop) {
    if (realTime_.isWanted()) {
        return realTime_.await(*simulation_, stop);
    }
    // All ranks have to stop after the same round.
    return simulation_->hasRoundBy(stop) && !(peers_ != nullptr ? peers_->any(interrupted()) : interrupted());
}

void Runner::play(Time stop, recording::SavedRun* saved) try {
    const StopCheck stopCheck = StopCheck::when(interrupted);
    const bool paced = realTime_.isWanted();
    while (goesOn(stop)) {
        // Real time needs each round, and a saved run that goes on must not pass its next digest.
        simulation_->stride(
            paced ? simulation_->nextTime()
                  : std::max(simulation_->nextTime(), std::min(stop, saved != nullptr ? saved->check().due() : stop)));
        if (paced) {
            outputs.publish();
            realTime_.follow(*simulation_);
        }
        if (saved != nullptr) {
            saved->follow(*simulation_);
        }
        if (progress_->due()) {
            showProgress(stop);
        }
    }
} catch (const Stopped&) {
    return;  // The files keep everything from before the interrupted round.
}

void Runner::printed(std::string_view text) {
    progress_->clear();
    fmt::print(outputs.usesStandardOutput() ? stderr : stdout, "{}", text);
}

void Runner::warning(const language::Diagnostic& diagnostic) {
    progress_->clear();
    printDiagnostic(diagnostic);
}

void Runner::showProgress(Time stop) {
    const bool bounded = !stop.isInfinite() && stop > Time();
    progress_->show(
        bounded ? std::optional(simulation_->now().seconds() / stop.seconds()) : std::nullopt,
        fmt::format("{}, {} outputs", formatTime(simulation_->now()).substr(0, 12), simulation_->statistics().outputs));
}

Status Runner::report(Time stop) const {
    const simulation::Simulation& simulation = *simulation_;
    if (realTime_.missed > 0) {
        fmt::print(stderr, "tessera: warning: {} of {} instants missed their deadline; the worst was {:.1f} ms late\n",
                   realTime_.missed, realTime_.instants, realTime_.worstLateness * 1e3);
    }
    if (simulation.error()) {
        return Status::BadInput;
    }
    if (simulation.hasRoundBy(stop)) {
        fmt::print(stderr, "tessera: interrupted at {}; the files hold the run up to then\n",
                   formatTime(simulation.now()));
        return Status::Interrupted;
    }
    if (printEndTime_) {
        fmt::print(stderr, "{}\n", formatTime(simulation.now()));
    }
    std::FILE* stream = outputs.usesStandardOutput() ? stderr : stdout;
    if (const model::Quantity* condition = simulation.stopCondition()) {
        fmt::print(stream, "Stopped at {} by {}\n", formatTime(simulation.now()),
                   simulation.model().text->text(condition->span));
    }
    const std::vector<double> values = simulation.measures(recording::SavedRun::endOf(simulation, stop));
    for (std::size_t i = 0; const model::Measure& measure : simulation.model().measures.named) {
        fmt::print(stream, "{} = {}{}{}\n", measure.name, describeValue(values[i++], simulation.tuples(), 10),
                   measure.caption.unit.empty() ? "" : " ", measure.caption.unit);
    }
    fmt::print(stream, "Simulation ended!\n");
    return Status::Done;
}

}  // namespace tessera::cli
