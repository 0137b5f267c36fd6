#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "engine/language/edits/file_swaps.h"
#include "engine/simulation/settings/run_settings.h"

namespace tessera::simulation {

/// Names one setting of a run together with the type of its value, so that code need not spell flags or write values
/// as text. A setting of type void is a switch.
template <typename Value>
struct Setting {
    /// The flag that stands for the setting on the command line and in stored runs.
    std::string_view flag;
};

/// The value of one of the model's parameters.
struct ParameterValue {
    std::string name;
    double value = 0;
};

/// The time after which a quantized cell that has nothing pending is evaluated again.
struct KeepAlive {
    /// Without a period, each cell steps by the delay of its rule.
    std::optional<Time> period{};
};

// The settings that code sets or asks about. The table in run_flags.cpp has all flags, with their meanings.
namespace setting {

inline constexpr Setting<std::filesystem::path> events{"-e"};
inline constexpr Setting<ParameterValue> parameter{"--set"};
inline constexpr Setting<language::FileSwap> swap{"--swap"};
inline constexpr Setting<int> semantics{"--semantics"};
inline constexpr Setting<Time> stop{"-t"};
inline constexpr Setting<std::uint64_t> seed{"--seed"};
inline constexpr Setting<Intervention> intervention{"--intervene"};
inline constexpr Setting<void> checkRules{"-r"};
inline constexpr Setting<double> quantum{"-q"};
inline constexpr Setting<double> doublingQuantum{"-Q"};
inline constexpr Setting<double> hysteresis{"--hysteresis"};
inline constexpr Setting<double> strategy1{"-y"};
inline constexpr Setting<double> strategy2{"-Y"};
inline constexpr Setting<PlaneSelection> planes{"-i"};
inline constexpr Setting<KeepAlive> keepAlive{"-c"};
inline constexpr Setting<void> lookAhead{"--look-ahead"};
inline constexpr Setting<void> conserve{"--conserve"};
inline constexpr Setting<void> leap{"--leap"};
inline constexpr Setting<Integrator> integrator{"--integrator"};
inline constexpr Setting<double> relativeQuantum{"--relative-quantum"};
inline constexpr Setting<Time> step{"--step"};

}  // namespace setting

// These write a value as its flag takes it.
std::string flagText(const std::filesystem::path& path);
std::string flagText(const ParameterValue& parameter);
std::string flagText(const language::FileSwap& swap);
std::string flagText(int number);
std::string flagText(std::uint64_t number);
std::string flagText(double number);
std::string flagText(Time time);
std::string flagText(const Intervention& intervention);
std::string flagText(KeepAlive keepAlive);
std::string flagText(Integrator integrator);

}  // namespace tessera::simulation
