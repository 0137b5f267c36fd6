#include "engine/rules/differentiation.h"

#include <bit>
#include <functional>
#include <map>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/value_text.h"
#include "engine/language/derivatives.h"

namespace tessera::rules {
namespace {

using language::Operator;
using model::Instruction;
using Code = Instruction::Code;
using Form = language::Function::Form;

/// An expression as a list of terms, each after its operands, to which the terms of derivatives are added.
class Terms {
public:
    using Id = std::uint32_t;
    /// Gives the derivative of a Neighbour, a Variable or the time.
    using OfLeaf = std::function<Id(const Instruction&)>;

    Terms(const model::Expression& expression, const Environment& environment)
        : cdpp_(environment.space.arithmetic == model::Arithmetic::Cdpp),
          inGraph_(environment.layout.graph() != nullptr),
          span_(expression.span()) {
        std::vector<Id> stack;
        std::vector<Id> registers(expression.registers);
        std::array<Id, Instruction::mostLevels + 1> loops{};
        for (const Instruction& instruction : expression.code) {
            if (instruction.code >= Code::Guard) {
                continue;
            }
            std::vector<Id> operands(stack.end() - instruction.operands, stack.end());
            stack.resize(stack.size() - operands.size());
            if (instruction.code == Code::Named && instruction.index != Instruction::noRegister) {
                registers[instruction.index] = operands.back();
            }
            if (instruction.code == Code::Repeat) {
                operands.push_back(loops[instruction.index]);
            }
            // The expression itself is evaluated first, and reports any fault.
            stack.push_back(instruction.code == Code::Named    ? operands.back()
                            : instruction.code == Code::Recall ? registers[instruction.index]
                            : instruction.code == Code::Fault  ? number(undefined)
                                                               : add(instruction, std::move(operands)));
            if (instruction.code == Code::Loop) {
                loops[instruction.index] = stack.back();
            }
        }
        root_ = stack.back();
    }

    Id add(const Instruction& instruction, std::vector<Id> operands = {}) {
        Term& term = terms_.emplace_back(Term{instruction, std::move(operands)});
        term.instruction.operands = static_cast<std::uint32_t>(term.operands.size());
        for (const Id operand : term.operands) {
            term.levels |= terms_[operand].levels;
        }
        if (instruction.code == Code::Repeat) {
            term.levels &= ~(1U << instruction.index);
        } else if (inGraph_ && instruction.index > 0 &&
                   (instruction.code == Code::Neighbour || instruction.code >= Code::Edge)) {
            term.levels |= 1U << instruction.index;
        }
        return static_cast<Id>(terms_.size() - 1);
    }
    Id number(double value) { return add({.number = value, .span = span_}); }

    /// Replaces the expression by its derivative.
    void differentiate(const OfLeaf& ofLeaf) {
        const std::vector<bool> needed = neededFor(root_, true);
        const Id zero = number(0);
        std::vector<Id> rates(needed.size(), zero);
        for (Id id = 0; id < needed.size(); ++id) {
            const Term term = terms_[id];
            const Instruction& instruction = term.instruction;
            std::vector<Id> ofOperands;
            std::ranges::transform(term.operands, std::back_inserter(ofOperands),
                                   [&](Id operand) { return rates[operand]; });
            if (instruction.code == Code::Neighbour || instruction.code == Code::Variable ||
                instruction.calls(Form::Time)) {
                rates[id] = ofLeaf(instruction);
            } else if (needed[id] && instruction.code == Code::Loop) {
                rates[id] = add(instruction, {zero});
            } else if (needed[id] && instruction.code == Code::Repeat) {
                rates[id] = rateOfLoop(id, term, rates);
            } else if (needed[id] && !std::ranges::all_of(ofOperands, [this](Id rate) { return is(rate, 0); })) {
                rates[id] = rateOf(id, term, ofOperands);
            }
        }
        root_ = rates[root_];
    }

    /// Each term is computed once, and waits in a register.
    [[nodiscard]] model::Expression expression() const {
        model::Expression result;
        write(root_, 0, std::vector<std::uint32_t>(root_ + 1, Instruction::noRegister), result);
        return result;
    }

private:
    /// An instruction, and the terms that give its operands.
    struct Term {
        Instruction instruction;
        /// A Repeat has its step and its Loop, which stands for the value so far.
        std::vector<Id> operands;
        /// A bit for each loop whose neighbour it depends on.
        std::uint32_t levels = 0;
    };

    /// Leaves `root` on top, in place of what was there. It writes the terms that depend on no loops but the `open`
    /// ones.
    void write(Id root, std::uint32_t open, std::vector<std::uint32_t> registers, model::Expression& result) const {
        std::vector<Instruction>& code = result.code;
        const auto recall = [&](Id id) {
            code.push_back({.code = Code::Recall, .index = registers[id], .span = span_});
        };
        const auto keep = [&](std::uint32_t operands, std::uint32_t index) {
            code.push_back({.code = Code::Named, .operands = operands, .index = index, .span = span_});
            return index;
        };
        const auto fresh = [&] { return static_cast<std::uint32_t>(result.registers++); };
        std::vector<bool> needed(root + 1);
        needed[root] = true;
        for (Id id = root + 1; id-- > 0;) {
            needed[id] = needed[id] && registers[id] == Instruction::noRegister;
            for (const Id operand : terms_[id].operands) {
                needed[operand] = needed[operand] || needed[id];
            }
        }
        for (Id id = 0; id <= root; ++id) {
            const auto& [instruction, operands, levels] = terms_[id];
            if (!needed[id] || (levels & ~open) != 0) {
                continue;
            }
            const bool first = code.empty();
            if (instruction.code == Code::Repeat) {
                const Term& loop = terms_[operands[1]];
                recall(loop.operands[0]);
                code.push_back(loop.instruction);
                std::vector<std::uint32_t> within = registers;
                within[operands[1]] = keep(1, fresh());
                write(operands[0], open | 1U << instruction.index, std::move(within), result);
                code.emplace_back(instruction).operands = 1;
            } else {
                std::ranges::for_each(operands, recall);
                code.push_back(instruction);
            }
            registers[id] = keep(first ? 1 : 2, fresh());
            result.depth = std::max<std::size_t>(result.depth, 2 + std::popcount(open) + operands.size());
        }
        recall(root);
        keep(2, Instruction::noRegister);
    }

    /// The rate of a least or a greatest share is that of the share that it is.
    Id rateOfLoop(Id id, const Term& repeat, const std::vector<Id>& rates) {
        const Term step = terms_[repeat.operands[0]];
        const Id soFar = rates[repeat.operands[1]];
        Id rate = rates[repeat.operands[0]];
        if (step.instruction.code == Code::Call && step.instruction.function->isExtreme()) {
            const Id share = step.operands[1];
            const Id loses = step.instruction.function->name == "min" ? apply(Operator::Less, id, share)
                                                                      : apply(Operator::Less, share, id);
            rate = is(rates[share], 0)
                       ? soFar
                       : add({.code = Code::Call, .function = language::findFunction("if"), .span = span_},
                             {loses, soFar, rates[share]});
        }
        return rate == soFar || is(rate, 0) ? number(0) : add(repeat.instruction, {rate, soFar});
    }

    /// The terms that `root` is computed from or, with `smoothly`, those whose derivatives its own has.
    [[nodiscard]] std::vector<bool> neededFor(Id root, bool smoothly) const {
        std::vector<bool> needed(root + 1);
        needed[root] = true;
        for (Id id = root + 1; id-- > 0;) {
            const auto& [instruction, operands, levels] = terms_[id];
            const bool chooses = instruction.calls(Form::If) || instruction.calls(Form::IfUndefined);
            for (std::size_t i = smoothly && chooses ? 1 : 0; needed[id] && i < operands.size(); ++i) {
                needed[operands[i]] = true;
            }
        }
        return needed;
    }

    [[nodiscard]] std::optional<double> constant(Id id) const {
        const Instruction& instruction = terms_[id].instruction;
        return instruction.code == Code::Constant ? std::optional(instruction.number) : std::nullopt;
    }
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
        return add({.code = Code::Operation, .operation = operation, .span = span_}, {a, b});
    }
    Id times(Id a, Id b) { return apply(Operator::Multiply, a, b); }

    Id rateOf(Id id, const Term& term, std::vector<Id> rates) {
        const Instruction& instruction = term.instruction;
        const Id a = term.operands.front();
        const Id b = term.operands.back();
        if (instruction.code == Code::Operation) {
            switch (instruction.operation) {
                case Operator::Negate: return add(instruction, rates);
                case Operator::Add:
                case Operator::Subtract: return apply(instruction.operation, rates[0], rates[1]);
                case Operator::Multiply: {
                    const Id first = times(rates[0], b);
                    return apply(Operator::Add, first, times(a, rates[1]));
                }
                case Operator::Divide:
                    return apply(Operator::Divide, apply(Operator::Subtract, rates[0], times(id, rates[1])), b);
                default: return number(0);
            }
        }
        if (instruction.calls(Form::If) || instruction.calls(Form::IfUndefined)) {
            rates[0] = a;
            return add(instruction, rates);
        }
        if (!instruction.calls(Form::Pure) && !instruction.calls(Form::Native)) {
            return number(0);
        }
        const auto partials =
            instruction.calls(Form::Pure) ? language::partialDerivatives(*instruction.function, cdpp_) : std::nullopt;
        if (!partials) {
            throw RuleFault{instruction.span, fmt::format("this integrator needs the derivative of {}, which a plugin "
                                                          "does not give; use qss1, qss2 or liqss1",
                                                          instruction.function->name)};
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
        static const std::map<std::string_view, Operator> operators{{"+", Operator::Add},
                                                                    {"-", Operator::Subtract},
                                                                    {"*", Operator::Multiply},
                                                                    {"/", Operator::Divide},
                                                                    {"<", Operator::Less}};
        std::vector<Id> stack;
        const auto pop = [&](std::size_t count) {
            std::vector<Id> last(stack.end() - static_cast<std::ptrdiff_t>(count), stack.end());
            stack.resize(stack.size() - count);
            return last;
        };
        for (const std::string_view word : splitWords(postfix)) {
            if (names.contains(word)) {
                stack.push_back(names.at(word));
            } else if (operators.contains(word)) {
                const std::vector<Id> operands = pop(2);
                stack.push_back(apply(operators.at(word), operands[0], operands[1]));
            } else if (const language::Function* function = language::findFunction(toLower(word))) {
                const std::vector<Id> operands = pop(1 + std::ranges::count(function->parameters, ','));
                stack.push_back(word == "power" && is(operands[1], 1)
                                    ? operands[0]
                                    : add({.code = Code::Call, .function = function, .span = span_}, operands));
            } else {
                stack.push_back(number(parseNumber(word).value_or(undefined)));
            }
        }
        return stack.back();
    }

    bool cdpp_;
    bool inGraph_;
    language::Span span_;
    std::vector<Term> terms_;
    Id root_ = 0;
};

}  // namespace

model::Expression derivativeInTime(const model::Expression& expression, int order, const Environment& environment) {
    Terms terms(expression, environment);
    for (int done = 0; done < order; ++done) {
        terms.differentiate([&](Instruction leaf) {
            const std::size_t ports = environment.space.ports.size();
            if (leaf.code == Code::Call) {
                return terms.number(1000);
            }
            const bool isState = (leaf.code == Code::Variable || leaf.port < ports) &&
                                 std::ranges::count(environment.space.integrated,
                                                    leaf.code == Code::Variable ? ports + leaf.index : leaf.port) > 0;
            ++leaf.order;
            return isState ? terms.add(leaf) : terms.number(0);
        });
    }
    return terms.expression();
}

model::Expression derivativeByOwn(const model::Expression& expression, std::size_t target,
                                  const Environment& environment) {
    Terms terms(expression, environment);
    const std::size_t ports = environment.space.ports.size();
    terms.differentiate([&](const Instruction& leaf) {
        const bool own = leaf.code == Code::Variable
                             ? ports + leaf.index == target
                             : leaf.code == Code::Neighbour && leaf.port == target && target < ports &&
                                   environment.layout.distances(leaf.index) == CellLayout::Distances{};
        return terms.number(own ? 1 : 0);
    });
    return terms.expression();
}

}  // namespace tessera::rules
