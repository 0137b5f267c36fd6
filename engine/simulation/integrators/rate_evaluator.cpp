#include "engine/simulation/integrators/rate_evaluator.h"

#include "engine/base/value_text.h"
#include "engine/rules/differentiation.h"

namespace tessera::simulation {
namespace {

void clear(std::vector<rules::Plane>& planes, rules::Cells cells) {
    for (rules::Plane& plane : planes) {
        for (const rules::Slot cell : cells) {
            plane[cell] = 0;
        }
    }
}

}  // namespace

RateEvaluator::RateEvaluator(CellGrid& grid)
    : grid_(grid), stateOf_(grid.model.ports.size() + grid.model.variables.size()) {
    for (std::size_t state = 0; state < states(); ++state) {
        stateOf_[target(state)] = state;
    }
}

rules::Plane& RateEvaluator::plane(std::size_t state) const {
    return isPort(state) ? grid_.planes.emitted[target(state)]
                         : grid_.planes.variables[target(state) - grid_.model.ports.size()];
}

std::vector<rules::Plane> RateEvaluator::makePlanes() const {
    std::vector<rules::Plane> planes(states(), rules::Plane(grid_.layout.slotCount()));
    return planes;
}

void RateEvaluator::store(std::size_t state, rules::Cells cells, std::span<const double> values) const {
    grid_.store(plane(state), cells, values);
    if (isPort(state) && !grid_.planes.own.empty()) {
        grid_.store(grid_.planes.own[target(state)], cells, values);
    }
}

void RateEvaluator::evaluate(rules::Cells cells, std::vector<rules::Plane>& rates) {
    rates_ = &rates;
    clear(rates, cells);
    for (auto* extra : extras_) {
        clear(*extra, cells);
    }
    grid_.context.statistics.evaluations += cells.size();
    if (grid_.native.listsReady(cells.size())) {
        take(grid_.native.evaluate(cells));
        if (left_.empty()) {
            return;
        }
        cells = left_;
    }
    grid_.zones.dispatch(cells, [this](const model::RuleList& list, rules::Cells batch) {
        if (grid_.context.settings.checkRules) {
            grid_.reporter.checkOverlaps(list, batch, grid_.runner);
        }
        grid_.runner.run(list, batch, *this);
    });
}

void RateEvaluator::alsoGiveLaterRates(rules::Plane& ahead, std::vector<rules::Plane>& later) {
    ahead_ = grid_.native.ahead = &ahead;
    extras_.push_back(&later);
}

void RateEvaluator::alsoGiveDerivative(int order, std::vector<rules::Plane>& derivatives) {
    extras_.push_back(&derivatives);
    rules::Environment& env = grid_.environment;
    try {
        for (const model::RuleList& list : grid_.model.ruleLists) {
            for (const model::Rule& rule : list.rules) {
                std::vector<model::Expression>& derived = env.derived[&rule];
                for (const auto& [target, value] : rule.outputs) {
                    derived.push_back(order > 0 ? rules::derivativeInTime(value, order, env)
                                                : rules::derivativeByOwn(value, target.value_or(0), env));
                }
            }
        }
    } catch (const rules::RuleFault& fault) {
        grid_.context.fail(fault.span, fault.message);
    }
}

void RateEvaluator::probe(std::size_t state, rules::Cells cells, std::span<const double> values,
                          std::vector<rules::Plane>& rates) {
    rules::Plane& own = isPort(state) ? grid_.planes.own[target(state)] : plane(state);
    std::vector<double> saved(cells.size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
        saved[i] = std::exchange(own[cells[i]], values[i]);
    }
    evaluate(cells, rates);
    for (std::size_t i = 0; i < cells.size(); ++i) {
        own[cells[i]] = saved[i];
    }
}

void RateEvaluator::fired(const rules::Firing& firing) {
    take(firing, *rates_);
    if (ahead_ != nullptr) {
        grid_.environment.ahead = ahead_;
        const rules::Firing again = grid_.runner.fire(firing.rule, firing.cells);
        grid_.environment.ahead = nullptr;
        take(again, *extras_[0]);
        return;
    }
    const std::vector<model::Assignment>& outputs = firing.rule.outputs;
    for (std::size_t index = 0; index < extras_.size() * outputs.size(); ++index) {
        const model::Assignment& assignment = outputs[index % outputs.size()];
        rules::Plane& plane = (*extras_[index / outputs.size()])[stateOf_[assignment.target.value_or(0)]];
        const double* values =
            grid_.runner.interpreter().evaluate(grid_.environment.derived[&firing.rule][index], firing.cells);
        for (std::size_t i = 0; i < firing.cells.size(); ++i) {
            plane[firing.cells[i]] = checkedExtra(values[i], assignment, firing.cells[i]);
        }
    }
}

void RateEvaluator::take(const rules::Firing& firing, std::vector<rules::Plane>& rates) const {
    for (std::size_t output = 0; output < firing.rule.outputs.size(); ++output) {
        const model::Assignment& assignment = firing.rule.outputs[output];
        rules::Plane& plane = rates[stateOf_[assignment.target.value_or(0)]];
        for (std::size_t i = 0; i < firing.cells.size(); ++i) {
            plane[firing.cells[i]] = checked(firing.values(output)[i], assignment, firing.cells[i]);
        }
    }
}

void RateEvaluator::take(const rules::NativeRules::Results& results) {
    left_.clear();
    grid_.tally(results, left_);
    for (std::size_t i = 0; i < results.cells.size(); ++i) {
        if (results.rules[i] < 0) {
            continue;
        }
        const rules::Slot cell = results.cells[i];
        const rules::Program::Rule& rule = results.program.rules[results.rules[i]];
        const double* rate = results.of(i);
        for (std::size_t output = 0; output < rule.outputs.size(); ++output) {
            const model::Assignment& assignment = rule.source->outputs[output];
            const std::size_t state = stateOf_[rule.outputs[output].first];
            (*rates_)[state][cell] = checked(*++rate, assignment, cell);
            for (std::size_t kind = 0; kind < extras_.size(); ++kind) {
                (*extras_[kind])[state][cell] = checkedExtra(rate[(kind + 1) * rule.outputs.size()], assignment, cell);
            }
        }
    }
}

double RateEvaluator::refuse(double rate, const model::Assignment& assignment, rules::Slot cell) const {
    if (std::isnan(plane(stateOf_[assignment.target.value_or(0)])[cell])) {
        return 0;  // A cell that is ? stays so.
    }
    throw rules::RuleFault{assignment.value.span(),
                           "this derivative is " + describeValue(rate, grid_.context.tuples) +
                               (std::isnan(rate) ? "" : ": the solution has run away"),
                           cell};
}

}  // namespace tessera::simulation
