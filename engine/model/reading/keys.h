#pragma once

#include <array>
#include <span>
#include <string_view>

// The keys of each kind of section, as the manual spells them.
namespace tessera::model {

inline constexpr auto coupledKeys =
    std::to_array<std::string_view>({"plugin", "components", "in", "out", "link", "select", "cdppBugs"});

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
                                                                  "cells",
                                                                  "edges",
                                                                  "shapes",
                                                                  "initialField",
                                                                  "compared",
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
                                                                  "attribute",
                                                                  "table",
                                                                  "series",
                                                                  "let",
                                                                  "states",
                                                                  "tolerance",
                                                                  "generator",
                                                                  "front",
                                                                  "relief",
                                                                  "backdrop",
                                                                  "marks",
                                                                  "arrows",
                                                                  "palette",
                                                                  "inner",
                                                                  "dialect",
                                                                  "arithmetic",
                                                                  "in",
                                                                  "out",
                                                                  "link",
                                                                  "select",
                                                                  "use",
                                                                  "every",
                                                                  "carries",
                                                                  "inbox",
                                                                  "region",
                                                                  "measure",
                                                                  "warning",
                                                                  "start"});

/// The further keys of a cell model that uses modules.
inline constexpr auto keysWithModules =
    std::to_array<std::string_view>({"give", "overlay", "replace", "also", "rule", "derivative", "next", "flux",
                                     "borderFlux", "capacity", "nonNegative", "move"});

/// The further keys of a module.
inline constexpr auto moduleKeys = std::to_array<std::string_view>(
    {"title", "input", "data", "vector", "ask", "place", "starter", "variant", "part", "offer", "function"});

inline constexpr auto graphKeys = std::to_array<std::string_view>(
    {"type", "in", "out", "stateVariables", "stateValues", "table", "series", "let", "state", "internal", "external"});

inline constexpr auto ruleKeys = std::to_array<std::string_view>(
    {"rule", "derivative", "let", "else", "next", "flux", "borderFlux", "capacity", "nonNegative", "move"});

inline constexpr auto measureKeys = std::to_array<std::string_view>({"measure", "stop", "warning", "output", "let"});

inline constexpr auto functionKeys = std::to_array<std::string_view>({"function"});

/// What the editor tells the user about one key.
struct KeyHelp {
    std::string_view key;
    std::string_view help;
    /// The words that the key takes, if they are few.
    std::string_view choices{};
};

/// The help for the keys above and for the keys of the built-in atomic models.
std::span<const KeyHelp> keyHelp();

/// The help for the words that keys take as values.
std::span<const KeyHelp> choiceHelp();

}  // namespace tessera::model
