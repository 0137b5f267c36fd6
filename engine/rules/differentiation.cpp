#include "engine/rules/differentiation.h"

#include <functional>
#include <map>
#include <set>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/value_text.h"
#include "engine/language/derivatives.h"
#include "engine/model/expressions/lowering.h"

namespace tessera::rules {
namespace {

using language::Operator;
using model::Term;
using Form = language::Function::Form;

/// A copy of an expression without its names, to which the terms of derivatives are added.
class Differentiator {
public:
    using Id = model::TermId;
    using Kind = Term::Kind;
    /// Gives the derivative of a Read, a Variable or the time.
    using OfLeaf = std::function<Id(const Term&)>;

    Differentiator(const model::Expression& expression, const Environment& environment)
        : numerics_(environment.numerics()), span_(expression.span()) {
        const model::Formula& source = *expression.formula;
        std::map<Id, Id> copies;
        for (const Id id : expression.terms()) {
            const std::vector<Id> operands = mapped(source.operandsOf(id), copies);
            // The expression itself is evaluated first, and reports any fault.
            root_ = copies[id] = source[id].isAlias()             ? operands.back()
                                 : source[id].kind == Kind::Fault ? number(undefined)
                                                                  : add(source[id], operands);
        }
    }

    Id add(Term term, const std::vector<Id>& operands = {}) {
        term.facts = 0;
        return terms_.add(term, operands);
    }
    Id number(double value) { return add({.number = value, .span = span_}); }

    /// Replaces the expression by its derivative.
    void differentiate(const OfLeaf& ofLeaf) {
        const Id zero = number(0);
        std::vector<Id> rates(zero, zero);
        for (const Id id : movingTerms()) {
            const Term term = terms_[id];
            const std::vector<Id> ofOperands = mapped(terms_.operandsOf(id), rates);
            if (term.kind == Kind::Read || term.kind == Kind::Variable || term.calls(Form::Time)) {
                rates[id] = ofLeaf(term);
            } else if (term.kind == Kind::Carried) {
                rates[id] = add(term, ofOperands);
            } else if (term.kind == Kind::Fold) {
                rates[id] = rateOfLoop(id, rates);
            } else if (!std::ranges::all_of(ofOperands, [this](Id rate) { return is(rate, 0); })) {
                rates[id] = rateOf(id, term, ofOperands);
            }
        }
        root_ = rates[root_];
    }

    [[nodiscard]] model::Expression expression() && {
        return model::folded({.formula = std::make_shared<model::Formula>(std::move(terms_)), .root = root_},
                             numerics_);
    }

private:
    template <typename Map>
    static std::vector<Id> mapped(std::span<const Id> ids, Map& map) {
        std::vector<Id> result;
        std::ranges::transform(ids, std::back_inserter(result), [&](Id id) { return map[id]; });
        return result;
    }

    /// The derivative of a loop over edges. That of a minimum or a maximum is the derivative of the term that wins.
    Id rateOfLoop(Id id, const std::vector<Id>& rates) {
        const Id soFar = rates[terms_.operandsOf(id)[0]];
        const Id step = terms_.operandsOf(id)[1];
        Id rate = rates[step];
        if (!terms_[id].implied && !is(rate, 0)) {
            throw RuleFault{terms_[id].span,
                            "this integrator needs the derivative of a fold, which it cannot take in a graph; use "
                            "qss1, qss2 or liqss1"};
        }
        if (const language::Function* extreme = terms_[step].function; extreme != nullptr && extreme->isExtreme()) {
            const Id share = terms_.operandsOf(step)[1];
            const Id loses =
                extreme->name == "min" ? apply(Operator::Less, id, share) : apply(Operator::Less, share, id);
            rate = is(rates[share], 0) && is(terms_.operandsOf(soFar)[0], 0)
                       ? soFar
                       : add({.kind = Kind::Call, .function = language::findFunction("if"), .span = span_},
                             {loses, soFar, rates[share]});
        }
        return rate == soFar ? terms_.operandsOf(soFar)[0] : is(rate, 0) ? rate : add(terms_[id], {soFar, rate});
    }

    /// The terms whose derivatives are needed for the root's, in order. The conditions of choices are left out.
    [[nodiscard]] std::set<Id> movingTerms() const {
        std::set found{root_};
        for (std::vector waiting{root_}; !waiting.empty();) {
            const Id id = waiting.back();
            waiting.pop_back();
            for (const Id operand :
                 terms_.operandsOf(id).subspan(terms_[id].calls(language::Function::Chooses) ? 1 : 0)) {
                if (found.insert(operand).second) {
                    waiting.push_back(operand);
                }
            }
        }
        return found;
    }

    [[nodiscard]] std::optional<double> constant(Id id) const { return terms_[id].literal(); }
    [[nodiscard]] bool is(Id id, double value) const { return constant(id) == value; }

    Id apply(Operator operation, Id a, Id b) {
        const bool sum = operation == Operator::Add || operation == Operator::Subtract;
        const bool product = operation == Operator::Multiply || operation == Operator::Divide;
        if (const auto x = constant(a), y = constant(b); sum && x && y) {
            return number(operation == Operator::Add ? *x + *y : *x - *y);
        }
        if ((sum && is(b, 0)) || (product && (is(a, 0) || is(b, 1)))) {
            return a;
        }
        if ((operation == Operator::Add && is(a, 0)) || (operation == Operator::Multiply && (is(b, 0) || is(a, 1)))) {
            return b;
        }
        return add({.kind = Kind::Operation, .operation = operation, .span = span_}, {a, b});
    }
    Id times(Id a, Id b) { return apply(Operator::Multiply, a, b); }

    Id rateOf(Id id, const Term& term, std::vector<Id> rates) {
        const Id a = terms_.operandsOf(id).front();
        const Id b = terms_.operandsOf(id).back();
        if (term.kind == Kind::Operation) {
            switch (term.operation) {
                case Operator::Negate: return add(term, rates);
                case Operator::Add:
                case Operator::Subtract: return apply(term.operation, rates[0], rates[1]);
                case Operator::Multiply: {
                    const Id first = times(rates[0], b);
                    return apply(Operator::Add, first, times(a, rates[1]));
                }
                case Operator::Divide:
                    return apply(Operator::Divide, apply(Operator::Subtract, rates[0], times(id, rates[1])), b);
                default: return number(0);
            }
        }
        if (term.calls(language::Function::Chooses)) {
            rates[0] = a;
            return add(term, rates);
        }
        if (!term.calls(Form::Pure) && !term.calls(Form::Native)) {
            return number(0);
        }
        const auto partials =
            term.calls(Form::Pure) ? language::partialDerivatives(*term.function, numerics_.cdpp) : std::nullopt;
        if (!partials) {
            throw RuleFault{term.span, fmt::format("this integrator needs the derivative of {}, which a plugin "
                                                   "does not give; use qss1, qss2 or liqss1",
                                                   term.function->name)};
        }
        Id total = number(0);
        for (std::size_t i = 0; i < rates.size(); ++i) {
            if (!is(rates[i], 0)) {
                total = apply(Operator::Add, total,
                              times(build((*partials)[i], {{"x", a}, {"y", b}, {"f", id}}), rates[i]));
            }
        }
        return total;
    }

    Id build(std::string_view postfix, const std::map<std::string_view, Id>& names) {
        std::vector<Id> stack;
        const auto pop = [&](std::size_t count) {
            std::vector<Id> last(stack.end() - static_cast<std::ptrdiff_t>(count), stack.end());
            stack.resize(stack.size() - count);
            return last;
        };
        for (const std::string_view word : splitWords(postfix)) {
            if (names.contains(word)) {
                stack.push_back(names.at(word));
            } else if (const language::Operation* infix = language::findInfix(word)) {
                const std::vector<Id> operands = pop(2);
                stack.push_back(apply(infix->id, operands[0], operands[1]));
            } else if (const language::Function* function = language::findFunction(toLower(word))) {
                const std::vector<Id> operands = pop(1 + std::ranges::count(function->parameters, ','));
                stack.push_back(word.starts_with("pow") && is(operands[1], 1)
                                    ? operands[0]
                                    : add({.kind = Kind::Call, .function = function, .span = span_}, operands));
            } else {
                stack.push_back(number(parseNumber(word).value_or(undefined)));
            }
        }
        return stack.back();
    }

    language::Numerics numerics_;
    language::Span span_;
    model::Formula terms_;
    Id root_ = 0;
};

}  // namespace

model::Expression derivativeInTime(const model::Expression& expression, int order, const Environment& environment) {
    Differentiator terms(expression, environment);
    for (int done = 0; done < order; ++done) {
        terms.differentiate([&](Term leaf) {
            const std::size_t ports = environment.space.ports.size();
            if (leaf.kind == Term::Kind::Call) {
                return terms.number(1000);
            }
            const bool isState =
                (leaf.kind == Term::Kind::Variable || leaf.layer < ports) &&
                std::ranges::count(environment.space.integrated,
                                   leaf.kind == Term::Kind::Variable ? ports + leaf.variable : leaf.layer) > 0;
            ++leaf.order;
            return isState ? terms.add(leaf) : terms.number(0);
        });
    }
    return std::move(terms).expression();
}

model::Expression derivativeByOwn(const model::Expression& expression, std::size_t target,
                                  const Environment& environment) {
    Differentiator terms(expression, environment);
    const std::size_t ports = environment.space.ports.size();
    terms.differentiate([&](const Term& leaf) {
        const bool own = leaf.kind == Term::Kind::Variable
                             ? ports + leaf.variable == target
                             : leaf.kind == Term::Kind::Read && leaf.layer == target && target < ports &&
                                   environment.layout.distances(leaf.neighbour) == CellLayout::Distances{};
        return terms.number(own ? 1 : 0);
    });
    return std::move(terms).expression();
}

}  // namespace tessera::rules
