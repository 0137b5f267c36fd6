#include "engine/model/expressions/expression_resolver.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/whole_numbers.h"
#include "engine/model/geometry/ground.h"
#include "engine/model/geometry/neighbourhood_reader.h"

namespace tessera::model {
namespace {

using language::Operator;
using language::SyntaxNode;
using Code = Instruction::Code;
using Form = language::Function::Form;

bool hasForm(const Instruction& instruction, Form form) {
    return instruction.code == Code::Call && instruction.function->form == form;
}

language::Fix standardArithmetic(const CellSpaceModel& space) {
    return language::Fix::adding(space.name, "arithmetic : standard", true);
}

bool shortCircuits(const Instruction& instruction) {
    return instruction.code == Code::Operation && instruction.operation >= Operator::And &&
           instruction.operation != Operator::Equivalent;
}

/// True if evaluating this can be noticed by anything but its value.
bool hasEffect(const Instruction& instruction) {
    return instruction.code == Code::Fault || instruction.code == Code::Element || hasForm(instruction, Form::Send) ||
           hasForm(instruction, Form::CellPosition) || hasForm(instruction, Form::SetArgument);
}

/// Guards the code from `begin` to `end`, where the next operand starts.
void guard(Expression& expression, std::size_t begin, std::size_t end, Operator operation, std::uint32_t below) {
    auto& code = expression.code;
    const language::Span span = code[end - 1].span;
    code.insert(code.begin() + static_cast<std::ptrdiff_t>(end), {.code = Code::EndGuard, .span = span});
    code.insert(code.begin() + static_cast<std::ptrdiff_t>(begin),
                {.code = Code::Guard, .operation = operation, .index = below, .span = span});
}

/// The value of an expression that ends in a constant, which is then all of its last operand.
std::optional<double> lastConstant(const Expression& expression) {
    const Instruction& last = expression.code.back();
    return last.code == Code::Constant ? std::optional(last.number) : std::nullopt;
}

}  // namespace

ExpressionResolver::ExpressionResolver(CellSpaceModel& space, const language::Reporter& reporter)
    : space_(space), reporter_(reporter) {
    for (const Neighbour& neighbour : space.neighbourhood) {
        neighbours_.emplace(neighbour, neighbours_.size());
    }
    for (const StateVariable& variable : space.variables) {
        variables_.push_back(variable.name);
    }
}

Rule ExpressionResolver::resolve(const language::RuleSyntax& syntax, bool inputFunction) {
    inputFunction_ = inputFunction;
    Rule rule{syntax.span, expression(syntax.condition), expression(syntax.delay), {}, {}};
    for (const language::AssignmentSyntax& variable : syntax.variables) {
        Assignment resolved = assignment(variable, false);
        if (space_.continuous && resolved.target) {
            *resolved.target += static_cast<std::uint32_t>(space_.ports.size());
        }
        (space_.continuous ? rule.outputs : rule.variables).push_back(std::move(resolved));
    }
    for (const language::AssignmentSyntax& output : syntax.outputs) {
        rule.outputs.push_back(assignment(output, true));
    }
    const double delay = lastConstant(rule.delay).value_or(1);
    if (delay > 0 && delay < 1 && space_.arithmetic == Arithmetic::Cdpp) {
        reporter_.warning(rule.delay.span(),
                          "this delay is cut to 0 ms, as in CD++; 'arithmetic : standard' keeps fractions",
                          standardArithmetic(space_));
    } else if (!(delay >= 0)) {
        reporter_.warning(rule.delay.span(), "a delay must be 0 or more; the run stops if this rule changes a cell");
    }
    return rule;
}

Expression ExpressionResolver::expression(const language::ExpressionSyntax& syntax) {
    struct Operand {
        std::size_t start;
        bool effects;
        bool stores;
    };
    Expression result;
    std::vector<Operand> stack;
    for (const SyntaxNode& node : syntax) {
        const Instruction next = instruction(node, result);
        if (space_.dialect == Dialect::Classic && shortCircuits(next) && stack.back().effects) {
            guard(result, stack.back().start, result.code.size(), next.operation, 0);
        }
        // Models store a value once by putting setArg in a branch, so only the branch that is taken does it.
        if (hasForm(next, Form::If) && std::ranges::any_of(std::span(stack).last(2), &Operand::stores)) {
            guard(result, stack.back().start, result.code.size(), Operator::NotEqual, 1);
            guard(result, stack[stack.size() - 2].start, stack.back().start, Operator::Equal, 0);
        }
        // A constant axis is checked here, so such a cellPos cannot fail later.
        Operand whole{result.code.size(),
                      hasEffect(next) && !(hasForm(next, Form::CellPosition) && lastConstant(result)),
                      hasForm(next, Form::SetArgument)};
        for (std::uint32_t i = 0; i < next.operands; ++i) {
            whole = {stack.back().start, whole.effects || stack.back().effects, whole.stores || stack.back().stores};
            stack.pop_back();
        }
        stack.push_back(whole);
        result.code.push_back(next);
        result.depth = std::max(result.depth, stack.size());
        result.random = result.random || hasForm(next, Form::Random);
    }
    return result;
}

Assignment ExpressionResolver::assignment(const language::AssignmentSyntax& syntax, bool toPort) {
    Assignment result{find(syntax.target, toPort), expression(syntax.value)};
    if (!result.target && !syntax.target.empty()) {
        result.value.code.push_back(undeclared(syntax.span, 1, syntax.target, toPort));
    }
    return result;
}

Instruction ExpressionResolver::instruction(const SyntaxNode& node, const Expression& before) {
    Instruction result{.operands = node.operands, .number = node.number, .span = node.span};
    const bool cdpp = space_.arithmetic == Arithmetic::Cdpp;
    switch (node.kind) {
        case SyntaxNode::Kind::Literal: result.number = cdpp ? singlePrecision(node.number) : node.number; break;
        case SyntaxNode::Kind::Constant:
            if (!cdpp && node.number == std::numeric_limits<double>::max()) {
                result.number = std::numeric_limits<double>::infinity();
            }
            break;
        case SyntaxNode::Kind::Cell:
        case SyntaxNode::Kind::NumberedCell: return neighbour(node);
        case SyntaxNode::Kind::Variable:
            if (const auto variable = find(node.name, false)) {
                return {.code = Code::Variable, .index = *variable, .span = node.span};
            }
            return undeclared(node.span, 0, node.name, false);
        case SyntaxNode::Kind::Operation:
            result.code = Code::Operation;
            result.operation = node.operation;
            break;
        case SyntaxNode::Kind::Call: return call(node, before);
        case SyntaxNode::Kind::Tuple: result.code = Code::Tuple; break;
        case SyntaxNode::Kind::Element:
            result.code = Code::Element;
            result.index = static_cast<std::uint32_t>(node.number);
            break;
    }
    return result;
}

Instruction ExpressionResolver::neighbour(const SyntaxNode& node) {
    const bool numbered = node.kind == SyntaxNode::Kind::NumberedCell;
    const Coordinates layers = node.offset.steps.empty() ? Coordinates(space_.shape.axes() - 2, 0) : node.offset.steps;
    const auto wanted = numbered ? numberedNeighbour(space_, static_cast<int>(node.number), layers)
                                 : Neighbour{node.offset, node.offset};
    const auto offset = wanted ? neighbours_.find(*wanted) : neighbours_.end();
    if (offset == neighbours_.end() && numbered) {
        return fault(node.span, 0,
                     fmt::format("{} is not among the neighbors of [{}]; a {} cell has [0] to [{}]",
                                 reporter_.text().text(node.span), space_.name, space_.lattice.name(),
                                 space_.lattice.edgeSteps(0).size()));
    }
    if (offset == neighbours_.end()) {
        const std::string text = formatCoordinates(node.offset.steps);
        if (node.offset.steps.size() != space_.shape.axes()) {
            return fault(node.span, 0,
                         fmt::format("{} needs {} coordinates, as [{}] has", text, space_.shape.axes(), space_.name));
        }
        return fault(node.span, 0, fmt::format("{} is not among the neighbors of [{}]", text, space_.name),
                     language::Fix::adding(space_.name, "neighbors : " + text));
    }
    const auto port = portRead(node.name);
    if (!port) {
        return undeclared(node.span, 0, node.name, true);
    }
    return {.code = Code::Neighbour, .index = offset->second, .port = *port, .span = node.span};
}

Instruction ExpressionResolver::call(const SyntaxNode& node, const Expression& before) {
    Instruction result{.code = Code::Call, .operands = node.operands, .function = node.function, .span = node.span};
    if (&space_.semantics.maths() == &systemMaths) {
        result.function = language::withSystemMaths(node.function);
    }
    const auto constant = node.operands > 0 ? lastConstant(before) : std::nullopt;
    switch (node.function->form) {
        case Form::Random: result.index = draws_++; break;
        case Form::CellSpacing: return length(node);
        case Form::StateCount:
            if (const auto port = portRead(node.name)) {
                result.port = *port;
                break;
            }
            return undeclared(node.span, 1, node.name, true);
        case Form::CellPosition:
            if (constant && (*constant < 0 || *constant >= static_cast<double>(space_.shape.axes()))) {
                return fault(node.span, 1,
                             fmt::format("the axes of [{}] are 0 to {}", space_.name, space_.shape.axes() - 1));
            }
            break;
        case Form::PortValue:
            if (node.name == "thisport" && !inputFunction_) {
                return fault(node.span, 0, "thisPort has a meaning only in the rules of a portInTransition");
            }
            result.index = node.name == "thisport" ? Instruction::thisPort : intern(node.name);
            break;
        case Form::Send:
            if (node.name == "out") {
                return fault(node.span, 1, "send cannot use 'out', which carries the cell's own value");
            }
            result.index = intern(node.name);
            break;
        default:
            if (node.function->name == "power" && constant && !language::isWhole(*constant) &&
                space_.arithmetic == Arithmetic::Cdpp) {
                reporter_.warning(node.span,
                                  "power gives ? for an exponent that is not whole, as in CD++; use root, or "
                                  "'arithmetic : standard'",
                                  standardArithmetic(space_));
            }
    }
    return result;
}

Instruction ExpressionResolver::length(const SyntaxNode& node) {
    const Ground ground(space_);
    const std::string_view name = node.function->name;
    const std::string doubt = name == "cellSpacing" ? ground.doubtAboutSpacing() : ground.doubtAboutMetres();
    if (!doubt.empty() && !trustsDistances_ && doubts_.insert(doubt).second) {
        reporter_.warning(node.span, fmt::format("{} is not one true length in metres here: {}", name, doubt));
    }
    return {.number = name == "cellSpacing" ? ground.spacing()
                      : name == "cellWidth" ? ground.pitch().x
                                            : ground.pitch().y,
            .span = node.span};
}

Instruction ExpressionResolver::fault(language::Span span, std::uint32_t operands, const std::string& message,
                                      language::Fix fix) {
    reporter_.warning(span, message, std::move(fix));
    return {.code = Code::Fault, .operands = operands, .index = intern(message), .span = span};
}

Instruction ExpressionResolver::undeclared(language::Span span, std::uint32_t operands, const std::string& name,
                                           bool port) {
    // A space gives first values to all its variables or to none.
    const bool valued =
        space_.variables.empty() || !std::ranges::all_of(space_.variables, [](const StateVariable& variable) {
            return std::isnan(variable.initial.fill);
        });
    const std::string declaration =
        port ? "neighborPorts : " + name : "stateVariables : " + name + (valued ? "\nstateValues : 0" : "");
    return fault(span, operands,
                 fmt::format("{} is not among the {} of [{}]{}", quote(name), port ? "neighborPorts" : "stateVariables",
                             space_.name, suggestion(name, port ? space_.ports : variables_)),
                 language::Fix::adding(space_.name, declaration));
}

std::optional<std::uint32_t> ExpressionResolver::find(const std::string& name, bool port) const {
    const std::vector<std::string>& names = port ? space_.ports : variables_;
    const auto found = std::ranges::find(names, name);
    return found != names.end() ? std::optional(static_cast<std::uint32_t>(found - names.begin())) : std::nullopt;
}

std::optional<std::uint32_t> ExpressionResolver::portRead(const std::string& name) const {
    const auto declared = find(name, true);
    return !declared && (name.empty() || name == "neighborchange") ? 0 : declared;
}

std::uint32_t ExpressionResolver::intern(const std::string& text) {
    const auto [entry, added] = texts_.try_emplace(text, space_.texts.size());
    if (added) {
        space_.texts.push_back(text);
    }
    return entry->second;
}

}  // namespace tessera::model
