#include <mutex>

#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"
#include "app/cli/option_values.h"
#include "app/cli/progress_bar.h"
#include "app/cli/tool_options.h"
#include "engine/analysis/experiments/quantum_ladder.h"
#include "engine/analysis/experiments/sweep.h"
#include "engine/analysis/experiments/sweep_journal.h"
#include "engine/base/packet.h"
#include "engine/base/system/parallel.h"
#include "engine/base/system/stop_check.h"
#include "engine/base/text.h"

namespace tessera::cli {
namespace {

using analysis::Sweep;
namespace setting = simulation::setting;

Sweep::Axis axisOf(std::string_view flag, const std::string& prefix, const std::string& list) {
    Sweep::Axis axis;
    for (const double value : listValue(list)) {
        axis.emplace_back().set(flag, prefix + fmt::format("{}", value));
    }
    return axis;
}

/// What a sweep keeps of a finished run: its row of the table, and how it ended.
struct Finished {
    std::string row;
    std::string remark;
    bool failed = false;

    void transfer(StateArchive& archive) {
        archive.text(row);
        archive.text(remark);
        archive.flag(failed);
    }
};

/// The options and the work of `tessera sweep`, which tabulates the cost and error of many runs of a model.
struct SweepRun {
    Peers* peers = nullptr;
    ModelOptions model;
    analysis::Comparison comparison;
    unsigned threads = 0;
    std::string list;
    std::string output = "-";
    std::vector<Sweep::Axis> variations;
    Sweep::Axis quanta;
    bool choosesQuanta = false;

    OptionGroup describe() {
        const auto vary = [this](const std::string& text) {
            const auto equals = text.find('=');
            if (equals == std::string::npos) {
                throw SettingError("expected NAME=LIST, but found " + quote(text));
            }
            variations.push_back(axisOf(setting::parameter.flag, text.substr(0, equals + 1), text.substr(equals + 1)));
        };
        return {"Sweep (a LIST is 1,2,5 or FROM:TO:STEP or FROM:TO:xFACTOR; all combinations run)",
                {{"--list", "FILE", "The flags of one run on each line, with % comments", storeIn(list)},
                 {"--quanta", "LIST", "Values of -q, or auto for some from unnoticeable to visibly wrong",
                  [this](const std::string& text) {
                      choosesQuanta = text == "auto";
                      quanta = choosesQuanta ? Sweep::Axis() : axisOf(setting::quantum.flag, "", text);
                  }},
                 {"--seeds", "LIST", "Values of --seed",
                  [this](const std::string& text) { variations.push_back(axisOf(setting::seed.flag, "", text)); }},
                 {"--vary", "NAME=LIST", "Values of a parameter; may be repeated", vary, true},
                 {"-o,--output", "FILE", "Write the CSV here; the same command then picks up after an interruption",
                  storeIn(output)}}};
    }

    Status execute() {
        auto loaded = model.loadAndReport();
        std::vector<Sweep::Axis> axes = variations;
        if (!loaded || !addList(axes)) {
            return Status::BadInput;
        }
        interrupted();  // From here on, Ctrl-C ends the command in good order.
        if (choosesQuanta) {
            const StopCheck stopCheck = StopCheck::when(interrupted);
            simulation::RunFlags& flags = loaded->source.flags;
            const analysis::QuantumLadder ladder(loaded->source, comparison.selection, [] { return !interrupted(); });
            quanta = ladder.runs;
            flags = simulation::RunFlags().stepByDelays().with(flags).set(setting::stop, ladder.stop);
        }
        if (!quanta.empty()) {
            axes.push_back(quanta);
        }
        if (axes.empty()) {
            throw SettingError("say what to sweep, with --list, --quanta, --seeds or --vary");
        }
        recording::InputGuard(*loaded->model).protect(list).check(output);
        const Sweep sweep(loaded->source, axes, comparison);
        if (peers != nullptr && !peers->isRoot()) {
            runAll(sweep, {}, {});
            return Status::Done;
        }
        analysis::SweepJournal journal(output == "-" || output.starts_with("/dev/") ? "" : output + ".progress",
                                       sweep.fingerprint());
        if (!journal.rows().empty()) {
            fmt::print(stderr, "tessera: picking up after {} of {} runs\n", journal.rows().size(), sweep.size());
        }
        const bool allRan = runMissing(sweep, journal);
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
        journal.discard();
        if (cut) {
            return Status::Interrupted;
        }
        return allRan ? Status::Done : Status::BadInput;
    }

    bool addList(std::vector<Sweep::Axis>& axes) const {
        language::Diagnostics diagnostics;
        if (const auto file = list.empty() ? nullptr : language::SourceLoader({}).openOrReport(list, diagnostics)) {
            axes.push_back(analysis::readSweepList(*file, diagnostics));
        }
        std::ranges::for_each(diagnostics.sorted(), printDiagnostic);
        return !diagnostics.hasErrors();
    }

    /// On threads, or on ranks, of which the root says what to run and takes the results.
    void runAll(const Sweep& sweep, std::vector<std::size_t> indices,
                const std::function<void(std::size_t, const Finished&)>& take) const {
        const auto finish = [&](std::size_t i) {
            const analysis::Trial trial = interrupted() ? analysis::Trial() : sweep.run(indices[i], interrupted);
            return trial.complete ? std::optional(Finished{sweep.row(trial), trial.remark, trial.failed})
                                  : std::nullopt;
        };
        if (peers == nullptr) {
            analysis::inParallel(indices.size(), threads, [&](std::size_t i) {
                if (const auto run = finish(i)) {
                    take(indices[i], *run);
                }
            });
            return;
        }
        PacketWriter list;
        list.list(indices);
        PacketReader(peers->share(list.packet).front()).list(indices);
        const auto work = [&](std::size_t i) {
            PacketWriter result;
            if (auto run = finish(i)) {
                run->transfer(result);
            }
            return result.packet;
        };
        const auto receive = [&](std::size_t i, const std::string& packet) {
            if (PacketReader reader(packet); !reader.atEnd()) {
                Finished run;
                run.transfer(reader);
                take(indices[i], run);
            }
        };
        withThreads(std::max(threads, 1U), [&] { peers->spread(indices.size(), work, receive, interrupted); });
    }

    /// False if a run failed.
    bool runMissing(const Sweep& sweep, analysis::SweepJournal& journal) const {
        std::vector<std::size_t> missing;
        for (std::size_t index = 0; index < sweep.size(); ++index) {
            if (!journal.rows().contains(index)) {
                missing.push_back(index);
            }
        }
        std::mutex mutex;
        ProgressBar progress;
        bool allRan = true;
        runAll(sweep, missing, [&](std::size_t index, const Finished& run) {
            const std::scoped_lock lock(mutex);
            journal.add(index, run.row);
            allRan = allRan && !run.failed;
            if (!run.remark.empty()) {
                progress.clear();
                fmt::print(stderr, "{}{} (in the run '{}')\n", run.failed ? "" : "tessera: warning: ", run.remark,
                           sweep.flagsOf(index).text());
            }
            if (progress.due()) {
                progress.show(static_cast<double>(journal.rows().size()) / static_cast<double>(sweep.size()),
                              fmt::format("{} of {} runs", journal.rows().size(), sweep.size()));
            }
        });
        return allRan;
    }
};

}  // namespace

Command sweepCommand(Peers* peers) {
    const auto sweep = std::make_shared<SweepRun>();
    sweep->peers = peers;
    std::vector<OptionGroup> groups = sweep->model.describeRun();
    groups.insert(groups.begin() + 1, {sweep->describe(), comparisonOptions(sweep->comparison, sweep->threads)});
    return {"sweep", "Run many quanta, parameters and seeds, and tabulate outputs, messages, errors and time", groups,
            [sweep] { return sweep->execute(); }};
}

}  // namespace tessera::cli
