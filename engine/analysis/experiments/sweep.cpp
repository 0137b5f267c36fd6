#include "engine/analysis/experiments/sweep.h"

#include <fmt/format.h>

#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/formats/csv.h"

namespace tessera::analysis {
namespace {

using simulation::QuantumSettings;
using simulation::RunFlags;

std::string methodName(const simulation::RunSettings& settings, bool continuous) {
    constexpr std::array methods{"standard", "hysteresis", "formal hysteresis"};
    const QuantumSettings& quantum = settings.quantum;
    if (continuous) {
        return std::string(simulation::integratorNames[static_cast<std::size_t>(
            settings.integration.method.value_or(simulation::Integrator::Qss1))]);
    }
    if (settings.increments.isOn()) {
        return std::string(settings.increments.flag().substr(2));
    }
    if (quantum.size == 0) {
        return "none";
    }
    return fmt::format("{}{}{}", methods[static_cast<std::size_t>(quantum.method)],
                       quantum.dynamic != QuantumSettings::Dynamic::Off
                           ? fmt::format(" + strategy {}", static_cast<int>(quantum.dynamic))
                           : "",
                       quantum.lookAhead ? " + look-ahead" : "");
}

}  // namespace

std::vector<RunFlags> readSweepList(const language::SourceFile& file, language::Diagnostics& diagnostics) {
    std::vector<RunFlags> runs;
    for (std::size_t i = 0; i < file.lineCount(); ++i) {
        const std::string_view line = trim(file.line(i).substr(0, file.line(i).find('%')));
        try {
            if (!line.empty()) {
                runs.push_back(RunFlags::parse(line));
            }
            if (!line.empty() && runs.back().has(simulation::setting::events)) {
                throw SettingError("all runs of a sweep have the same events; give -e on the command line");
            }
        } catch (const SettingError& error) {
            diagnostics.add(file.error(line, error.what()));
        }
    }
    if (runs.empty() && !diagnostics.hasErrors()) {
        diagnostics.add(
            file.error(file.line(0), "the list has no runs; write the flags of one on each line, such as -q1 -y0.5"));
    }
    return runs;
}

Sweep::Sweep(recording::RunSource base, const std::vector<Axis>& axes, const Comparison& comparison)
    : base_(std::move(base)) {
    constexpr std::size_t mostRuns = 1'000'000;
    std::vector<RunFlags> combinations{base_.flags};
    for (const Axis& axis : axes) {
        if (combinations.size() * axis.size() > mostRuns) {
            throw SettingError("a sweep may have at most a million runs");
        }
        std::vector<RunFlags> extended;
        for (const RunFlags& start : combinations) {
            std::ranges::transform(axis, std::back_inserter(extended),
                                   [&](const RunFlags& more) { return start.with(more); });
        }
        combinations = std::move(extended);
    }
    const auto naming = [](const RunFlags& run, const auto& action) {
        try {
            action();
        } catch (const SettingError& error) {
            throw SettingError(fmt::format("in the run '{}': {}", run.text(), error.what()));
        }
    };
    for (const RunFlags& run : combinations) {
        naming(run, [&] { static_cast<void>(run.spec()); });
    }
    comparison_ = comparison.resolved(base_, combinations);
    std::set<std::string> listed;
    std::set<std::string> checked;
    for (const RunFlags& combination : combinations) {
        for (const RunFlags& run : {comparison_.referenceFor(combination), combination}) {
            if (listed.insert(run.text()).second) {
                runs_.push_back(run);
            }
            // Better now than hours into the sweep. A seed cannot make a run senseless.
            if (checked.insert(RunFlags(run).remove(simulation::setting::seed).text()).second) {
                naming(run, [&] { static_cast<void>(base_.with(run).load()); });
            }
        }
    }
    const auto model = base_.with(RunFlags(runs_.front()).remove(simulation::setting::parameter)).load();
    std::ranges::transform(model->measures.named, std::back_inserter(measures_), &model::Measure::name);
    continuous_ = std::ranges::any_of(model->spaces, &model::CellSpaceModel::continuous);
    for (const RunFlags& run : runs_) {
        for (const auto& [name, value] : run.spec().load.parameters) {
            parameters_.emplace(name, model->parameters.at(name).value);
        }
    }
}

std::string Sweep::fingerprint() const {
    std::uint64_t hash = 0xCBF29CE484222325;  // FNV-1a
    const auto add = [&](std::string_view text) {
        for (const unsigned char byte : text) {
            hash = (hash ^ byte) * 0x100000001B3;
        }
        hash = ~hash;
    };
    for (const auto& [request, file] : *base_.files) {
        add(file->text());
    }
    add(header());
    for (const RunFlags& run : runs_) {
        add(run.text());
    }
    add(comparison_.selection.space + '~' + comparison_.selection.port +
        formatTime(comparison_.interval.value_or(Time())));
    for (const Box& box : comparison_.selection.cells) {
        add(formatCoordinates(box.first) + formatCoordinates(box.last));
    }
    for (const std::string& text : comparison_.selection.named) {
        const std::optional<Box> box = parseBox(text.starts_with('(') ? text : '(' + text + ')');
        add(box ? formatCoordinates(box->first) + formatCoordinates(box->last) : text);
    }
    return fmt::format("{:016x}", hash);
}

Trial Sweep::run(std::size_t index, const std::function<bool()>& cancelled, const TrialWatcher& watch) const {
    return runTrial(base_.with(runs_[index]), comparison_, [&](const ErrorReading&) { return !cancelled(); }, watch);
}

std::string Sweep::header() const {
    std::string text = "command,method,quantum,ratio,seed";
    for (const auto& [name, value] : parameters_) {
        text.append(",").append(formats::csvText(name));
    }
    text +=
        ",outputs,messages,evaluations,absolute_error,relative_error,mean_error,largest_error,seconds,remark,share_of_"
        "range,drift_of_total";
    std::ranges::for_each(measures_,
                          [&](const std::string& name) { text += ',' + formats::csvText("error_of_" + name); });
    return text;
}

std::string Sweep::row(const Trial& trial) const {
    const simulation::RunSpec spec = trial.flags.spec();
    std::string text = fmt::format("{},{},{},{},{}", formats::csvText(trim("run " + trial.flags.text())),
                                   methodName(spec.settings, continuous_), spec.settings.anyQuantum(),
                                   spec.settings.quantum.ratio, spec.settings.seed);
    for (const auto& [name, fallback] : parameters_) {
        text += fmt::format(",{}", spec.load.parameters.contains(name) ? spec.load.parameters.at(name) : fallback);
    }
    text += trial.failed ? ",,,,,,,,"
                         : fmt::format(",{},{},{},{:.10g},{:.10g},{:.10g},{:.10g},{:.4g}", trial.statistics.outputs,
                                       trial.messages, trial.statistics.evaluations, trial.error.accumulatedAbsolute,
                                       trial.error.accumulatedRelative, trial.error.meanAbsolute(), trial.error.largest,
                                       trial.seconds);
    text += ',' + formats::csvText(trial.remark);
    text += trial.failed ? ",," : fmt::format(",{:.4g},{:.4g}", trial.error.largestShare(), trial.error.drift);
    for (std::size_t i = 0; i < measures_.size(); ++i) {
        text += trial.failed
                    ? ","
                    : fmt::format(",{:.4g}", i < trial.error.measures.size() ? trial.error.measures[i].share() : 0);
    }
    return text;
}

}  // namespace tessera::analysis
