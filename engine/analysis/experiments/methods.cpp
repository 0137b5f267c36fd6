#include "engine/analysis/experiments/methods.h"

#include <fmt/format.h>

#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/simulation/increments/common_step.h"

namespace tessera::analysis {

using simulation::RunFlag;
using simulation::RunFlags;

namespace {

using enum Method::Kind;

constexpr auto methods = std::to_array<Method>({
    {"Leaps", "A stabilized Runge–Kutta method, after Meyer, Balsara and Aslam. It saves time", "-q{0} --leap",
     OfIncrements},
    {"Keeping totals", "QSS1 in discrete time. It saves outputs", "-q{0} --conserve", OfIncrements},
    {"Plain quantum", "The standard quantizer of Cell-DEVS", "-q{0}", OfRules},
    {"Wider on turning back", "Quantization with hysteresis", "-Q{0}", OfRules},
    {"Dead band", "Formal hysteresis", "-q{0} --hysteresis {0}", OfRules},
    {"Wider after an output", "Dynamic quantization, strategy 1", "-q{0} -y0.5", OfRules},
    {"Narrower after an output", "Dynamic quantization, strategy 2", "-q{0} -Y0.5", OfRules},
    {"Stiff, in straight pieces", "LIQSS2", "--integrator liqss2 -q{0}", OfDerivatives},
    {"In straight pieces", "QSS2", "--integrator qss2 -q{0}", OfDerivatives},
    {"In curved pieces", "QSS3", "--integrator qss3 -q{0}", OfDerivatives},
    {"In level pieces", "QSS1", "--integrator qss1 -q{0}", OfDerivatives},
    {"Stiff, in level pieces", "LIQSS1", "--integrator liqss1 -q{0}", OfDerivatives},
});

bool choosesMethod(const RunFlag& flag) {
    return flag.group == RunFlag::Group::Quantization || flag.group == RunFlag::Group::Integration;
}

}  // namespace

RunFlags Method::at(double quantum) const {
    return RunFlags::parse(fmt::format(fmt::runtime(pattern), withDigits(quantum, 6)));
}

/// With --leap, the quantum is at most a twentieth of the range of the values.
double Method::largestFor(double range) const {
    return range / (at(1).has(simulation::setting::leap) ? 20 : 2);
}

std::span<const Method> allMethods() {
    return methods;
}

std::vector<const Method*> methodsFor(const model::Model& model, const RunFlags& flags) {
    const bool continuous = std::ranges::any_of(model.spaces, &model::CellSpaceModel::continuous);
    const RunFlags steps = flags.only(simulation::setting::keepAlive).set(simulation::setting::stop, Time());
    const bool fitsFlags = !steps.spec().settings.quantum.keepAlive &&
                           !flags.has(simulation::setting::planes, simulation::setting::lookAhead);
    const auto takesIncrements = [&](const Method& method) {
        const simulation::RunContext context(model, method.at(1).spec().settings, {});
        return fitsFlags && std::ranges::any_of(model.spaces, [&](const model::CellSpaceModel& space) {
                   return simulation::CommonStep(space, context).whyUnfit.empty();
               });
    };
    std::vector<const Method*> fitting;
    for (const Method& method : methods) {
        if (continuous == (method.kind == OfDerivatives) && (method.kind != OfIncrements || takesIncrements(method))) {
            fitting.push_back(&method);
        }
    }
    return fitting;
}

RunFlags withoutMethod(RunFlags flags) {
    for (const RunFlag& flag : simulation::runFlagTable()) {
        if (choosesMethod(flag)) {
            flags.remove(flag.name);
        }
    }
    return flags;
}

RunFlags methodOf(const RunFlags& flags) {
    RunFlags method;
    for (const auto& [flag, value] : flags.given()) {
        if (choosesMethod(*flag)) {
            method.set(flag->name, value);
        }
    }
    return method;
}

}  // namespace tessera::analysis
