#include "engine/simulation/settings/run_settings.h"

#include <algorithm>

#include "engine/base/setting_values.h"
#include "engine/model/model.h"

namespace tessera::simulation {

std::string whyUnfit(const RunSettings& settings, const model::Model& model) {
    const QuantumSettings& quantum = settings.quantum;
    const auto continuous =
        static_cast<std::size_t>(std::ranges::count(model.spaces, true, &model::CellSpaceModel::continuous));
    if (continuous == 0 && (settings.integration.method || settings.integration.relativeQuantum > 0)) {
        return "--integrator and --relative-quantum are for derivatives, and this model has none";
    }
    if (continuous > 0 && continuous == model.spaces.size()) {
        if (quantum.method != QuantumSettings::Method::Standard || quantum.dynamic != QuantumSettings::Dynamic::Off ||
            !quantum.planes.selectsAll() || quantum.lookAhead || settings.increments.isOn()) {
            return "an integrator has its own hysteresis and finds its own crossings, so derivatives take only -q and "
                   "-c";
        }
        if (settings.integration.isEuler() && (quantum.size > 0 || quantum.keepAlive)) {
            return "Euler's methods step every cell, so -q and -c would do nothing";
        }
    }
    if (!quantum.planes.selectsAll() && std::ranges::none_of(model.spaces, [&](const model::CellSpaceModel& space) {
            return quantum.planes.selectsAnyOf(space.shape);
        })) {
        return "-i selects no cell: it needs S or N for each axis of a cell space, and planes that exist";
    }
    const bool severalStates = std::ranges::any_of(
        model.spaces, [](const model::CellSpaceModel& space) { return space.integrated.size() > 1; });
    if (settings.peers != nullptr && (settings.integration.method == Integrator::ImplicitEuler ||
                                      (settings.integration.method == Integrator::Liqss1 && severalStates))) {
        return "implicit-euler, and liqss1 on several states, read their neighbours anew within a round, so they run "
               "in one process only";
    }
    try {
        for (const Intervention& intervention : settings.interventions) {
            targetOf(intervention, model);
        }
    } catch (const SettingError& error) {
        return std::string("--intervene: ") + error.what();
    }
    return {};
}

}  // namespace tessera::simulation
