#include "engine/rules/rule_trace.h"

#include "engine/language/functions.h"
#include "engine/rules/interpreter.h"

namespace tessera::rules {

namespace {

using model::Instruction;

/// Evaluates one cell's rules on the side and notes every value, without changing the run.
class Tracer final : private LinkedPorts {
public:
    Tracer(Slot cell, const Environment& real)
        : cell_(cell),
          real_(real),
          arguments_(real.arguments),
          env_{real.space,          real.layout,    real.planes, real.tuples,    *this,   arguments_,
               real.tuplesPossible, real.tolerance, real.seed,   real.component, real.now} {}

    RuleTrace run(const model::RuleList& list) && {
        trace_.list = &list;
        trace_.cell = env_.layout.cellOf(cell_);
        std::vector<double> saved;
        for (const Plane& variable : env_.planes.variables) {
            trace_.variables.push_back(keep(saved.emplace_back(variable[cell_])));
        }
        try {
            const auto holds = [this](const model::Rule& rule) {
                return follow(rule.condition, trace_.conditions) == 1;
            };
            if (const auto rule = std::ranges::find_if(list.rules, holds); rule != list.rules.end()) {
                fire(*rule);
            }
        } catch (const RuleFault& fault) {
            trace_.fault = fault;
        }
        for (std::size_t i = 0; i < saved.size(); ++i) {
            env_.planes.variables[i][cell_] = saved[i];
        }
        return std::move(trace_);
    }

private:
    bool send(Slot /*cell*/, const std::string& /*port*/, double /*value*/) override { return true; }
    [[nodiscard]] double received(Slot cell, const std::string& port) const override {
        return real_.ports.received(cell, port);
    }

    double keep(double value) { return isTuple(value) ? trace_.tuples.add(env_.tuples.elements(value)) : value; }

    void fire(const model::Rule& rule) {
        trace_.fired = &rule;
        follow(rule.delay, trace_.results);
        for (const model::Assignment& assignment : rule.variables) {
            const double value = follow(assignment.value, trace_.results);
            if (assignment.target) {
                env_.planes.variables[*assignment.target][cell_] = value;
            }
        }
        for (const model::Assignment& assignment : rule.outputs) {
            follow(assignment.value, trace_.results);
        }
    }

    double follow(const model::Expression& expression, std::vector<ExpressionTrace>& traces) {
        const bool loops = env_.layout.graph() != nullptr;
        if (!loops) {
            noteNeighbours(expression.code);
        }
        std::vector<double> values;
        traces.push_back({&expression});
        const auto unrolled = std::make_shared<model::Expression>();
        const double result =
            interpreter_.evaluate(expression, {&cell_, 1}, &values, loops ? &unrolled->code : nullptr)[0];
        if (loops) {
            noteNeighbours(unrolled->code);
            traces.back() = {unrolled.get(), {}, unrolled};
        }
        std::ranges::transform(values, std::back_inserter(traces.back().values),
                               [this](double value) { return keep(value); });
        return result;
    }

    void noteNeighbours(const std::vector<Instruction>& code) {
        using Form = language::Function::Form;
        const std::size_t counted =
            env_.layout.graph() != nullptr ? env_.layout.neighbours(cell_) : env_.space.listedNeighbours;
        for (const Instruction& instruction : code) {
            if (instruction.code == Instruction::Code::Neighbour) {
                note(instruction.index, instruction.port);
            }
            const bool counts = instruction.function != nullptr && instruction.function->form >= Form::TrueCount &&
                                instruction.function->form <= Form::StateCount;
            for (std::uint32_t neighbour = 0; counts && neighbour < counted; ++neighbour) {
                note(neighbour, instruction.port);
            }
        }
    }

    void note(std::uint32_t neighbour, std::uint32_t port) {
        if (const auto [entry, added] = trace_.neighbours.try_emplace({neighbour, port}); added) {
            entry->second = keep(interpreter_.read(cell_, neighbour, port));
        }
    }

    Slot cell_;
    const Environment& real_;
    ArgumentStore arguments_;
    Environment env_;
    Interpreter interpreter_{env_};
    RuleTrace trace_;
};

}  // namespace

RuleTrace traceRules(const model::RuleList& list, Slot cell, const Environment& environment) {
    return Tracer(cell, environment).run(list);
}

}  // namespace tessera::rules
