#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "engine/base/peers.h"
#include "engine/base/value.h"
#include "engine/rules/native/engine_choice.h"
#include "engine/simulation/quantizers/quantum_settings.h"
#include "engine/simulation/settings/intervention.h"

namespace tessera::model {
struct Model;
}

namespace tessera::simulation {

enum class Integrator : std::uint8_t { Qss1, Qss2, Qss3, Liqss1, Liqss2, Euler, ImplicitEuler };
inline constexpr std::array<std::string_view, 7> integratorNames{"qss1",   "qss2",  "qss3",          "liqss1",
                                                                 "liqss2", "euler", "implicit-euler"};

/// How derivatives are integrated. The absolute quantum is that of QuantumSettings.
struct IntegrationSettings {
    /// The integrator; QSS1 if none is chosen.
    std::optional<Integrator> method;
    double relativeQuantum = 0;
    std::optional<Time> step;

    [[nodiscard]] bool isEuler() const { return method == Integrator::Euler || method == Integrator::ImplicitEuler; }
};

/// The quantizers that treat a rule as an increment of its cell, and so keep the totals that the rules keep. They take
/// the place of QuantumSettings.
struct IncrementSettings {
    enum class Method : std::uint8_t {
        None,
        /// A cell holds its increment until a neighbour emits, and emits when it has moved by the quantum.
        Conserve,
        /// Cells cover many steps with few evaluations. The quantum is the error that one leap may have.
        Leap,
    };
    Method method = Method::None;
    double quantum = 0;

    [[nodiscard]] bool isOn() const { return method != Method::None; }
    [[nodiscard]] std::string_view flag() const { return method == Method::Leap ? "--leap" : "--conserve"; }
};

/// What, besides the model, decides the course of a run.
struct RunSettings {
    std::uint64_t seed = 0;
    /// Values this close are equal, unless a cell space has its own tolerance and the run chooses none.
    double tolerance = defaultTolerance;
    QuantumSettings quantum;
    IntegrationSettings integration;
    std::vector<Intervention> interventions;
    /// Test every rule of every evaluation, and report those that hold together.
    bool checkRules = false;
    /// The most rounds that one instant may take. Without it, the limit follows the size of the model.
    std::optional<std::uint32_t> mostRounds;
    /// Add up Statistics::activity. This changes no result.
    bool measureActivity = false;
    rules::Engine engine = rules::Engine::Automatic;
    /// If set, every rank runs the model, with a slice of each cell space. Only the root's observers hear of cells.
    Peers* peers = nullptr;
    /// True if the observers of all ranks want cell outputs in the same rounds, so that they may change their minds.
    bool ranksObserveAlike = false;
    /// True if the user has given `tolerance`, even with its default value.
    bool toleranceGiven = false;
    IncrementSettings increments{};
    /// Count how often each cell is evaluated. This changes no result.
    bool countsWork = false;

    /// The run's quantum, whether it is in `increments` or in `quantum`.
    [[nodiscard]] double anyQuantum() const { return increments.isOn() ? increments.quantum : quantum.size; }
    [[nodiscard]] bool choosesTolerance() const { return toleranceGiven || tolerance != defaultTolerance; }
};

/// The reason why these settings make no sense for this model, or an empty string if they do.
std::string whyUnfit(const RunSettings& settings, const model::Model& model);

}  // namespace tessera::simulation
