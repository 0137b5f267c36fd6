#include "engine/analysis/experiments/run_name.h"

#include <fmt/ranges.h>

#include "engine/base/text.h"

namespace tessera::analysis {

using simulation::RunFlags;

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
    constexpr auto phrases =
        std::to_array<std::pair<std::string_view, std::string_view>>({{"--integrator", "{}"},
                                                                      {"-q", "quantum {}"},
                                                                      {"-Q", "quantum {}, hysteresis"},
                                                                      {"--hysteresis", "formal hysteresis {}"},
                                                                      {"-y", "strategy 1 at {}"},
                                                                      {"-Y", "strategy 2 at {}"},
                                                                      {"--look-ahead", "look-ahead"},
                                                                      {"--step", "step {}"},
                                                                      {"-c", "step {}"},
                                                                      {"--seed", "seed {}"},
                                                                      {"--set", "{}"}});
    std::vector<std::string> parts;
    RunFlags others = flags;
    for (const auto& [name, phrase] : phrases) {
        for (const auto& [flag, value] : flags.given()) {
            if (flag->name != name) {
                continue;
            }
            std::string part = name == "--set" ? fmt::format("{}", fmt::join(split(value, '='), " = "))
                                               : fmt::format(fmt::runtime(phrase), value);
            const std::size_t capitals = name == "--integrator" && part.find("qss") != std::string::npos ? part.size()
                                         : parts.empty() && name != "--set"                              ? 1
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
