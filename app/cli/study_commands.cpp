#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"
#include "app/cli/option_values.h"
#include "app/cli/progress_bar.h"
#include "app/cli/study_options.h"
#include "engine/analysis/findings/findings.h"
#include "engine/base/system/stop_check.h"
#include "engine/base/text.h"

// The commands that carry out a whole study: one from its file, and a fit.
namespace tessera::cli {
namespace {

using analysis::Findings;

/// Prints a table in aligned columns, with four significant digits. Empty columns are left out.
void printTable(const analysis::Table& table) {
    std::vector<std::string> lines(table.rowCount() + 1);
    for (const analysis::Table::Column& column : table.columns) {
        std::vector<std::string> texts{column.name};
        for (const double number : column.numbers) {
            texts.push_back(!column.labels.empty() || std::isnan(number)
                                ? column.text(texts.size() - 1)
                                : fmt::format("{:.6g}", withDigits(number, 4)));
        }
        const int width = characterCount(std::ranges::max(texts, {}, characterCount));
        for (std::size_t row = 0; row < lines.size() && std::ranges::count(texts, "") + 1 < std::ssize(texts); ++row) {
            lines[row] += texts[row] + std::string(width - characterCount(texts[row]) + 2, ' ');
        }
    }
    for (std::size_t row = 0; row < lines.size() && lines.size() > 1; ++row) {
        fmt::print("{}\n", trim(lines[row]));
    }
}

/// Prints the result of a fit. Only the fitted values go to standard output.
void printFit(const Findings& findings, const analysis::Score& score) {
    const std::vector<analysis::Table::Column>& columns = findings.best.columns;
    for (std::size_t row = 0; row < findings.best.rowCount(); ++row) {
        if (!std::isnan(columns[2].numbers[row])) {
            fmt::print(stderr, "tessera: the 95% interval of {} is {:.4g} to {:.4g}\n", columns[0].text(row),
                       columns[2].numbers[row], columns[3].numbers[row]);
        }
    }
    if (!std::isnan(findings.score)) {
        fmt::print(stderr, "tessera: the {} is {:.4g}, after {} runs\n", score.title(), findings.score, findings.done);
    }
    for (std::size_t row = 0; row < findings.best.rowCount(); ++row) {
        fmt::print("{}={}\n", columns[0].text(row), columns[1].text(row));
    }
}

/// The options and the work of `tessera study` and `tessera calibrate`.
struct StudyRun {
    ModelOptions model;
    analysis::StudyPlan plan;
    WorkerOptions workers;
    std::filesystem::path file;
    /// The folder for the results. If it is empty, no results are kept.
    std::filesystem::path folder;

    Status executeFile() {
        if (file.empty()) {
            throw SettingError("name the study's file");
        }
        plan = analysis::StudyPlan::read(file);
        model.path = plan.modelOf(file);
        model.flags = plan.flagsFrom({});
        folder = folder.empty() ? analysis::resultsFolderOf(file) : folder;
        try {
            return execute();
        } catch (const SettingError& error) {
            throw FileError(fmt::format("{}: {}", file.string(), error.what()));
        }
    }

    [[nodiscard]] Status execute() const {
        const auto loaded = model.loadAndReport();
        if (!loaded) {
            return Status::BadInput;
        }
        const analysis::Study study(loaded->source, plan);
        std::ranges::for_each(study.warnings(), printDiagnostic);
        interrupted();  // From here on, Ctrl-C ends the command in good order.
        const std::unique_ptr<analysis::Workers> opened = workers.open(study.assignment());
        if (!opened) {
            return Status::Done;
        }
        analysis::StudyResults results(study);
        if (!folder.empty() && !results.keepIn(folder)) {
            fmt::print(stderr,
                       "tessera: the results in {} are not of this model and study, so all runs are made anew\n",
                       folder.string());
        } else if (results.count() > 0) {
            fmt::print(stderr, "tessera: picking up after {} of {} runs\n", results.count(), results.planned());
        }
        ProgressBar progress;
        const auto show = [&] {
            if (progress.due()) {
                progress.show(static_cast<double>(results.count()) / static_cast<double>(results.planned()),
                              fmt::format("{} of {}{} runs", results.count(), study.observed() ? "at most " : "",
                                          results.planned()));
            }
        };
        const bool isComplete = results.complete(*opened, [] { return !interrupted(); }, show);
        progress.clear();
        if (!isComplete) {
            fmt::print(stderr, "tessera: interrupted after {} runs{}\n", results.count(),
                       folder.empty() ? "" : "; the same command goes on from there");
            return Status::Interrupted;
        }
        return report(Findings::of(results), study);
    }

    [[nodiscard]] Status report(const Findings& findings, const analysis::Study& study) const {
        for (const std::string& warning : findings.warnings) {
            fmt::print(stderr, "tessera: warning: {}\n", warning);
        }
        if (!folder.empty()) {
            findings.write(folder, study);
            fmt::print(stderr, "tessera: the results of {} runs are in {}\n", findings.done, folder.string());
        }
        if (const auto& observed = study.observed()) {
            printFit(findings, observed->score);
            return findings.best.rowCount() > 0 ? Status::Done : Status::BadInput;
        }
        printTable(findings.indices.rowCount() > 0 ? findings.indices : findings.summary);
        return findings.failed == 0 ? Status::Done : Status::BadInput;
    }
};

}  // namespace

Command studyCommand(Peers* peers) {
    const auto run = std::make_shared<StudyRun>();
    run->workers.peers = peers;
    const OptionGroup options{
        "Study",
        {{"STUDY", "FILE", "The .study file", storeIn(run->file)},
         {"-o,--output", "FOLDER", "Where its tables and maps go, and what it resumes from (default: NAME.results)",
          storeIn(run->folder)},
         run->model.plugins.describe(),
         threadsOption(run->workers.threads)}};
    return {"study",
            "Run a study's file: scenarios, uncertainty, sensitivity or a fit",
            {options, run->workers.describeHost()},
            [run] { return run->executeFile(); }};
}

Command calibrateCommand(Peers* peers) {
    const auto run = std::make_shared<StudyRun>();
    run->workers.peers = peers;
    OptionGroup options{"Fit", studyOptions(run->plan, "vary observed map score tries seeds measure")};
    options.options[0].value = "NAME=LOW..HIGH";
    options.options[0].help = "A parameter to fit, and its range; may be repeated";
    options.options.push_back({"-o,--output", "FOLDER",
                               "Write the runs and the fit here; the same command then picks up after an interruption",
                               storeIn(run->folder)});
    options.options.push_back(threadsOption(run->workers.threads));
    std::vector<OptionGroup> groups = run->model.describeRun();
    groups.insert(groups.begin() + 1, {options, run->workers.describeHost()});
    const auto execute = [run] {
        if (run->plan.find("observed") == nullptr || run->plan.find("vary") == nullptr) {
            throw SettingError("give --observed FILE, and --vary NAME=LOW..HIGH for each parameter to fit");
        }
        return run->execute();
    };
    return {"calibrate", "Find the parameters that best fit observed series, marks or a map", groups, execute};
}

}  // namespace tessera::cli
