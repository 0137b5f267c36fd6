#include "engine/rules/rule_trace.h"

#include "engine/model/expressions/lowering.h"

namespace tessera::rules {

namespace {

/// Evaluates one cell's rules on the side and notes every value, without changing the run.
class Tracer final : private LinkedPorts {
public:
    Tracer(Slot cell, const Environment& real)
        : cell_(cell),
          real_(real),
          arguments_(real.arguments),
          env_{real.space,          real.layout,    real.planes, real.tuples,    *this,   arguments_,
               real.tuplesPossible, real.tolerance, real.seed,   real.component, real.now} {
        env_.measures = real.measures;
        env_.stepSeconds = real.stepSeconds;
        env_.limitingPass = real.limitingPass;
    }

    RuleTrace run(const model::RuleList& list) && {
        trace_.list = &list;
        trace_.cell = env_.layout.cellOf(cell_);
        for (const Plane& variable : env_.planes.variables) {
            trace_.variables.push_back(keep(variable[cell_]));
        }
        for (const model::Rule& rule : list.rules) {
            follow({&rule.condition}, trace_.conditions);
            if (const ExpressionTrace& last = trace_.conditions.back(); trace_.fault || last.value() == 1) {
                trace_.fired = trace_.fault ? nullptr : &rule;
                break;
            }
        }
        if (const model::Rule* rule = trace_.fired) {
            std::vector results{&rule->delay};
            for (const auto* assignments : {&rule->variables, &rule->outputs}) {
                std::ranges::transform(*assignments, std::back_inserter(results),
                                       [](const model::Assignment& assignment) { return &assignment.value; });
            }
            follow(results, trace_.results);
        }
        return std::move(trace_);
    }

private:
    bool send(Slot /*cell*/, const std::string& /*port*/, double /*value*/) override { return true; }
    [[nodiscard]] double received(Slot cell, const std::string& port) const override {
        return real_.ports.received(cell, port);
    }

    double keep(double value) { return isTuple(value) ? trace_.tuples.add(env_.tuples.elements(value)) : value; }

    /// Evaluates expressions of one rule together, up to the first that fails.
    void follow(const std::vector<const model::Expression*>& expressions, std::vector<ExpressionTrace>& traces) {
        std::vector<model::TermId> roots;
        std::ranges::transform(expressions, std::back_inserter(roots), &model::Expression::root);
        const auto course = std::make_shared<Interpreter::EvaluationTrace>(
            interpreter_.follow(lowered(expressions[0]->formula, roots), cell_));
        std::ranges::transform(course->values, course->values.begin(), [this](double value) { return keep(value); });
        trace_.fault = course->fault;
        noteNeighbours(course->terms);
        const auto valueOf = [&](const model::Instruction& step) {
            const model::TermId copy = step.term != model::noTerm ? course->copyOf[step.term] : model::noTerm;
            return copy != model::noTerm ? course->values[copy] : undefined;
        };
        for (model::TermId first = 0; const model::Expression* expression : expressions) {
            ExpressionTrace& trace = traces.emplace_back(
                ExpressionTrace{expression, {}, {}, course, course->copyOf[expression->root], first});
            if (!trace.isWhole()) {
                return;
            }
            std::ranges::transform(expression->code, std::back_inserter(trace.values), valueOf);
            first = std::max(first, trace.root + 1);
        }
    }

    void noteNeighbours(const model::Formula& terms) {
        const std::size_t counted =
            env_.layout.graph() != nullptr ? env_.layout.neighbours(cell_) : env_.space.listedNeighbours;
        for (model::TermId id = 0; id < terms.size(); ++id) {
            const model::Term& term = terms[id];
            if (term.kind == model::Term::Kind::Read) {
                note(term.neighbour, term.layer);
            }
            for (std::uint32_t neighbour = 0; term.calls(language::Function::Counts) && neighbour < counted;
                 ++neighbour) {
                note(neighbour, term.layer);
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
