#include "engine/simulation/flags/setting.h"

#include <fmt/format.h>

namespace tessera::simulation {

std::string flagText(const std::filesystem::path& path) {
    return path.string();
}

std::string flagText(const ParameterValue& parameter) {
    return fmt::format("{}={}", parameter.name, parameter.value);
}

std::string flagText(const language::FileSwap& swap) {
    return swap.named + '=' + swap.other;
}

std::string flagText(int number) {
    return std::to_string(number);
}

std::string flagText(std::uint64_t number) {
    return std::to_string(number);
}

std::string flagText(double number) {
    return fmt::format("{}", number);
}

std::string flagText(Time time) {
    return formatTime(time);
}

std::string flagText(const Intervention& intervention) {
    return intervention.text();
}

std::string flagText(KeepAlive keepAlive) {
    return keepAlive.period ? formatTime(*keepAlive.period) : "auto";
}

std::string flagText(Integrator integrator) {
    return std::string(integratorNames[static_cast<std::size_t>(integrator)]);
}

}  // namespace tessera::simulation
