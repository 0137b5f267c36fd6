#include "engine/rules/native/program.h"

#include <limits>
#include <set>

#include "engine/language/functions.h"

namespace tessera::rules {

namespace {

using language::Operator;
using model::Instruction;
using Code = Instruction::Code;
using Form = language::Function::Form;

constexpr std::size_t mostNodes = 12'000;

/// The value of a subexpression, as nodes: a number, or a condition as the two cases in which it is defined.
struct Operand {
    Node number = Graph::none;
    Node isTrue = Graph::none;
    Node isFalse = Graph::none;
};

/// Translates expressions into a Graph, spelling out the meaning that operators.h and the interpreter give each
/// instruction.
class Lowering {
public:
    Lowering(const Environment& environment, Graph& graph)
        : env_(environment),
          graph_(graph),
          table_(environment.space),
          cdpp_(environment.space.arithmetic == model::Arithmetic::Cdpp) {}

    Program::Rule lower(const model::Rule& source) {
        Program::Rule rule{&source};
        variables_.clear();
        if (const auto condition = lower(source.condition)) {
            rule.condition = asCondition(*condition).isTrue;
        }
        rule.hasResults = true;
        const std::size_t before = graph_.size();
        const auto numberOf = [&](const model::Expression& expression) {
            const auto result = lower(expression);
            rule.hasResults = rule.hasResults && result;
            return result ? result->number : graph_.number(0);
        };
        rule.delay = numberOf(source.delay);
        for (const model::Assignment& assignment : source.variables) {
            const Node value = numberOf(assignment.value);
            variables_[assignment.target.value_or(0)] = value;
        }
        rule.variables.assign(variables_.begin(), variables_.end());
        std::set<std::optional<std::uint32_t>> targets{std::nullopt};
        for (const model::Assignment& assignment : source.outputs) {
            rule.outputs.emplace_back(assignment.target.value_or(0), numberOf(assignment.value));
            rule.hasResults = targets.insert(assignment.target).second && rule.hasResults;
            if (!env_.planes.trends.empty()) {
                ahead_ = graph_.load(table_.ahead());
                rule.later.push_back(numberOf(assignment.value));
                ahead_ = Graph::none;
            }
        }
        constexpr std::size_t longResults = 1000;
        rule.suitsRows = graph_[rule.delay].uniform || graph_.size() - before < longResults;
        return rule;
    }

private:
    std::optional<Operand> lower(const model::Expression& expression) {
        std::vector<Operand> stack;
        registers_.assign(expression.registers, {});
        for (const Instruction& instruction : expression.code) {
            if (instruction.code >= Code::Guard) {
                continue;
            }
            const auto result = graph_.size() <= mostNodes
                                    ? lower(instruction, std::span(stack).last(instruction.operands))
                                    : std::nullopt;
            if (!result) {
                return std::nullopt;
            }
            stack.resize(stack.size() - instruction.operands);
            stack.push_back(*result);
        }
        return stack.back();
    }

    std::optional<Operand> lower(const Instruction& instruction, std::span<const Operand> operands) {
        switch (instruction.code) {
            case Code::Constant: return Operand{graph_.number(instruction.number)};
            case Code::Neighbour: return Operand{neighbour(instruction.index, instruction.port)};
            case Code::Variable:
                return Operand{
                    variables_.contains(instruction.index)
                        ? variables_[instruction.index]
                        : onTrend(graph_.load(table_.ports + instruction.index), table_.ports + instruction.index, {})};
            case Code::Operation:
                if (instruction.operation >= Operator::Not) {
                    return logic(instruction.operation, asCondition(operands.front()), asCondition(operands.back()));
                }
                if (instruction.operation >= Operator::Equal) {
                    return comparison(instruction.operation, operands[0].number, operands[1].number);
                }
                return Operand{arithmetic(instruction.operation, operands.front().number, operands.back().number)};
            case Code::Call: return call(instruction, operands);
            case Code::Named:
                if (instruction.index != Instruction::noRegister) {
                    registers_[instruction.index] = operands.back();
                }
                return operands.back();
            case Code::Recall: return registers_[instruction.index];
            case Code::Inside: {
                const auto& distances = env_.layout.distances(instruction.index);
                return decided(distances ? graph_.make({.op = Op::Inside, .distances = *distances})
                                         : graph_.truth(false));
            }
            case Code::Odd: return decided(graph_.make(Op::Odd));
            case Code::Column:
                return Operand{
                    operands.empty()
                        ? graph_.make({.op = Op::Series, .bits = std::bit_cast<std::uint64_t>(instruction.column)})
                        : lookUp(*instruction.column, operands[0].number)};
            default: return std::nullopt;
        }
    }

    Node make(Op op, Node a, Node b = Graph::none) { return graph_.make(op, a, b); }
    Operand decided(Node isTrue) { return {Graph::none, isTrue, graph_.negation(isTrue)}; }

    Operand asCondition(const Operand& operand) {
        return operand.number == Graph::none ? operand
                                             : Operand{Graph::none, make(Op::Equal, operand.number, graph_.number(1)),
                                                       make(Op::Equal, operand.number, graph_.number(0))};
    }

    Node neighbour(std::size_t index, std::size_t port) {
        const auto& distances = env_.layout.distances(index);
        if (!distances) {
            return graph_.number(undefined);
        }
        if (port >= table_.ports) {
            return graph_.load(table_.layer(port), *distances);
        }
        const bool own = !env_.planes.own.empty() && distances == CellLayout::Distances{};
        return onTrend(graph_.load(own ? table_.own(port) : port, *distances), port, *distances);
    }

    /// Comparing eight keys at once with a few rows is quicker than eight searches.
    Node rowOf(const model::Table& table, Node key) {
        constexpr std::size_t fewRows = 16;
        if (table.keys.size() > fewRows) {
            return graph_.make({Op::Row, {key, Graph::none, Graph::none}, std::bit_cast<std::uint64_t>(&table)});
        }
        const Node least = make(Op::Subtract, key, graph_.number(defaultTolerance));
        const Node greatest = make(Op::Add, key, graph_.number(defaultTolerance));
        Node found = graph_.number(static_cast<double>(table.keys.size()));
        for (std::size_t row = table.keys.size(); row-- > 0;) {
            const Node here = graph_.number(table.keys[row]);
            found =
                graph_.select(graph_.both(make(Op::LessOrEqual, least, here), make(Op::LessOrEqual, here, greatest)),
                              graph_.number(static_cast<double>(row)), found);
        }
        return found;
    }

    Node lookUp(const model::Table::Column& column, Node key) {
        std::vector<double> values = column.values;
        values.push_back(undefined);
        return graph_.column(rowOf(*column.table, key), std::move(values));
    }

    Node onTrend(Node value, std::size_t target, CellLayout::Distances distances) {
        if (env_.planes.trends.empty()) {
            return value;
        }
        const Node elapsed = make(Op::Subtract, graph_.make(Op::Seconds), graph_.load(table_.since(target), distances));
        const Node span = make(Op::Add, elapsed, ahead_ != Graph::none ? ahead_ : graph_.number(0));
        return make(Op::Add, value, make(Op::Multiply, graph_.load(table_.slope(target), distances), span));
    }

    Node saturated(Node x) {
        if (!cdpp_) {
            return x;
        }
        const Node most = graph_.number(std::numeric_limits<double>::max());
        const Node least = make(Op::Negate, most);
        const Node capped = graph_.select(make(Op::Less, most, x), most, x);
        return graph_.select(make(Op::Less, capped, least), least, capped);
    }

    Node arithmetic(Operator operation, Node a, Node b) {
        if (operation == Operator::Negate) {
            return make(Op::Negate, a);
        }
        if (operation == Operator::Divide) {
            const Node byZero = make(Op::LessOrEqual, make(Op::Abs, b), graph_.number(cdpp_ ? env_.tolerance : 0));
            return saturated(graph_.select(byZero, graph_.number(undefined), make(Op::Divide, a, b)));
        }
        return saturated(make(std::array{Op::Add, Op::Subtract,
                                         Op::Multiply}[static_cast<int>(operation) - static_cast<int>(Operator::Add)],
                              a, b));
    }

    Operand comparison(Operator operation, Node a, Node b) {
        if (operation == Operator::Equal || operation == Operator::NotEqual) {
            const Node equal = graph_.equal(a, b, env_.tolerance);
            return decided(operation == Operator::Equal ? equal : graph_.negation(equal));
        }
        const Node neither = graph_.bothNan(a, b);
        // The tolerance goes with the right side, and then a <= b is false just when b < a.
        const Node tolerance = graph_.number(env_.tolerance);
        if (operation == Operator::LessOrEqual || operation == Operator::GreaterOrEqual) {
            b = make(operation == Operator::LessOrEqual ? Op::Add : Op::Subtract, b, tolerance);
        }
        if (operation == Operator::Greater || operation == Operator::GreaterOrEqual) {
            std::swap(a, b);
        }
        if (operation == Operator::Less || operation == Operator::Greater) {
            return {Graph::none, make(Op::Less, a, b), graph_.either(make(Op::LessOrEqual, b, a), neither)};
        }
        return {Graph::none, graph_.either(make(Op::LessOrEqual, a, b), neither), make(Op::Less, b, a)};
    }

    Operand logic(Operator operation, const Operand& a, const Operand& b) {
        const auto same = [&] {
            return graph_.either(graph_.both(a.isTrue, b.isTrue), graph_.both(a.isFalse, b.isFalse));
        };
        switch (operation) {
            case Operator::Not: return {Graph::none, a.isFalse, a.isTrue};
            case Operator::And:
                return {Graph::none, graph_.both(a.isTrue, b.isTrue), graph_.either(a.isFalse, b.isFalse)};
            case Operator::Or:
                return {Graph::none, graph_.either(a.isTrue, b.isTrue), graph_.both(a.isFalse, b.isFalse)};
            case Operator::Xor:
                return {Graph::none, graph_.either(graph_.both(a.isTrue, b.isFalse), graph_.both(a.isFalse, b.isTrue)),
                        same()};
            case Operator::Implies:
                return {Graph::none, graph_.either(a.isFalse, b.isTrue), graph_.both(a.isTrue, b.isFalse)};
            default:
                return decided(
                    graph_.either(same(), graph_.negation(graph_.either(graph_.either(a.isTrue, a.isFalse),
                                                                        graph_.either(b.isTrue, b.isFalse)))));
        }
    }

    std::optional<Operand> call(const Instruction& instruction, std::span<const Operand> operands) {
        const language::Function& function = *instruction.function;
        const Node a = operands.empty() ? graph_.number(0) : operands[0].number;
        const Node b = operands.size() < 2 ? graph_.number(0) : operands[1].number;
        switch (function.form) {
            case Form::Pure: return Operand{saturated(pure(function, a, b))};
            case Form::Predicate: return decided(predicate(function, a));
            case Form::Random:
                return Operand{graph_.make(
                    {Op::Draw, {a, b, Graph::none}, std::bit_cast<std::uint64_t>(function.draw), instruction.index})};
            case Form::If:
            case Form::IfUndefined: {
                const Operand condition = asCondition(operands[0]);
                return Operand{graph_.select(
                    condition.isTrue, b, graph_.select(condition.isFalse, operands[2].number, operands.back().number))};
            }
            case Form::TrueCount:
            case Form::FalseCount: return Operand{count(0, graph_.number(function.form == Form::TrueCount ? 1 : 0))};
            case Form::UndefinedCount: return Operand{count(0, graph_.number(undefined))};
            case Form::StateCount: return Operand{count(instruction.port, a)};
            case Form::CellPosition:
                if (const double axis = graph_.constant(a).value_or(-1);
                    axis >= 0 && axis < static_cast<double>(env_.space.shape.axes())) {
                    return Operand{graph_.make({.op = Op::Position, .index = static_cast<std::uint32_t>(axis)})};
                }
                return std::nullopt;
            case Form::Time:
                return Operand{ahead_ == Graph::none ? graph_.make(Op::Milliseconds)
                                                     : make(Op::Add, graph_.make(Op::Milliseconds),
                                                            make(Op::Multiply, graph_.number(1000), ahead_))};
            default: return std::nullopt;
        }
    }

    Node library(const language::Function& function, Node a, Node b) {
        return graph_.make({Op::Call,
                            {a, b, Graph::none},
                            std::bit_cast<std::uint64_t>(cdpp_ ? function.cdpp : function.standard),
                            function.form == Form::Pure ? 1U : 0U});
    }

    /// Only functions whose result IEEE 754 fixes become instructions. The rest are the interpreter's own.
    Node pure(const language::Function& function, Node a, Node b) {
        static const std::map<std::string_view, Op> exact{
            {"abs", Op::Abs}, {"sqrt", Op::Sqrt}, {"trunc", Op::Floor}, {"truncUpper", Op::Ceil}};
        if (const auto found = exact.find(function.name); found != exact.end()) {
            return make(found->second, a);
        }
        if (function.name == "min" || function.name == "max") {
            // An undefined `a` fails the comparison, and so is the result already.
            const Node beats = function.name == "min" ? make(Op::Less, b, a) : make(Op::Less, a, b);
            return graph_.select(make(Op::IsNan, b), b, graph_.select(beats, b, a));
        }
        if (function.name == "fractional") {
            return make(Op::Subtract, a, make(Op::Truncate, a));
        }
        return function.name == "round" && cdpp_ ? make(Op::RoundEven, a) : library(function, a, b);
    }

    Node predicate(const language::Function& function, Node x) {
        if (function.name == "isUndefined") {
            return make(Op::IsNan, x);
        }
        if (function.name == "even" || function.name == "odd") {
            const Node half = make(Op::Truncate, make(Op::Multiply, x, graph_.number(0.5)));
            return make(Op::Equal, make(Op::Abs, make(Op::Subtract, x, make(Op::Add, half, half))),
                        graph_.number(function.name == "odd" ? 1 : 0));
        }
        return make(Op::Equal, library(function, x, graph_.number(0)), graph_.number(1));
    }

    Node count(std::size_t port, Node wanted) {
        Node total = graph_.number(0);
        for (std::size_t index = 0; index < env_.space.listedNeighbours && graph_.size() <= mostNodes; ++index) {
            total = graph_.select(graph_.equal(neighbour(index, port), wanted, env_.tolerance),
                                  make(Op::Add, total, graph_.number(1)), total);
        }
        return total;
    }

    const Environment& env_;
    Graph& graph_;
    PlaneTable table_;
    bool cdpp_;
    /// Those that the rule has set so far.
    std::map<std::uint32_t, Node> variables_;
    Node ahead_ = Graph::none;
    std::vector<Operand> registers_;
};

}  // namespace

std::optional<Program> Program::of(const Environment& environment) {
    if (environment.tuplesPossible) {
        return std::nullopt;
    }
    const model::CellSpaceModel& space = environment.space;
    Program program;
    program.zoned = !space.zones.empty() || !space.zoneOfCell.empty();
    Lowering lowering(environment, program.graph);
    for (std::uint32_t list = 0; list < space.ruleLists.size(); ++list) {
        if (!program.zoned && list != space.localTransition) {
            continue;
        }
        for (const model::Rule& source : space.ruleLists[list].rules) {
            Rule& rule = program.rules.emplace_back(lowering.lower(source));
            rule.list = list;
            program.resultSize = std::max(program.resultSize, 1 + rule.outputs.size() + rule.later.size());
        }
    }
    for (Node node = 0; node < program.graph.size(); ++node) {
        if (program.graph[node].uniform && !program.graph.constant(node)) {
            program.uniforms.push_back(node);
        }
    }
    return program.graph.size() + program.rules.size() <= mostNodes ? std::optional(std::move(program)) : std::nullopt;
}

}  // namespace tessera::rules
