#include "engine/simulation/flags/run_flags.h"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/setting_values.h"
#include "engine/base/text.h"

namespace tessera::simulation {
namespace {

using Group = RunFlag::Group;
using Text = const std::string&;

std::string parameterName(std::string_view assignment) {
    return toLower(trim(assignment.substr(0, assignment.find('='))));
}

void setParameter(RunSpec& spec, Text text) {
    const auto equals = text.find('=');
    if (equals == std::string::npos) {
        throw SettingError("expected NAME=VALUE, but found " + quote(text));
    }
    const std::string value(trim(text.substr(equals + 1)));
    const std::optional<double> duration = parseNumberOrDuration(value);
    spec.load.parameters[parameterName(text)] = duration ? *duration : numberValue(value);
}

void addSwap(RunSpec& spec, Text text) {
    const auto parts = split(text, '=');
    if (parts.size() != 2 || trim(parts[0]).empty() || trim(parts[1]).empty() ||
        text.find_first_of("\"\n") != std::string::npos) {
        throw SettingError("expected FILE=OTHER or FILE=none, but found " + quote(text));
    }
    spec.load.swaps.push_back({std::string(trim(parts[0])), std::string(trim(parts[1]))});
}

void setStep(RunSpec& spec, Text text) {
    QuantumSettings& quantum = spec.settings.quantum;
    const std::string word = toLower(text);
    quantum.automaticStep = word == "auto";
    try {
        quantum.keepAlive = word == "auto" || word == "never" ? std::nullopt : std::optional(intervalValue(text));
    } catch (const SettingError& error) {
        throw SettingError(fmt::format("{}; or give auto or never", error.what()));
    }
}

void setPlanes(RunSpec& spec, Text text) {
    const auto selection = PlaneSelection::parse(text);
    if (!selection) {
        throw SettingError("expected S or N for each axis, such as (S,S,S:0,2), but found " + quote(text));
    }
    spec.settings.quantum.planes = *selection;
}

template <QuantumSettings::Dynamic strategy>
void setDynamic(RunSpec& spec, Text text) {
    spec.settings.quantum.dynamic = strategy;
    spec.settings.quantum.ratio = nonNegativeValue(text);
    if (spec.settings.quantum.ratio >= 1) {
        throw SettingError("the ratio must be below 1, or the quantum would shrink to nothing");
    }
}

const auto table = std::to_array<RunFlag>({
    {setting::events.flag, "--events", "FILE", Group::Model, "External events (.ev)",
     [](RunSpec& spec, Text text) { spec.load.events = text; }},
    {setting::parameter.flag, "", "NAME=VALUE", Group::Model, "Set one of the model's parameters; may be repeated",
     setParameter},
    {setting::swap.flag, "", "FILE=OTHER", Group::Model,
     "Read OTHER where the model names FILE; with none, leave those entries out; may be repeated", addSwap},
    {"--dialect", "", "classic|4|cadmium", Group::Model, "Which CD++ to follow, or Cadmium, whatever the model says",
     [](RunSpec& spec, Text text) {
         spec.load.dialect = static_cast<model::Dialect>(choiceValue(text, {"classic", "4", "cadmium"}));
     }},
    {"--arithmetic", "", "cdpp|standard", Group::Model,
     "CD++'s single-precision literals and whole-ms delays, or doubles",
     [](RunSpec& spec, Text text) {
         spec.load.arithmetic = static_cast<model::Arithmetic>(choiceValue(text, {"cdpp", "standard"}));
     }},
    {setting::semantics.flag, "", "N", Group::Model,
     "Give the results of an earlier release, as its saved runs do: 1 is release 0.1, and 2 release 0.2",
     [](RunSpec& spec, Text text) {
         spec.load.semantics.number =
             static_cast<int>(integerValue(text, model::Semantics::first, model::Semantics::latest));
     }},

    {setting::stop.flag, "--until", "TIME", Group::Run,
     "Stop after this time: 00:10:00:000, or 10min (default: when nothing is pending)",
     [](RunSpec& spec, Text text) { spec.stop = timeValue(text); }},
    {setting::seed.flag, "", "N", Group::Run, "Seed of the random numbers (default: 0)",
     [](RunSpec& spec, Text text) { spec.settings.seed = integerValue(text, 0, INT64_MAX); }},
    {setting::intervention.flag, "", "TIME@TARGET=X", Group::Run,
     "Set cells, as in 10s@fire(3,4)=0, or send to a port of [top], as in 10s@rain=2; may be repeated",
     [](RunSpec& spec, Text text) { spec.settings.interventions.push_back(Intervention::parse(text)); }},
    {"-d", "--tolerance", "X", Group::Run, "Values this close are equal (default: the model's tolerance, or 1e-8)",
     [](RunSpec& spec, Text text) {
         spec.settings.tolerance = nonNegativeValue(text);
         spec.settings.toleranceGiven = true;
     }},
    {setting::checkRules.flag, "--check-rules", "", Group::Run,
     "Report rules that hold together: a warning if they agree, an error if not",
     [](RunSpec& spec, Text) { spec.settings.checkRules = true; }},
    {"--max-rounds", "", "N", Group::Run, "Rounds that one instant may take before it counts as an endless loop",
     [](RunSpec& spec, Text text) { spec.settings.mostRounds = integerValue(text, 1, UINT32_MAX); }},

    {setting::quantum.flag, "--quantum", "Q", Group::Quantization, "Emit a value only when it crosses a multiple of Q",
     [](RunSpec& spec, Text text) { spec.settings.quantum.size = nonNegativeValue(text); }},
    {setting::leap.flag, "", "", Group::Quantization,
     "With -q: cover many steps with few evaluations, each time with an error of about Q; this saves time",
     [](RunSpec& spec, Text) { spec.settings.increments.method = IncrementSettings::Method::Leap; }},
    {setting::conserve.flag, "", "", Group::Quantization,
     "With -q: emit when a cell has moved by Q, and keep every total that the rules keep; this saves outputs",
     [](RunSpec& spec, Text) { spec.settings.increments.method = IncrementSettings::Method::Conserve; }},
    {setting::doublingQuantum.flag, "", "Q", Group::Quantization, "As -q, with Q doubled while the value turns back",
     [](RunSpec& spec, Text text) {
         spec.settings.quantum.size = nonNegativeValue(text);
         spec.settings.quantum.method = QuantumSettings::Method::Hysteresis;
     }},
    {setting::hysteresis.flag, "", "WIDTH", Group::Quantization,
     "With -q: a level falls only WIDTH below the boundary at which it rose",
     [](RunSpec& spec, Text text) {
         spec.settings.quantum.width = nonNegativeValue(text);
         spec.settings.quantum.method = QuantumSettings::Method::FormalHysteresis;
     }},
    {setting::strategy1.flag, "", "RATIO", Group::Quantization,
     "Dynamic strategy 1: Q(1+RATIO) after a crossing, else Q(1-RATIO)",
     setDynamic<QuantumSettings::Dynamic::Strategy1>},
    {setting::strategy2.flag, "", "RATIO", Group::Quantization, "Dynamic strategy 2: the reverse",
     setDynamic<QuantumSettings::Dynamic::Strategy2>},
    {setting::planes.flag, "--planes", "PLANES", Group::Quantization,
     "Quantize only some planes, (S,S,S:0,2), or all but some, (S,S,N:1)", setPlanes},
    {setting::keepAlive.flag, "--keep-alive", "TIME", Group::Quantization,
     "Evaluate a cell that has nothing pending again after this time; auto takes its rule's delay", setStep},
    {setting::lookAhead.flag, "", "", Group::Quantization,
     "As -c auto, with messages only where a cell emits or is interrupted",
     [](RunSpec& spec, Text) { spec.settings.quantum.lookAhead = true; }},

    {setting::integrator.flag, "", "METHOD", Group::Integration,
     "For derivatives: qss1 (default), qss2, qss3, liqss1, liqss2, euler or implicit-euler",
     [](RunSpec& spec, Text text) {
         spec.settings.integration.method =
             static_cast<Integrator>(choiceValue(text, {integratorNames.begin(), integratorNames.end()}));
     }},
    {setting::relativeQuantum.flag, "", "R", Group::Integration,
     "The quantum is R times the value where that is more than -q",
     [](RunSpec& spec, Text text) { spec.settings.integration.relativeQuantum = nonNegativeValue(text); }},
    {setting::step.flag, "", "TIME", Group::Integration, "The time step of Euler's methods",
     [](RunSpec& spec, Text text) { spec.settings.integration.step = intervalValue(text); }},
});

const RunFlag& findFlag(std::string_view name) {
    // Letter case tells short flags apart, but not long ones.
    const std::string key = name.starts_with("--") ? toLower(name) : std::string(name);
    const auto* found = std::ranges::find_if(
        table, [&](const RunFlag& flag) { return flag.name == key || (flag.alias == key && !key.empty()); });
    if (found == table.end()) {
        throw SettingError(quote(name) + " is not a flag of a run");
    }
    return *found;
}

void refuseIf(bool senseless, const char* reason) {
    if (senseless) {
        throw SettingError(reason);
    }
}

}  // namespace

std::span<const RunFlag> runFlagTable() {
    return table;
}

RunFlags RunFlags::parse(std::string_view text) {
    RunFlags flags;
    const auto words = splitWords(text);
    for (std::size_t i = 0; i < words.size(); ++i) {
        const bool isLong = words[i].starts_with("--");
        const std::string_view name =
            words[i].starts_with('-') ? words[i].substr(0, isLong ? words[i].find('=') : 2) : words[i];
        const RunFlag& flag = findFlag(name);
        std::string_view value = words[i].substr(std::min(words[i].size(), name.size() + (isLong ? 1 : 0)));
        if (value.empty() && !flag.value.empty() && i + 1 < words.size()) {
            value = words[++i];
        }
        if (const std::size_t length = flag.name == setting::swap.flag && value.starts_with('"')
                                           ? quotedLength(text.substr(value.data() - text.data()))
                                           : 0;
            length > 0) {
            value = {value.data() + 1, length - 2};
            while (i + 1 < words.size() && words[i + 1].data() <= value.data() + value.size()) {
                ++i;
            }
        }
        if (value.empty() != flag.value.empty()) {
            throw SettingError(fmt::format("{} {}", name, value.empty() ? "needs a value" : "takes no value"));
        }
        try {
            flags.set(name, std::string(value));
        } catch (const SettingError& error) {
            throw SettingError(fmt::format("{}: {}", name, error.what()));
        }
    }
    return flags;
}

RunFlags& RunFlags::set(std::string_view name, const std::string& value) {
    const RunFlag& flag = findFlag(name);
    RunSpec trial;
    flag.apply(trial, value);
    const bool intervenes = flag.name == setting::intervention.flag;
    if (!intervenes || !interventions_.insert(value).second) {
        std::erase_if(given_, [&](const Given& given) {
            return given.flag == &flag && (!intervenes || given.value == value) &&
                   (!(given.is(setting::parameter) || given.is(setting::swap)) ||
                    parameterName(given.value) == parameterName(value));
        });
    }
    given_.push_back({&flag, value});
    return *this;
}

RunFlags& RunFlags::remove(std::string_view name) {
    std::erase_if(given_, [&](const Given& given) { return given.flag->name == name; });
    if (name == setting::intervention.flag) {
        interventions_.clear();
    }
    return *this;
}

RunFlags RunFlags::with(const RunFlags& other) const {
    RunFlags combined = *this;
    if (other.hasQuantum()) {
        combined.remove(setting::quantum, setting::doublingQuantum);
    }
    if (other.has(setting::leap, setting::conserve)) {
        combined.remove(setting::leap, setting::conserve);
    }
    if (other.has(setting::strategy1, setting::strategy2)) {
        combined.remove(setting::strategy1, setting::strategy2);
    }
    for (const Given& given : other.given_) {
        combined.set(given.flag->name, given.value);
    }
    return combined;
}

RunFlags RunFlags::only(std::string_view name) const {
    RunFlags chosen;
    for (const Given& given : given_) {
        if (given.flag->name == name) {
            chosen.set(name, given.value);
        }
    }
    return chosen;
}

RunFlags RunFlags::ofModel() const {
    RunFlags chosen;
    std::ranges::copy_if(given_, std::back_inserter(chosen.given_),
                         [](const Given& given) { return given.flag->group == Group::Model; });
    return chosen;
}

bool RunFlags::has(std::string_view name) const {
    return std::ranges::any_of(given_, [&](const Given& given) { return given.flag->name == name; });
}

std::string RunFlags::text() const {
    std::vector<std::string> words;
    for (const auto& [flag, value] : given_) {
        const bool isLong = flag->name.starts_with("--");
        words.push_back(flag->name == setting::swap.flag && std::ranges::any_of(value, isSpace)
                            ? fmt::format("{} \"{}\"", flag->name, value)
                            : fmt::format("{}{}{}", flag->name, isLong && !value.empty() ? " " : "", value));
    }
    return fmt::format("{}", fmt::join(words, " "));
}

void RunFlags::transfer(StateArchive& archive) {
    for (std::size_t i = 0, count = archive.count(given_.size()); i < count; ++i) {
        std::string name(archive.loading() ? "" : given_[i].flag->name);
        std::string value = archive.loading() ? "" : given_[i].value;
        archive.text(name);
        archive.text(value);
        if (archive.loading()) {
            set(name, value);
        }
    }
}

RunSpec RunFlags::spec() const {
    RunSpec spec;
    for (const Given& given : given_) {
        given.flag->apply(spec, given.value);
    }
    const bool quantum = hasQuantum();
    const bool dynamic = has(setting::strategy1, setting::strategy2);
    const bool euler = spec.settings.integration.isEuler();
    refuseIf(has(setting::quantum) && has(setting::doublingQuantum),
             "-q and -Q each set the quantum; give one of them");
    if (IncrementSettings& increments = spec.settings.increments; increments.isOn()) {
        refuseIf(has(setting::leap) && has(setting::conserve),
                 "--leap and --conserve are two methods; give one of them");
        refuseIf(!has(setting::quantum), "--leap and --conserve need a quantum, -q");
        refuseIf(
            dynamic || has(setting::hysteresis, setting::planes, setting::lookAhead) || spec.settings.quantum.keepAlive,
            "--leap and --conserve find their own steps, and take no --hysteresis, -y, -Y, -i, -c TIME or "
            "--look-ahead");
        increments.quantum = std::exchange(spec.settings.quantum.size, 0);
        increments.method = increments.quantum > 0 ? increments.method : IncrementSettings::Method::None;
    }
    refuseIf(has(setting::strategy1) && has(setting::strategy2), "-y and -Y are opposite strategies; give one of them");
    refuseIf(dynamic && !quantum, "-y and -Y vary a quantum, so they need -q or -Q");
    refuseIf(has(setting::planes) && !quantum, "-i selects cells to quantize, so it needs -q or -Q");
    refuseIf(has(setting::lookAhead) && !quantum,
             "--look-ahead looks for the next crossing of a quantum, so it needs -q or -Q");
    refuseIf(has(setting::hysteresis) && !has(setting::quantum),
             "--hysteresis needs -q; -Q has a hysteresis of its own");
    refuseIf(has(setting::hysteresis) && dynamic, "--hysteresis needs fixed levels, which -y and -Y would move");
    refuseIf(spec.settings.quantum.keepAlive && spec.stop.isInfinite(),
             "with -c a run never ends by itself, so it needs a stop time (-t)");
    refuseIf(euler && !has(setting::step), "Euler's methods need a time step, such as --step 0.05ms");
    refuseIf(euler && spec.stop.isInfinite(), "Euler's methods never end by themselves, so they need a stop time (-t)");
    refuseIf(!euler && has(setting::step),
             "--step is for --integrator euler or implicit-euler; QSS finds its own steps");
    refuseIf(euler && has(setting::relativeQuantum), "Euler's methods have no quantum");
    return spec;
}

}  // namespace tessera::simulation
