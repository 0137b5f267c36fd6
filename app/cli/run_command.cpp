#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"
#include "app/cli/option_values.h"
#include "app/cli/runner.h"
#include "app/cli/tool_options.h"
#include "engine/analysis/export/run_export.h"
#include "engine/recording/open_recording.h"
#include "engine/recording/saved/saved_run.h"

namespace tessera::cli {
namespace {

/// CD++'s flags that have no effect in Tessera. They are accepted, so that batch files keep working.
OptionGroup unusedFlags() {
    OptionGroup group{"", {{"-b", "", "", [](const std::string&) {}}}};
    for (const std::string flag : {"-p", "-v", "-f", "-D", "-P", "-g"}) {
        group.options.push_back({flag, "[FILE]", "", [flag](const std::string&) {
                                     fmt::print(stderr,
                                                "tessera: warning: {} is ignored; Tessera has no use for CD++'s flags "
                                                "for tracing, partitioning and the like\n",
                                                flag);
                                 }});
    }
    return group;
}

/// The options and the work of `tessera run`, which simulates a model from its start.
struct NewRun {
    explicit NewRun(Peers* peers) : runner(peers) {}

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
        const recording::InputGuard guard(*loaded->model);
        guard.check(record);
        for (const std::string& output : runner.outputs.names()) {
            guard.check(output);
            if (isSameFile(output, record)) {
                throw SettingError("the recording needs a file of its own");
            }
        }
        const auto saved = record.empty() || !runner.writes()
                               ? nullptr
                               : recording::SavedRun::create(record, loaded->source, runner.memoryCap);
        if (saved) {
            std::ranges::for_each(analysis::warningsOfSaving(loaded->source), printDiagnostic);
        }
        loaded->source.files.reset();  // A large .val file's text takes as much memory as the cells.
        return runner.run(loaded->model, spec, saved.get());
    }
};

/// The options and the work of `tessera resume`, which continues a saved run.
struct ResumedRun {
    explicit ResumedRun(Peers* peers) : runner(peers) {}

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
        const auto saved = runner.writes() ? recording::SavedRun::resume(path, runner.memoryCap)
                                           : std::make_unique<recording::SavedRun>(path, runner.memoryCap);
        saved->useExtensions(plugins.load());
        if (stop && *stop < saved->end()) {
            throw SettingError("the recording already reaches " + formatTime(saved->end()));
        }
        simulation::RunSpec spec = (stop ? saved->source().until(*stop) : saved->source()).flags.spec();
        const auto model = saved->source().load();
        for (const std::string& output : runner.outputs.names()) {
            recording::InputGuard(*model).protectRecording(path).check(output);
        }
        if (stop && runner.writes()) {
            saved->setStop(*stop);
        }
        return runner.run(model, std::move(spec), saved.get());
    }
};

}  // namespace

Command runCommand(Peers* peers) {
    const auto run = std::make_shared<NewRun>(peers);
    std::vector<OptionGroup> groups = run->model.describeRun();
    const std::size_t files = groups.size();
    std::ranges::copy(run->runner.describe(), std::back_inserter(groups));
    groups[files].options.push_back(
        {"--record", "FILE", "Save the run, to be analysed or resumed later", storeIn(run->record)});
    groups.push_back(unusedFlags());
    return {"run", "Run a model; takes CD++'s flags, with values attached or separate", groups,
            [run] { return run->execute(); }};
}

Command resumeCommand(Peers* peers) {
    const auto run = std::make_shared<ResumedRun>(peers);
    const OptionGroup options{"Run",
                              {{"RECORDING", "FILE", "A run saved with --record", storeIn(run->path)},
                               {"-t,--until", "TIME", "A new stop time", parseInto(run->stop, timeValue)},
                               run->plugins.describe()}};
    std::vector<OptionGroup> groups = run->runner.describe();
    groups.insert(groups.begin(), options);
    return {"resume", "Go on with a saved run from its last checkpoint", groups, [run] { return run->execute(); }};
}

}  // namespace tessera::cli
