#include <mutex>

#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"
#include "app/cli/option_values.h"
#include "app/cli/progress_bar.h"
#include "app/cli/tool_options.h"
#include "engine/analysis/experiments/advice.h"
#include "engine/analysis/experiments/methods.h"
#include "engine/analysis/experiments/tuner.h"
#include "engine/base/system/stop_check.h"

namespace tessera::cli {
namespace {

/// The options and the work of `tessera tune`, which looks for the best quantum within an error budget.
struct Tune {
    ModelOptions model;
    analysis::TuneSettings settings;
    std::optional<double> budget;
    std::optional<double> share;
    analysis::Budget ofShare;

    Status execute() {
        if (budget.has_value() == share.has_value()) {
            throw SettingError("give the error budget with either --within or --error");
        }
        const auto loaded = model.loadAndReport();
        if (!loaded) {
            return Status::BadInput;
        }
        interrupted();  // From here on, Ctrl-C ends the command in good order.
        const StopCheck stopCheck = StopCheck::when(interrupted);
        std::mutex mutex;
        ProgressBar progress;
        const auto goOn = [&](std::size_t trials) {
            if (const std::unique_lock lock(mutex, std::try_to_lock); lock && progress.due()) {
                progress.show(std::nullopt, fmt::format("{} runs tried", trials));
            }
            return !interrupted();
        };
        if (share) {
            ofShare.share = *share;
            const analysis::Advice advice =
                analysis::advise(loaded->source, ofShare, settings.comparison, settings.threads, goOn);
            progress.clear();
            print(advice);
            return Status::Done;
        }
        settings.budget = budget.value_or(0);
        const analysis::TuneResult result = analysis::tune(loaded->source, settings, goOn);
        progress.clear();
        print(result);
        return interrupted() ? Status::Interrupted : Status::Done;
    }

    /// Prints the advice. The last line has only the flags, so that a script can use it.
    void print(const analysis::Advice& advice) const {
        const analysis::Trial& reference = advice.reference;
        const Time stop = reference.flags.spec().stop;
        fmt::print(
            "{} runs of all methods were tried up to {}{}.\nA method is left out below if it costs much more than the "
            "best.\n\n",
            advice.trials, describeTime(advice.searchedUntil),
            advice.searchedUntil < stop ? ", and the best of them confirmed up to " + describeTime(stop) : "");
        constexpr std::string_view row = "{:>9} {:>14} {:>9} {:>9}  {}\n";
        fmt::print(row, "seconds", "outputs", "error", "drift", "run");
        fmt::print(
            row, fmt::format("{:.3f}", reference.seconds), reference.statistics.outputs, "", "",
            reference.flags.hasQuantum() ? "the reference, " + analysis::methodOf(reference.flags).text() : "exact");
        for (const analysis::Trial& trial : advice.best) {
            fmt::print(row, fmt::format("{:.3f}", trial.seconds), trial.statistics.outputs,
                       fmt::format("{:.2f}%", 100 * ofShare.errorOf(trial.error, trial.error)),
                       fmt::format("{:.2f}%", 100 * trial.error.drift), analysis::methodOf(trial.flags).text());
        }
        const std::string within = fmt::format("within {:g}% of {}", 100 * ofShare.share,
                                               ofShare.measure.empty() ? "the range" : ofShare.measure);
        const std::string_view saved = ofShare.goal == analysis::Budget::Goal::Time ? "time" : "outputs";
        if (advice.flags.given().empty()) {
            fmt::print("\nNo quantum saves {} {}, so run without one:\n-q0\n", saved, within);
        } else {
            fmt::print("\nThese flags save the most {} {}:\n{}\n", saved, within, advice.flags.text());
        }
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
    const auto goal = [](const std::string& text) {
        return static_cast<analysis::Budget::Goal>(choiceValue(text, {"time", "outputs"}));
    };
    const OptionGroup budget{
        "Budget",
        {{"--within", "SHARE", "The largest error of a cell that is acceptable, as a share of the range, such as 1%",
          parseInto(tune->share, analysis::Budget::parseShare)},
         {"--of", "MEASURE", "With --within: judge this measure and not the cells, by a share of its greatest size",
          storeIn(tune->ofShare.measure)},
         {"--for", "GOAL", "With --within: save time (default) or outputs", parseInto(tune->ofShare.goal, goal)},
         {"--error,--budget", "X",
          "In place of --within: the most error of a --metric, for the fewest outputs of the papers' methods",
          parseInto(tune->budget, nonNegativeValue)},
         {"--metric", "KIND",
          "absolute (default) or relative, both accumulated; mean, of the samples; or largest, of one cell",
          parseInto(tune->settings.metric, metric)}}};
    std::vector<OptionGroup> groups = tune->model.describeRun();
    groups.insert(groups.begin() + 1, {budget, comparisonOptions(tune->settings.comparison, tune->settings.threads)});
    return {"tune", "Find the method and quantum that save the most time or outputs within an error budget", groups,
            [tune] { return tune->execute(); }};
}

}  // namespace tessera::cli
