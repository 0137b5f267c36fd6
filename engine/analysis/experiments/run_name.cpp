#include "engine/analysis/experiments/run_name.h"

#include <fmt/ranges.h>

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

std::string nameOfRun(const RunFlags& flags) {
    constexpr auto phrases = std::to_array<std::pair<std::string_view, std::string_view>>(
        {{setting::integrator.flag, "{}"},
         {setting::quantum.flag, "quantum {}"},
         {setting::doublingQuantum.flag, "quantum {}, hysteresis"},
         {setting::hysteresis.flag, "formal hysteresis {}"},
         {setting::strategy1.flag, "strategy 1 at {}"},
         {setting::strategy2.flag, "strategy 2 at {}"},
         {setting::lookAhead.flag, "look-ahead"},
         {setting::step.flag, "step {}"},
         {setting::keepAlive.flag, "step {}"},
         {setting::seed.flag, "seed {}"},
         {setting::parameter.flag, "{}"}});
    std::vector<std::string> parts;
    RunFlags others = flags;
    for (const auto& [name, phrase] : phrases) {
        for (const auto& [flag, value] : flags.given()) {
            if (flag->name != name) {
                continue;
            }
            std::string part = name == setting::parameter.flag ? fmt::format("{}", fmt::join(split(value, '='), " = "))
                                                               : fmt::format(fmt::runtime(phrase), value);
            const std::size_t capitals = name == setting::integrator.flag && part.find("qss") != std::string::npos
                                             ? part.size()
                                         : parts.empty() && name != setting::parameter.flag ? 1
                                                                                            : 0;
            std::transform(part.data(), part.data() + capitals, part.data(),
                           [](unsigned char letter) { return static_cast<char>(std::toupper(letter)); });
            parts.push_back(part);
        }
        others.remove(name);
    }
    if (!others.given().empty()) {
        parts.push_back(others.text());
    }
    return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace tessera::analysis
