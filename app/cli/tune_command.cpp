#include <mutex>

#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"
#include "app/cli/option_values.h"
#include "app/cli/progress_bar.h"
#include "app/cli/tool_options.h"
#include "engine/analysis/experiments/tuner.h"
#include "engine/base/system/stop_check.h"

namespace tessera::cli {
namespace {

/// The options and the work of `tessera tune`, which looks for the best quantum within an error budget.
struct Tune {
    ModelOptions model;
    analysis::TuneSettings settings;
    std::optional<double> budget;

    Status execute() {
        if (!budget) {
            throw SettingError("give the error budget with --error");
        }
        settings.budget = *budget;
        const auto loaded = model.loadAndReport();
        if (!loaded) {
            return Status::BadInput;
        }
        interrupted();  // From here on, Ctrl-C ends the command in good order.
        const StopCheck stopCheck = StopCheck::when(interrupted);
        std::mutex mutex;
        ProgressBar progress;
        const analysis::TuneResult result = analysis::tune(loaded->source, settings, [&](std::size_t trials) {
            if (const std::unique_lock lock(mutex, std::try_to_lock); lock && progress.due()) {
                progress.show(std::nullopt, fmt::format("{} runs tried", trials));
            }
            return !interrupted();
        });
        progress.clear();
        print(result);
        return interrupted() ? Status::Interrupted : Status::Done;
    }

    void print(const analysis::TuneResult& result) const {
        const analysis::Trial& reference = result.reference;
        // The exact run of a rule model is always within the budget; a model of derivatives has only its reference.
        const bool quantize =
            !result.best.empty() && result.best.front().statistics.outputs < reference.statistics.outputs;
        const analysis::Trial& best = quantize ? result.best.front() : reference;
        fmt::print("best: {}\noutputs: {} (the reference has {})\nerror: {:.6g} (the budget is {:g})\n",
                   best.flags.text(), best.statistics.outputs, reference.statistics.outputs,
                   settings.errorOf(best.error), settings.budget);
        if (!quantize) {
            fmt::print("No quantum within the budget gives fewer outputs than the reference.\n");
        }
        fmt::print("\nThe best of each method, from {} runs{}:\n{:>12} {:>12}  flags\n", result.trials,
                   interrupted() ? " before the interruption" : "", "outputs", "error");
        for (const analysis::Trial& trial : result.best) {
            fmt::print("{:>12} {:>12.6g}  {}\n", trial.statistics.outputs, settings.errorOf(trial.error),
                       trial.flags.text());
        }
    }
};

}  // namespace

Command tuneCommand() {
    const auto tune = std::make_shared<Tune>();
    const auto metric = [](const std::string& text) {
        return static_cast<analysis::TuneSettings::Metric>(
            choiceValue(text, {"absolute", "relative", "mean", "largest"}));
    };
    const OptionGroup budget{
        "Budget",
        {{"--error,--budget", "X", "The most error that is acceptable (required)",
          parseInto(tune->budget, nonNegativeValue)},
         {"--metric", "KIND",
          "absolute (default) or relative, both accumulated; mean, of the samples; or largest, of one cell",
          parseInto(tune->settings.metric, metric)}}};
    std::vector<OptionGroup> groups = tune->model.describeRun();
    groups.insert(groups.begin() + 1, {budget, comparisonOptions(tune->settings.comparison, tune->settings.threads)});
    return {"tune", "Find the method and quantum with the fewest outputs within an error budget", groups,
            [tune] { return tune->execute(); }};
}

}  // namespace tessera::cli
