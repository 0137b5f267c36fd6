#include "engine/rules/overlap.h"

#include <algorithm>
#include <utility>

namespace tessera::rules {
namespace {

/// The delay, then each port's value, then each variable's, as they would be after the rule.
std::vector<double> outcome(const model::Rule& rule, Slot cell, const Environment& env, RuleRunner& runner) {
    std::vector<double> saved;
    for (const Plane& variable : env.planes.variables) {
        saved.push_back(variable[cell]);
    }
    const Firing firing = runner.fire(rule, {&cell, 1});
    std::vector<double> result{firing.delays[0]};
    for (const Plane& port : env.planes.emitted) {
        result.push_back(port[cell]);
    }
    for (std::size_t output = 0; output < rule.outputs.size(); ++output) {
        if (const auto port = rule.outputs[output].target; port && *port < env.planes.emitted.size()) {
            result[1 + *port] = firing.values(output)[0];
        }
    }
    for (std::size_t i = 0; i < saved.size(); ++i) {
        result.push_back(std::exchange(env.planes.variables[i][cell], saved[i]));
    }
    return result;
}

}  // namespace

std::vector<Overlap> findOverlaps(const model::RuleList& list, Slot cell, const Environment& environment,
                                  RuleRunner& runner) {
    const auto same = [&](double a, double b) { return environment.tuples.equal(a, b, environment.tolerance); };
    std::vector<Overlap> overlaps;
    const model::Rule* first = nullptr;
    runner.interpreter().setSending(false);
    for (const model::Rule& rule : list.rules) {
        if (rule.condition.random || runner.interpreter().evaluate(rule.condition, {&cell, 1})[0] != 1) {
            continue;
        }
        if (first == nullptr) {
            first = &rule;
        } else {
            const std::vector<double> expected = outcome(*first, cell, environment, runner);
            overlaps.push_back(
                {first, &rule, std::ranges::equal(expected, outcome(rule, cell, environment, runner), same)});
        }
    }
    runner.interpreter().setSending(true);
    return overlaps;
}

}  // namespace tessera::rules
