#include "engine/analysis/studies/sweep.h"

#include <ranges>
#include <unordered_set>

#include <fmt/format.h>
#include <fmt/ranges.h>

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

Sweep::Sweep(Study study)
    : study_(std::move(study)),
      continuous_(std::ranges::any_of(study_.model().spaces, &model::CellSpaceModel::continuous)) {
    const RunList& runs = study_.runs();
    const recording::RunSource& source = study_.assignment().source;
    const auto plain = source.with(source.flags.ofModel().remove(simulation::setting::parameter)).load();
    for (const RunFlags& run : runs.extremes()) {
        for (const auto& [name, value] : study_.comparison().referenceFor(run).ofModel().spec().load.parameters) {
            parameters_.emplace(name, plain->parameters.at(name).value);
        }
    }
    std::unordered_set<std::size_t> listed;
    for (std::uint32_t run = 0; runs.design().kind == Design::Kind::Combinations && run < runs.size(); ++run) {
        const RunFlags flags = runs.flagsOf(runs.valuesOf(run));
        try {
            static_cast<void>(flags.spec());
        } catch (const SettingError& error) {
            throw SettingError(fmt::format("in the run '{}': {}", flags.text(), error.what()));
        }
        const std::size_t hash = std::hash<std::string>()(flags.text());
        if (const std::size_t other = study_.assignment().comparison
                                          ? std::hash<std::string>()(study_.comparison().referenceFor(flags).text())
                                          : hash;
            other != hash && listed.insert(other).second) {
            order_.push_back({run, true});
        }
        if (listed.insert(hash).second) {
            order_.push_back({run, false});
        }
    }
}

RunFlags Sweep::flagsAt(std::size_t index) const {
    const RunFlags flags = study_.runs().flagsOf(study_.runs().valuesOf(order_.empty() ? index : order_[index].run));
    return !order_.empty() && order_[index].isReference ? study_.comparison().referenceFor(flags) : flags;
}

const RunFlags& Sweep::flagsOf(std::size_t index) const {
    const std::scoped_lock lock(kept_->mutex);
    return kept_->flags.try_emplace(index, flagsAt(index)).first->second;
}

Trial Sweep::run(std::size_t index, const std::function<bool()>& cancelled, const TrialWatcher& watch) const {
    return runTrial(
        study_.assignment().source.with(flagsAt(index)), study_.comparison(),
        [&](const ErrorReading&) { return !cancelled(); }, watch);
}

std::string Sweep::header() const {
    std::vector<std::string> names{"command", "method", "quantum", "ratio", "seed"};
    std::ranges::copy(std::views::keys(parameters_), std::back_inserter(names));
    names.insert(names.end(), {"outputs", "messages", "evaluations", "absolute_error", "relative_error", "mean_error",
                               "largest_error", "seconds", "remark"});
    for (const recording::MeasureInfo& measure : study_.measures()) {
        names.push_back(std::ranges::count(names, measure.name) > 0 ? measure.name + "_at_end" : measure.name);
    }
    names.insert(names.end(), {"share_of_range", "drift_of_total"});
    std::ranges::for_each(study_.measures(), [&](const auto& measure) { names.push_back("error_of_" + measure.name); });
    return fmt::format("{}", fmt::join(names | std::views::transform(formats::csvText), ","));
}

std::string Sweep::row(const RunFlags& flags, const Outcome& outcome) const {
    const simulation::RunSpec spec = flags.spec();
    std::string text = fmt::format("{},{},{},{},{}", formats::csvText(trim("run " + flags.text())),
                                   methodName(spec.settings, continuous_), spec.settings.anyQuantum(),
                                   spec.settings.quantum.ratio, spec.settings.seed);
    for (const auto& [name, fallback] : parameters_) {
        text += fmt::format(",{}", spec.load.parameters.contains(name) ? spec.load.parameters.at(name) : fallback);
    }
    // A run that is its own reference has no error. That of any other run is unknown unless it was measured.
    const bool hasErrors =
        !outcome.failed && (!outcome.errors.empty() || study_.comparison().referenceFor(flags).text() == flags.text());
    const auto addErrors = [&](std::size_t first, std::size_t end, int digits) {
        for (std::size_t i = first; i < end; ++i) {
            text +=
                hasErrors ? fmt::format(",{:.{}g}", i < outcome.errors.size() ? outcome.errors[i] : 0, digits) : ",";
        }
    };
    text += outcome.failed ? ",,,"
                           : fmt::format(",{},{},{}", outcome.statistics.outputs, outcome.messages,
                                         outcome.statistics.evaluations);
    addErrors(Outcome::Absolute, Outcome::ShareOfRange, 10);
    text += fmt::format(",{},{}", outcome.failed ? "" : fmt::format("{:.4g}", outcome.seconds),
                        formats::csvText(outcome.remark));
    for (std::size_t i = 0; i < study_.measures().size(); ++i) {
        text += ',' + formats::csvNumber(i < outcome.measures.size() ? outcome.measures[i] : undefined);
    }
    addErrors(Outcome::ShareOfRange, Outcome::OfMeasures + study_.measures().size(), 4);
    return text;
}

std::vector<double> Sweep::measuresIn(std::string_view row) const {
    const std::vector<std::string_view> fields = formats::csvFields(row, ',');
    std::vector<double> values(study_.measures().size(), undefined);
    const std::size_t fromEnd = 2 * values.size() + Outcome::OfMeasures - Outcome::ShareOfRange;
    for (std::size_t i = 0; i < values.size() && fields.size() > fromEnd; ++i) {
        values[i] = parseNumber(fields[fields.size() - fromEnd + i]).value_or(undefined);
    }
    return values;
}

}  // namespace tessera::analysis
