
#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"
#include "app/cli/option_values.h"
#include "app/cli/progress_bar.h"
#include "app/cli/study_options.h"
#include "app/cli/tool_options.h"
#include "engine/analysis/experiments/quantum_ladder.h"
#include "engine/analysis/findings/finding_tables.h"
#include "engine/analysis/studies/sweep.h"
#include "engine/analysis/studies/sweep_journal.h"
#include "engine/base/system/stop_check.h"
#include "engine/base/text.h"

namespace tessera::cli {
namespace {

using analysis::Sweep;
namespace setting = simulation::setting;

/// The options and the work of `tessera sweep`, which tabulates the cost and error of many runs of a model.
struct SweepRun {
    ModelOptions model;
    analysis::StudyPlan plan{.comparison = analysis::Comparison()};
    WorkerOptions workers;
    std::string list;
    std::string quanta;
    std::string output = "-";
    std::string indices;

    OptionGroup describe() {
        OptionGroup group{"Sweep (a LIST is 1,2,5 or FROM:TO:STEP or FROM:TO:xFACTOR)",
                          studyOptions(plan, "seeds vary design measure")};
        group.options.insert(
            group.options.end(),
            {{"--list", "FILE", "The flags of one run on each line, with % comments", storeIn(list)},
             {"--quanta", "LIST", "Values of -q, or auto for some from unnoticeable to visibly wrong", storeIn(quanta)},
             {"--indices", "FILE", "Write Morris's or Sobol's indices of each measure here", storeIn(indices)},
             {"-o,--output", "FILE", "Write the CSV here; the same command then picks up after an interruption",
              storeIn(output)}});
        return group;
    }

    Status execute() {
        auto loaded = model.loadAndReport();
        if (!loaded || !addList()) {
            return Status::BadInput;
        }
        interrupted();  // From here on, Ctrl-C ends the command in good order.
        addQuanta(loaded->source);
        if (plan.axes.empty() && plan.entries.empty()) {
            throw SettingError("say what to sweep, with --list, --quanta, --seeds or --vary");
        }
        const Sweep sweep(analysis::Study(loaded->source, plan));
        checkOutputs(sweep.study());
        std::ranges::for_each(sweep.study().warnings(), printDiagnostic);
        const std::unique_ptr<analysis::Workers> opened = workers.open(sweep.study().assignment());
        if (!opened) {
            return Status::Done;
        }
        analysis::SweepJournal journal(output == "-" || output.starts_with("/dev/") ? "" : output + ".progress",
                                       sweep.fingerprint());
        if (!journal.rows().empty()) {
            fmt::print(stderr, "tessera: picking up after {} of {} runs\n", journal.rows().size(), sweep.size());
        }
        const bool allRan = runMissing(sweep, *opened, journal);
        const bool cut = journal.rows().size() < sweep.size();
        if (cut) {
            fmt::print(stderr, "tessera: interrupted after {} of {} runs{}\n", journal.rows().size(), sweep.size(),
                       output == "-" ? "" : "; the same command goes on from there");
            if (output != "-") {
                return Status::Interrupted;
            }
        }
        OutputFile table(output);
        table.write(sweep.header() + '\n');
        for (const auto& [index, row] : journal.rows()) {
            table.write(row + '\n');
        }
        table.commit();
        if (!cut && !indices.empty()) {
            writeIndices(sweep, journal);
        }
        journal.discard();
        if (cut) {
            return Status::Interrupted;
        }
        return allRan ? Status::Done : Status::BadInput;
    }

    bool addList() {
        language::Diagnostics diagnostics;
        if (const auto file = list.empty() ? nullptr : language::SourceLoader({}).openOrReport(list, diagnostics)) {
            plan.axes.push_back(analysis::readSweepList(*file, diagnostics));
        }
        std::ranges::for_each(diagnostics.sorted(), printDiagnostic);
        return !diagnostics.hasErrors();
    }

    void addQuanta(recording::RunSource& source) {
        if (quanta == "auto") {
            const StopCheck stopCheck = StopCheck::when(interrupted);
            const analysis::QuantumLadder ladder(source, plan.comparison.value().selection,
                                                 [] { return !interrupted(); });
            plan.axes.push_back(ladder.runs);
            source.flags = simulation::RunFlags().stepByDelays().with(source.flags).set(setting::stop, ladder.stop);
        } else if (!quanta.empty()) {
            analysis::StudyPlan::Entry{"quanta", quanta}.take(
                [axis = &plan.axes.emplace_back()](const std::string& text) {
                    for (const double value : listValue(text)) {
                        axis->emplace_back().set(setting::quantum.flag, fmt::format("{}", value));
                    }
                });
        }
    }

    void checkOutputs(const analysis::Study& study) const {
        const auto guard = recording::InputGuard(study.guard()).protect(list);
        guard.check(output);
        if (!indices.empty()) {
            if (!study.runs().design().givesIndices() || study.measures().empty()) {
                throw SettingError("--indices needs --design sobol:N or morris:N, and a model with measures");
            }
            recording::InputGuard(guard).protect(output == "-" ? "" : output).check(indices);
            const OutputFile trial(indices);  // An unwritable path should fail before the runs, not after them.
        }
    }

    void writeIndices(const Sweep& sweep, const analysis::SweepJournal& journal) const {
        std::vector<double> values;
        for (const auto& [index, row] : journal.rows()) {
            std::ranges::copy(sweep.measuresIn(row), std::back_inserter(values));
        }
        const auto measureOf = [&](std::size_t run, std::size_t measure) {
            return values[run * sweep.study().measures().size() + measure];
        };
        std::vector<std::string> warnings;
        analysis::indicesOf(sweep.study(), sweep.size(), measureOf, warnings).write(indices);
        for (const std::string& warning : warnings) {
            fmt::print(stderr, "tessera: warning: {}\n", warning);
        }
    }

    /// Carries out the runs that the journal does not have yet. Returns false if a run failed.
    static bool runMissing(const Sweep& sweep, analysis::Workers& opened, analysis::SweepJournal& journal) {
        std::vector<std::size_t> missing;
        for (std::size_t index = 0; index < sweep.size(); ++index) {
            if (!journal.rows().contains(index)) {
                missing.push_back(index);
            }
        }
        ProgressBar progress;
        bool allRan = true;
        const auto flagsOf = [&](std::size_t place) { return sweep.flagsAt(missing[place]); };
        const auto take = [&](std::size_t place, const analysis::Outcome& run) {
            const simulation::RunFlags flags = flagsOf(place);
            journal.add(missing[place], sweep.row(flags, run));
            allRan = allRan && !run.failed;
            if (!run.remark.empty()) {
                progress.clear();
                fmt::print(stderr, "{}{} (in the run '{}')\n", run.failed ? "" : "tessera: warning: ", run.remark,
                           flags.text());
            }
            if (progress.due()) {
                progress.show(static_cast<double>(journal.rows().size()) / static_cast<double>(sweep.size()),
                              fmt::format("{} of {} runs", journal.rows().size(), sweep.size()));
            }
        };
        opened.run(missing.size(), flagsOf, take, [] { return !interrupted(); });
        return allRan;
    }
};

}  // namespace

Command sweepCommand(Peers* peers) {
    const auto sweep = std::make_shared<SweepRun>();
    sweep->workers.peers = peers;
    std::vector<OptionGroup> groups = sweep->model.describeRun();
    groups.insert(groups.begin() + 1,
                  {sweep->describe(), comparisonOptions(sweep->plan.comparison.value(), sweep->workers.threads),
                   sweep->workers.describeHost()});
    return {"sweep", "Run many quanta, parameters and seeds, and tabulate their measures, errors and cost", groups,
            [sweep] { return sweep->execute(); }};
}

}  // namespace tessera::cli
