#include "app/cli/run_outputs.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "app/cli/option_values.h"
#include "app/cli/tool_options.h"
#include "engine/analysis/measures/message_counts.h"
#include "engine/base/text.h"
#include "engine/recording/logs/output_log.h"
#include "engine/recording/saved/saved_run.h"

namespace tessera::cli {

OptionGroup RunOutputs::describe() {
    const auto orStandardOutput = [](std::string& target) {
        return [&target](const std::string& text) { target = text.empty() ? "-" : text; };
    };
    // CD++ 4 treats the name as a prefix for its many log files, so scripts pass a folder.
    const auto log = [=, this](const std::string& text) {
        orStandardOutput(log_)(text.ends_with('/') ? text + "messages.log" : text);
    };
    const auto kinds = [this](const std::string& text) {
        const std::string letters = toLower(text);
        if (letters.find_first_not_of("i*@xyds$") != std::string::npos) {
            throw SettingError("expected letters from I*@XYDS, but found " + quote(text));
        }
        kinds_ = {letters.find('x') != std::string::npos, letters.find('y') != std::string::npos};
    };
    const auto format = [this](const std::string& text) {
        constexpr int mostWidth = 100;
        constexpr int mostDecimals = 50;
        const auto dash = text.find('-');
        format_ = NumberFormat{static_cast<int>(integerValue(text.substr(0, dash), 0, mostWidth)),
                               dash == std::string::npos
                                   ? NumberFormat{}.decimals
                                   : static_cast<int>(integerValue(text.substr(dash + 1), 0, mostDecimals))};
    };
    return {"Output",
            {{"-l,--log", "[FILE]",
              "Write the message log: to standard output if no file is named, and as messages.log for FOLDER/", log},
             {"-L", "KINDS", "Which messages to log: X for inputs, Y for outputs (default: both)", kinds},
             {"-o,--output", "[FILE]", "Write the outputs of [top]", orStandardOutput(output_)},
             {"-w", "WIDTH-DECIMALS", "Format of numbers (default: 12-5)", format},
             {"--stats", "FILE", "Write counts, measures and the wall time as JSON; - is standard output",
              storeIn(statistics_)}}};
}

OutputFile& RunOutputs::file(const std::string& name) {
    return files_.try_emplace(name, name).first->second;
}

void RunOutputs::shareFiles() {
    const auto outputs = std::to_array<std::pair<const char*, std::string*>>(
        {{"-l", &log_}, {"-o", &output_}, {"--stats", &statistics_}});
    for (const auto* later = outputs.begin(); later != outputs.end(); ++later) {
        std::string& name = *later->second;
        const auto* earlier =
            std::find_if(outputs.begin(), later, [&](const auto& output) { return isSameFile(*output.second, name); });
        if (earlier != later && name != "-" && !name.starts_with("/dev/")) {
            name = *earlier->second;
            printDiagnostic(
                language::warningAbout(name, fmt::format("{} and {} both name this file, so it holds the lines of both",
                                                         earlier->first, later->first)));
        }
    }
}

std::vector<simulation::Observer*> RunOutputs::open(const model::Model& model, bool resumed) {
    shareFiles();
    if (!log_.empty()) {
        observers_.push_back(std::make_unique<recording::MessageLog>(model, file(log_), kinds_,
                                                                     format_.value_or(NumberFormat{}), resumed));
    }
    if (!output_.empty()) {
        observers_.push_back(std::make_unique<recording::OutputLog>(model, file(output_), format_));
    }
    if (!statistics_.empty()) {
        file(statistics_);  // Opened now, so that an unwritable path fails before the run and not after it.
    }
    std::vector<simulation::Observer*> observers;
    for (const auto& observer : observers_) {
        observers.push_back(observer.get());
    }
    return observers;
}

void RunOutputs::publish() {
    for (const std::string* name : {&log_, &output_}) {
        if (!name->empty()) {
            file(*name).publish();
        }
    }
}

void RunOutputs::finish(const simulation::Simulation& simulation, Time stop, double seconds, const RealTime* realTime) {
    if (!statistics_.empty()) {
        const simulation::Statistics& counts = simulation.statistics();
        nlohmann::ordered_json json{
            {"cells", simulation.model().cellCount()},
            {"outputs", counts.outputs},
            {"evaluations", counts.evaluations},
            {"rounds", counts.rounds},
            {"messages", analysis::messagesOf(simulation).total()},
            {"look_ahead_evaluations", counts.lookAheadEvaluations},
            // The activity is rounded, since its last digits depend on the order of summation.
            {"activity", parseNumber(fmt::format("{:.9g}", counts.activity)).value_or(counts.activity)},
            {"time", formatTime(simulation.now())},
            {"seconds", seconds}};
        const std::vector<std::string> reasons = simulation.whyInterpreted();
        json["engine"] = reasons.size() == simulation.model().spaces.size() ? "interpreter"
                         : reasons.empty()                                  ? "native"
                                                                            : "both";
        if (json["engine"] != "native") {
            json["why_interpreted"] =
                reasons.empty() ? "the model has no cells" : fmt::format("{}", fmt::join(reasons, "; "));
        }
        const std::vector<double> values = simulation.measures(recording::SavedRun::endOf(simulation, stop));
        for (std::size_t i = 0; const model::Measure& measure : simulation.model().measures.named) {
            json["measures"][measure.name] = values[i++];
        }
        if (const model::Quantity* condition = simulation.stopCondition()) {
            json["stopped_by"] = simulation.model().text->text(condition->span);
        }
        if (realTime != nullptr) {
            json["missed_deadlines"] = realTime->missed;
            json["worst_lateness"] = realTime->worstLateness;
        }
        file(statistics_).write(json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n');
    }
    for (auto& [name, written] : files_) {
        written.close();
    }
    for (auto& [name, written] : files_) {
        written.commit();
    }
}

}  // namespace tessera::cli
