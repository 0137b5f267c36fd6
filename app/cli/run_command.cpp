#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"
#include "app/cli/option_values.h"
#include "app/cli/progress_bar.h"
#include "app/cli/run_outputs.h"
#include "app/cli/tool_options.h"
#include "engine/base/parallel.h"
#include "engine/recording/open_recording.h"
#include "engine/recording/saved_run.h"

namespace tessera::cli {
namespace {

/// CD++'s flags that have nothing to do in Tessera. They are accepted, so that batch files keep working.
OptionGroup unusedFlags() {
    OptionGroup group{"", {{"-b", "", "", [](const std::string&) {}}}};
    for (const std::string flag : {"-p", "-v", "-f", "-D", "-P"}) {
        group.options.push_back(
            {flag, "[FILE]", "", [flag](const std::string&) {
                 fmt::print(
                     stderr,
                     "tessera: warning: {} is ignored; Tessera has no use for CD++'s trace and partition files\n",
                     flag);
             }});
    }
    return group;
}

/// Takes a new or a resumed run to its end, and writes what the options ask for.
class Runner final : private simulation::Observer {
public:
    std::size_t memoryCap = recording::defaultMemoryCap;
    RunOutputs outputs;

    OptionGroup describe() {
        OptionGroup group = outputs.describe();
        group.options.push_back(
            {"-s", "", "Print the time of the last event on standard error", setFlag(printEndTime_)});
        group.options.push_back(memoryCapOption(memoryCap));
        group.options.push_back(threadsOption(threads_));
        group.options.back().help = "Threads that evaluate rules (default: one for each core)";
        group.options.push_back(
            {"--engine", "interpreter|native", "Use only this, not the first until the second is ready",
             [this](const std::string& text) {
                 engine_ = static_cast<rules::Engine>(1 + choiceValue(text, {"interpreter", "native"}));
             }});
        return group;
    }

    /// The run goes on from the last checkpoint of `saved`, if it has one, and adds more.
    Status run(const std::shared_ptr<const model::Model>& model, simulation::RunSpec spec, recording::SavedRun* saved) {
        const auto start = std::chrono::steady_clock::now();
        progress_.emplace(!outputs.usesStandardOutput());
        interrupted();
        std::vector<simulation::Observer*> observers =
            outputs.open(*model, saved != nullptr && saved->checkpointBy(spec.stop));
        observers.push_back(this);
        spec.settings.measureActivity = outputs.wantsStatistics() || saved != nullptr;
        spec.settings.engine = engine_;
        simulation::Simulation& simulation = simulation_.emplace(model, spec.settings, observers);
        if (saved != nullptr) {
            saved->restore(simulation, spec.stop);
        }
        withThreads(threads_, [&] {
            while (simulation.hasRoundBy(spec.stop) && !interrupted()) {
                simulation.step();
                if (saved != nullptr) {
                    saved->follow(simulation);
                }
                if (progress_->due()) {
                    showProgress(simulation, spec.stop);
                }
            }
        });
        progress_->clear();
        if (saved != nullptr) {
            saved->finish(simulation, spec.stop);
        }
        outputs.finish(simulation, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
        return report(simulation, spec.stop);
    }

private:
    void warning(const language::Diagnostic& diagnostic) override {
        progress_->clear();
        printDiagnostic(diagnostic);
    }

    void showProgress(const simulation::Simulation& simulation, Time stop) {
        const bool bounded = !stop.isInfinite() && stop > Time();
        progress_->show(
            bounded ? std::optional(simulation.now().seconds() / stop.seconds()) : std::nullopt,
            fmt::format("{}, {} outputs", formatTime(simulation.now()).substr(0, 12), simulation.statistics().outputs));
    }

    [[nodiscard]] Status report(const simulation::Simulation& simulation, Time stop) const {
        if (const auto& error = simulation.error()) {
            printDiagnostic(*error);
            return Status::BadInput;
        }
        if (simulation.hasRoundBy(stop)) {
            fmt::print(stderr, "tessera: interrupted at {}; the files hold the run up to then\n",
                       formatTime(simulation.now()));
            return Status::Interrupted;
        }
        std::ranges::for_each(simulation.silences(stop), printDiagnostic);
        if (printEndTime_) {
            fmt::print(stderr, "{}\n", formatTime(simulation.now()));
        }
        fmt::print(outputs.usesStandardOutput() ? stderr : stdout, "Simulation ended!\n");
        return Status::Done;
    }

    std::optional<ProgressBar> progress_;
    bool printEndTime_ = false;
    unsigned threads_ = 0;
    rules::Engine engine_ = rules::Engine::Automatic;
    /// It outlives the run, since destroying it would wait for a compilation that is no longer needed.
    std::optional<simulation::Simulation> simulation_;
};

struct NewRun {
    ModelOptions model;
    Runner runner;
    std::string record;

    Status execute() {
        const simulation::RunSpec spec = model.flags.spec();
        auto loaded = model.loadAndReport();
        if (!loaded) {
            return Status::BadInput;
        }
        if (const std::string reason = simulation::whyUnfit(spec.settings, *loaded->model); !reason.empty()) {
            throw SettingError(reason);
        }
        for (const std::string& output : runner.outputs.names()) {
            refuseToOverwrite(output, *loaded->source.files);
            if (!record.empty() && output == record) {
                throw SettingError("the recording needs a file of its own");
            }
        }
        refuseToOverwrite(record, *loaded->source.files);
        const auto saved =
            record.empty() ? nullptr : recording::SavedRun::create(record, loaded->source, runner.memoryCap);
        loaded->source.files.reset();  // The text of a large .val file is as big as the cells.
        return runner.run(loaded->model, spec, saved.get());
    }
};

struct ResumedRun {
    std::string path;
    std::optional<Time> stop;
    PluginOptions plugins;
    Runner runner;

    Status execute() {
        if (path.empty()) {
            throw SettingError("name the recording to resume");
        }
        if (recording::LineReader file(path); recording::identify(file) != recording::RecordingKind::SavedRun) {
            throw FileError(path + ": only a run saved with --record can be resumed");
        }
        for (const std::string& output : runner.outputs.names()) {
            refuseToOverwrite(output, std::vector<std::filesystem::path>{path});
        }
        recording::SavedRun saved(path, runner.memoryCap);
        saved.useExtensions(plugins.load());
        if (stop && *stop < saved.end()) {
            throw SettingError("the recording already reaches " + formatTime(saved.end()));
        }
        if (stop) {
            static_cast<void>(simulation::RunFlags(saved.source().flags).set("-t", formatTime(*stop)).spec());
            saved.setStop(*stop);
        }
        return runner.run(saved.source().load(), saved.source().flags.spec(), &saved);
    }
};

}  // namespace

Command runCommand() {
    const auto run = std::make_shared<NewRun>();
    std::vector<OptionGroup> groups = run->model.describeRun();
    groups.push_back(run->runner.describe());
    groups.back().options.push_back(
        {"--record", "FILE", "Save the run, to be analysed or resumed later", storeIn(run->record)});
    groups.push_back(unusedFlags());
    return {"run", "Run a model; takes CD++'s flags, with values attached or separate", groups,
            [run] { return run->execute(); }};
}

Command resumeCommand() {
    const auto run = std::make_shared<ResumedRun>();
    const OptionGroup options{"Run",
                              {{"RECORDING", "FILE", "A run saved with --record", storeIn(run->path)},
                               {"-t,--until", "TIME", "A new stop time", parseInto(run->stop, timeValue)},
                               run->plugins.describe()}};
    return {"resume", "Go on with a saved run from its last checkpoint", {options, run->runner.describe()}, [run] {
                return run->execute();
            }};
}

}  // namespace tessera::cli
