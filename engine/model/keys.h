#pragma once

#include <array>
#include <string_view>

// The keys of each kind of section, as the manual spells them.
namespace tessera::model {

inline constexpr auto coupledKeys =
    std::to_array<std::string_view>({"plugin", "components", "in", "out", "link", "select"});

inline constexpr auto cellKeys = std::to_array<std::string_view>({"type",
                                                                  "dim",
                                                                  "width",
                                                                  "height",
                                                                  "delay",
                                                                  "defaultDelayTime",
                                                                  "border",
                                                                  "neighbors",
                                                                  "initialValue",
                                                                  "lattice",
                                                                  "initialRaster",
                                                                  "zoneRaster",
                                                                  "initialRange",
                                                                  "initialPortValue",
                                                                  "quantum",
                                                                  "initialRow",
                                                                  "initialRowValue",
                                                                  "initialCellsValue",
                                                                  "initialMapValue",
                                                                  "localTransition",
                                                                  "zone",
                                                                  "stateVariables",
                                                                  "stateValues",
                                                                  "initialVariablesValue",
                                                                  "neighborPorts",
                                                                  "portInTransition",
                                                                  "dialect",
                                                                  "arithmetic",
                                                                  "in",
                                                                  "out",
                                                                  "link",
                                                                  "select"});

inline constexpr auto graphKeys = std::to_array<std::string_view>(
    {"type", "in", "out", "stateVariables", "stateValues", "state", "internal", "external"});

inline constexpr auto ruleKeys = std::to_array<std::string_view>({"rule", "derivative", "else"});

}  // namespace tessera::model
