#include "engine/analysis/experiments/run_name.h"

#include <fmt/ranges.h>

#include "engine/analysis/experiments/methods.h"
#include "engine/base/text.h"

namespace tessera::analysis {

using simulation::RunFlags;
namespace setting = simulation::setting;

RunFlags flagsBeyond(const RunFlags& run, const RunFlags& base) {
    RunFlags own;
    for (const auto& given : run.given()) {
        if (std::ranges::none_of(base.given(), [&](const auto& other) {
                return other.flag == given.flag && other.value == given.value;
            })) {
            own.set(given.flag->name, given.value);
        }
    }
    return own;
}

namespace {

/// How a flag is worded, with {} for its value.
struct Phrase {
    std::string_view flag;
    std::string_view plain;
    std::string_view ofPapers;
};

constexpr auto phrases = std::to_array<Phrase>(
    {{setting::leap.flag, "leaps", "stabilized Runge–Kutta"},
     {setting::conserve.flag, "keeping totals", "QSS1 in discrete time"},
     {setting::integrator.flag, "{}", "{}"},
     {setting::quantum.flag, "quantum {}", "quantum {}"},
     {setting::doublingQuantum.flag, "quantum {}, wider on turning back", "quantum {}, hysteresis"},
     {setting::hysteresis.flag, "dead band {}", "formal hysteresis {}"},
     {setting::strategy1.flag, "wider by {} after an output", "strategy 1 at {}"},
     {setting::strategy2.flag, "narrower by {} after an output", "strategy 2 at {}"},
     {setting::lookAhead.flag, "fewer messages", "look-ahead"},
     {setting::step.flag, "step {}", "step {}"},
     {setting::keepAlive.flag, "step {}", "step {}"},
     {setting::seed.flag, "seed {}", "seed {}"},
     {setting::parameter.flag, "{}", "{}"}});

std::string nameOfIntegrator(const std::string& value, bool asInPapers) {
    const auto methods = allMethods();
    const auto found =
        std::ranges::find_if(methods, [&](const Method& method) { return toLower(method.origin) == toLower(value); });
    return found == methods.end() ? value : std::string(asInPapers ? found->origin : found->name);
}

std::string worded(const RunFlags& flags, bool asInPapers) {
    std::vector<std::string> parts;
    RunFlags others = flags;
    for (const auto& [name, plain, ofPapers] : phrases) {
        for (const auto& [flag, value] : flags.given()) {
            if (flag->name != name) {
                continue;
            }
            std::string part = name == setting::parameter.flag ? fmt::format("{}", fmt::join(split(value, '='), " = "))
                               : name == setting::integrator.flag
                                   ? nameOfIntegrator(value, asInPapers)
                                   : fmt::format(fmt::runtime(asInPapers ? ofPapers : plain), value);
            if (parts.empty() && name != setting::parameter.flag) {
                part[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(part[0])));
            }
            parts.push_back(part);
        }
        others.remove(name);
    }
    if (!others.given().empty()) {
        parts.push_back(others.text());
    }
    return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace

std::string nameOfRun(const RunFlags& flags) {
    return worded(flags, false);
}

std::string nameInPapers(const RunFlags& flags) {
    return worded(flags, true);
}

}  // namespace tessera::analysis
