#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"
#include "app/cli/option_values.h"
#include "app/cli/progress_bar.h"
#include "app/cli/run_outputs.h"
#include "app/cli/simulation_options.h"

namespace tessera::cli {
namespace {

class WarningPrinter final : public simulation::Observer {
public:
    explicit WarningPrinter(ProgressBar& progress) : progress_(progress) {}

    void warning(const language::Diagnostic& diagnostic) override {
        progress_.clear();
        printDiagnostic(diagnostic);
    }

private:
    ProgressBar& progress_;
};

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

struct Run {
    ModelOptions model;
    SimulationOptions options;
    RunOutputs outputs;
    bool printEndTime = false;

    Status execute() {
        options.validate();
        const auto loaded = model.loadAndReport();
        if (!loaded) {
            return Status::BadInput;
        }
        const auto start = std::chrono::steady_clock::now();
        ProgressBar progress(!outputs.usesStandardOutput());
        WarningPrinter warnings(progress);
        interrupted();
        std::vector<simulation::Observer*> observers = outputs.open(*loaded);
        observers.push_back(&warnings);
        simulation::Simulation simulation(loaded, options.settings, observers);
        while (simulation.hasRoundBy(options.stop) && !interrupted()) {
            simulation.step();
            if (progress.due()) {
                showProgress(progress, simulation);
            }
        }
        progress.clear();
        outputs.finish(simulation, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
        return report(simulation);
    }

    void showProgress(ProgressBar& progress, const simulation::Simulation& simulation) const {
        const bool bounded = !options.stop.isInfinite() && options.stop > Time();
        progress.show(
            bounded ? std::optional(simulation.now().seconds() / options.stop.seconds()) : std::nullopt,
            fmt::format("{}, {} outputs", formatTime(simulation.now()).substr(0, 12), simulation.statistics().outputs));
    }

    [[nodiscard]] Status report(const simulation::Simulation& simulation) const {
        if (const auto& error = simulation.error()) {
            printDiagnostic(*error);
            return Status::BadInput;
        }
        if (simulation.hasRoundBy(options.stop)) {
            fmt::print(stderr, "tessera: interrupted at {}; the files hold the run up to then\n",
                       formatTime(simulation.now()));
            return Status::Interrupted;
        }
        if (printEndTime) {
            fmt::print(stderr, "{}\n", formatTime(simulation.now()));
        }
        fmt::print(outputs.usesStandardOutput() ? stderr : stdout, "Simulation ended!\n");
        return Status::Done;
    }
};

}  // namespace

Command runCommand() {
    const auto run = std::make_shared<Run>();
    OptionGroup outputs = run->outputs.describe();
    outputs.options.push_back(
        {"-s", "", "Print the time of the last event on standard error", setFlag(run->printEndTime)});
    return {"run",
            "Run a model; takes CD++'s flags, with values attached or separate",
            {run->model.describe(), run->options.describeRun(), run->options.describeQuantum(), outputs, unusedFlags()},
            [run] { return run->execute(); }};
}

}  // namespace tessera::cli
