#include "engine/rules/native/program.h"

#include <limits>
#include <set>

#include "engine/base/random_stream.h"
#include "engine/language/functions.h"
#include "engine/rules/native/operand.h"

namespace tessera::rules {

namespace {

using language::Operator;
using model::Term;
using Form = language::Function::Form;

constexpr std::size_t mostNodes = 12'000;

/// Translates formulas into a Graph of plain operations, spelling out the meaning that the interpreter gives each term.
class Lowering {
public:
    Lowering(const Environment& environment, Program& program)
        : env_(environment),
          graph_(program.graph),
          ports_(program.ports),
          table_(environment.space),
          cdpp_(environment.space.arithmetic == model::Arithmetic::Cdpp) {}

    /// Adds the rule to `rules`. Before it goes a rule without results that catches the cells with an index out of
    /// range, so that the interpreter finds out whether that is a fault.
    void lower(const model::Rule& source, std::uint32_t list, std::vector<Program::Rule>& rules) {
        Program::Rule rule{&source, list};
        std::map<std::uint32_t, Node> variables;
        if (const auto condition = lower(source.condition); condition && condition->elements.empty()) {
            rule.condition = asCondition(graph_, *condition).isTrue;
        }
        const Node strayInCondition = std::exchange(strayIndex_, graph_.truth(false));
        rule.hasResults = true;
        const std::size_t before = graph_.size();
        const auto numberOf = [&](const model::Expression& expression) {
            const auto result = lower(expression);
            const bool isNumber = result && result->elements.empty();
            rule.hasResults = rule.hasResults && isNumber;
            return isNumber ? result->number : graph_.number(0);
        };
        rule.delay = numberOf(source.delay);
        for (const model::Assignment& assignment : source.variables) {
            const Node value = numberOf(assignment.value);
            if (assignment.target) {
                variables[*assignment.target] = value;
            }
        }
        rule.variables.assign(variables.begin(), variables.end());
        mayKeepTuples = mayKeepTuples || (!rule.hasResults && !source.variables.empty());
        std::set<std::optional<std::uint32_t>> targets{std::nullopt};
        for (const model::Assignment& assignment : source.outputs) {
            if (const std::size_t port = assignment.target.value_or(0);
                port < ports_.size() && ports_[port].hasTuples) {
                addTuple(rule, ports_[port], lower(assignment.value));
            } else {
                rule.outputs.emplace_back(assignment.target.value_or(0), numberOf(assignment.value));
            }
            rule.hasResults = targets.insert(assignment.target).second && rule.hasResults;
        }
        if (!env_.planes.trends.empty() && env_.derived.empty()) {
            ahead_ = graph_.load(table_.ahead());
            formula_ = nullptr;
            std::ranges::transform(source.outputs, std::back_inserter(rule.later), numberOf, &model::Assignment::value);
            ahead_ = Graph::none;
        }
        if (const auto derived = env_.derived.find(&source); derived != env_.derived.end()) {
            std::ranges::transform(derived->second, std::back_inserter(rule.later), numberOf);
        }
        constexpr std::size_t longResults = 1000;
        rule.suitsRows = graph_[rule.delay].uniform || graph_.size() - before < longResults;
        const Node strayInResults = std::exchange(strayIndex_, graph_.truth(false));
        if (rule.condition != Graph::none) {
            const Node stray = graph_.either(strayInCondition, graph_.both(rule.condition, strayInResults));
            if (graph_.constant(stray) != 0) {
                rules.push_back({.source = &source, .list = list, .condition = stray, .delay = graph_.number(0)});
            }
        }
        rules.push_back(std::move(rule));
    }

    /// A rule that is left to the interpreter may put a tuple into a variable.
    bool mayKeepTuples = false;
    bool usesSeed = false;

private:
    void addTuple(Program::Rule& rule, const Program::Port& port, const std::optional<Operand>& tuple) {
        rule.hasResults = rule.hasResults && tuple && tuple->elements.size() == port.planes.size() &&
                          graph_.constant(tuple->isTuple) == 1;
        for (std::size_t i = 0; tuple && rule.hasResults && i < port.planes.size(); ++i) {
            rule.outputs.emplace_back(port.planes[i], tuple->elements[i]);
        }
    }

    /// The terms that `root` needs and that are not yet translated, in order. The elements of an array share most of
    /// their terms, so this does not descend into terms that are done.
    [[nodiscard]] std::vector<model::TermId> termsToLower(model::TermId root) const {
        std::set<model::TermId> found;
        for (std::vector waiting{root}; !waiting.empty();) {
            const model::TermId id = waiting.back();
            waiting.pop_back();
            if (!lowered_[id] && found.insert(id).second) {
                std::ranges::copy(formula_->operandsOf(id), std::back_inserter(waiting));
            }
        }
        return {found.begin(), found.end()};
    }

    /// Translates an expression. Returns nothing if native code cannot evaluate it.
    std::optional<Operand> lower(const model::Expression& expression) {
        const model::Formula& formula = *expression.formula;
        if (std::exchange(formula_, &formula) != &formula) {
            lowered_.assign(formula.size(), std::nullopt);
        }
        std::vector<Operand> operands;
        for (const model::TermId id :
             graph_.size() <= mostNodes ? termsToLower(expression.root) : std::vector<model::TermId>()) {
            if (graph_.size() <= mostNodes) {
                operands.clear();
                std::ranges::transform(formula.operandsOf(id), std::back_inserter(operands),
                                       [this](model::TermId operand) { return *lowered_[operand]; });
                lowered_[id] = formula[id].isAlias() ? operands.back() : lower(id, operands);
            }
            if (!lowered_[id]) {
                break;
            }
        }
        return lowered_[expression.root];
    }

    std::optional<Operand> lower(model::TermId id, std::span<const Operand> operands) {
        using Kind = Term::Kind;
        const Term& term = (*formula_)[id];
        if (std::ranges::any_of(operands, [](const Operand& operand) { return !operand.elements.empty(); })) {
            return term.calls(Form::StateCount) ? Operand{count(term.layer, operands[0].elements[0])}
                                                : lowerOnTuples(graph_, term, operands, env_.tolerance);
        }
        switch (term.kind) {
            case Kind::Number: return Operand{graph_.number(term.number)};
            case Kind::Read:
                return term.layer < ports_.size() && ports_[term.layer].hasTuples
                           ? tupleOf(graph_, env_, term.neighbour, ports_[term.layer])
                           : Operand{neighbour(term.neighbour, term.layer, term.order)};
            case Kind::Tuple: {
                Operand tuple{.isTuple = graph_.truth(true)};
                std::ranges::transform(operands, std::back_inserter(tuple.elements), &Operand::number);
                return tuple;
            }
            case Kind::Element: return Operand{graph_.number(undefined)};
            case Kind::Variable:
                return Operand{
                    onTrend(graph_.load(table_.ports + term.variable), table_.ports + term.variable, {}, term.order)};
            case Kind::Operation: return operate(term.operation, operands.front(), operands.back());
            case Kind::Call: return call(term, operands);
            case Kind::Inside: {
                const auto& distances = env_.layout.distances(term.neighbour);
                return decided(
                    graph_, distances ? graph_.make({.op = Op::Inside, .distances = *distances}) : graph_.truth(false));
            }
            case Kind::Edge: return Operand{edge(term.edges, term.level)};
            case Kind::Carried: return Operand{graph_.make({.op = Op::Carried, .level = term.level})};
            case Kind::Fold:
                return Operand{fold(asNumber(*lowered_[formula_->operandsOf(formula_->operandsOf(id)[0])[0]]),
                                    operands[1], term.level)};
            case Kind::Odd: return decided(graph_, graph_.make(Op::Odd));
            case Kind::Column:
                return Operand{operands.empty()
                                   ? graph_.make({.op = Op::Series, .bits = std::bit_cast<std::uint64_t>(term.column)})
                                   : lookUp(*term.column, operands[0].number)};
            case Kind::Index: return term.levels == 0 ? std::optional(index(operands[0], term.element)) : std::nullopt;
            case Kind::Named:
            case Kind::Use:
            case Kind::Fault: break;
        }
        return std::nullopt;
    }

    Node make(Op op, Node a, Node b = Graph::none) { return graph_.make(op, a, b); }
    Node edge(const EdgeColumn* column, std::uint32_t level) {
        const SparseNumbers* numbers = column == nullptr ? nullptr : level == 0 ? &column->ofCells : &column->ofEdges;
        return numbers != nullptr && numbers->values.empty()
                   ? graph_.number(numbers->fill)
                   : graph_.make({.op = Op::Edge,
                                  .bits = numbers != nullptr ? std::bit_cast<std::uint64_t>(numbers->values.data()) : 0,
                                  .level = level});
    }

    Operand index(const Operand& index, std::uint32_t size) {
        const Node k = index.number;
        const Node outside =
            graph_.either(make(Op::Less, k, graph_.number(0)), make(Op::Less, graph_.number(size - 1), k));
        strayIndex_ = graph_.either(strayIndex_, graph_.either(outside, make(Op::Less, make(Op::Floor, k), k)));
        return index;
    }

    /// Converts a condition to 1, 0 or `?`, which is how a loop carries it.
    Node asNumber(const Operand& value) {
        return value.number != Graph::none
                   ? value.number
                   : graph_.select(value.isTrue, graph_.number(1),
                                   graph_.select(value.isFalse, graph_.number(0), graph_.number(undefined)));
    }
    Node fold(Node initial, const Operand& step, std::uint32_t level) {
        return graph_.make({.op = Op::Fold, .operands = {initial, asNumber(step), Graph::none}, .level = level});
    }

    /// Loads a neighbour's value from a plane: at its fixed distance if it has one, or else at a loop's current edge.
    Node load(std::size_t plane, std::optional<std::size_t> neighbour) {
        const auto distances = neighbour ? env_.layout.distances(*neighbour) : CellLayout::Distances{};
        return distances ? graph_.load(plane, *distances)
                         : graph_.make({.op = Op::Far,
                                        .index = static_cast<std::uint32_t>(plane),
                                        .level = static_cast<std::uint32_t>(neighbour.value_or(0))});
    }

    Node neighbour(std::size_t index, std::size_t port, int order = 0) {
        const auto& distances = env_.layout.distances(index);
        if (!distances && env_.layout.graph() == nullptr) {
            return graph_.number(undefined);
        }
        if (port >= table_.ports) {
            return load(table_.layer(port), index);
        }
        const bool own = !env_.planes.own.empty() && distances == CellLayout::Distances{};
        return onTrend(load(own ? table_.own(port) : port, index), port, index, order);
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

    /// Extrapolates a value along its trend, as Trend::after does.
    Node onTrend(Node value, std::size_t target, std::optional<std::size_t> neighbour, int order) {
        if (env_.planes.trends.empty()) {
            return value;
        }
        const Node elapsed = make(Op::Subtract, graph_.make(Op::Seconds), load(table_.since(target), neighbour));
        const Node span = make(Op::Add, elapsed, ahead_ != Graph::none ? ahead_ : graph_.number(0));
        const Node slope = load(table_.slope(target), neighbour);
        if (env_.planes.trends[target].curve.empty()) {
            return order == 0   ? make(Op::Add, value, make(Op::Multiply, slope, span))
                   : order == 1 ? slope
                                : graph_.number(0);
        }
        const Node curve = load(table_.curve(target), neighbour);
        if (order == 0) {
            return make(Op::Add, value,
                        make(Op::Multiply, make(Op::Add, slope, make(Op::Multiply, curve, span)), span));
        }
        const Node twice = make(Op::Multiply, graph_.number(2), curve);
        return order == 1 ? make(Op::Add, slope, make(Op::Multiply, twice, span)) : twice;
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

    Operand operate(Operator operation, Operand left, Operand right) {
        if (operationOf(operation).takes == language::Type::Condition) {
            left = asCondition(graph_, left);
            right = asCondition(graph_, right);
        }
        const Node a = left.number;
        const Node b = right.number;
        const auto same = [&] {
            return graph_.either(graph_.both(left.isTrue, right.isTrue), graph_.both(left.isFalse, right.isFalse));
        };
        const auto known = [&](const Operand& side) { return graph_.either(side.isTrue, side.isFalse); };
        switch (operation) {
            case Operator::Negate: return {make(Op::Negate, a)};
            case Operator::Add: return {saturated(make(Op::Add, a, b))};
            case Operator::Subtract: return {saturated(make(Op::Subtract, a, b))};
            case Operator::Multiply: return {saturated(make(Op::Multiply, a, b))};
            case Operator::Divide: {
                const Node byZero = make(Op::LessOrEqual, make(Op::Abs, b), graph_.number(cdpp_ ? env_.tolerance : 0));
                return {saturated(graph_.select(byZero, graph_.number(undefined), make(Op::Divide, a, b)))};
            }
            case Operator::Equal: return decided(graph_, graph_.equal(a, b, env_.tolerance));
            case Operator::NotEqual: return decided(graph_, graph_.negation(graph_.equal(a, b, env_.tolerance)));
            case Operator::Less: return ordered(a, b, graph_.bothNan(a, b));
            case Operator::Greater: return ordered(b, a, graph_.bothNan(a, b));
            // The tolerance goes with the right side, and then a <= b is false just when b < a.
            case Operator::LessOrEqual:
                return opposite(ordered(make(Op::Add, b, graph_.number(env_.tolerance)), a, graph_.bothNan(a, b)));
            case Operator::GreaterOrEqual:
                return opposite(ordered(a, make(Op::Subtract, b, graph_.number(env_.tolerance)), graph_.bothNan(a, b)));
            case Operator::Not: return opposite(left);
            case Operator::And:
                return {Graph::none, graph_.both(left.isTrue, right.isTrue),
                        graph_.either(left.isFalse, right.isFalse)};
            case Operator::Or:
                return {Graph::none, graph_.either(left.isTrue, right.isTrue),
                        graph_.both(left.isFalse, right.isFalse)};
            case Operator::Xor:
                return {Graph::none,
                        graph_.either(graph_.both(left.isTrue, right.isFalse), graph_.both(left.isFalse, right.isTrue)),
                        same()};
            case Operator::Implies:
                return {Graph::none, graph_.either(left.isFalse, right.isTrue),
                        graph_.both(left.isTrue, right.isFalse)};
            case Operator::Equivalent: break;
        }
        return decided(graph_, graph_.either(same(), graph_.negation(graph_.either(known(left), known(right)))));
    }

    /// The condition `a < b`. It is also false where `neither` holds, which says that both are undefined.
    Operand ordered(Node a, Node b, Node neither) {
        return {Graph::none, make(Op::Less, a, b), graph_.either(make(Op::LessOrEqual, b, a), neither)};
    }
    static Operand opposite(const Operand& condition) { return {Graph::none, condition.isFalse, condition.isTrue}; }

    std::optional<Operand> call(const Term& term, std::span<const Operand> operands) {
        const language::Function& function = *term.function;
        const Node a = operands.empty() ? graph_.number(0) : operands[0].number;
        const Node b = operands.size() < 2 ? graph_.number(0) : operands[1].number;
        switch (function.form) {
            case Form::Pure: return Operand{saturated(pure(function, a, b))};
            case Form::Predicate: return decided(graph_, predicate(function, a));
            case Form::Random:
                if (term.salted) {
                    const Node zero = graph_.number(0);
                    return Operand{graph_.make(
                        {Op::Draw,
                         {operands.size() > 1 ? a : zero, operands.size() > 2 ? b : zero, operands.back().number},
                         std::bit_cast<std::uint64_t>(function.draw),
                         term.draw})};
                }
                return Operand{draw(term, a, b)};
            case Form::If:
            case Form::IfUndefined: {
                const Operand condition = asCondition(graph_, operands[0]);
                const Node otherwise =
                    graph_.select(condition.isFalse, asNumber(operands[2]), asNumber(operands.back()));
                return Operand{graph_.select(condition.isTrue, asNumber(operands[1]), otherwise)};
            }
            case Form::TrueCount:
            case Form::FalseCount: return Operand{count(0, graph_.number(function.form == Form::TrueCount ? 1 : 0))};
            case Form::UndefinedCount: return Operand{count(0, graph_.number(undefined))};
            case Form::StateCount: return Operand{count(term.layer, a)};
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
            case Form::SeedDraw: return seedDraw(a);
            case Form::Measure:
            case Form::StepLength:
            case Form::LimitingPass:
                return Operand{
                    graph_.make({.op = Op::Given,
                                 .bits = std::bit_cast<std::uint64_t>(env_.given(term.function->form, term.text))})};
            default: return std::nullopt;
        }
    }

    /// A computed key needs a call, which gets the seed as a number if that is exact.
    std::optional<Operand> seedDraw(Node key) {
        usesSeed = true;
        if (const auto known = graph_.constant(key)) {
            return Operand{graph_.number(drawOfSeed(env_.seed, *known))};
        }
        const language::Function::Evaluate draw = [](double x, double seed) {
            return drawOfSeed(static_cast<std::uint64_t>(seed), x);
        };
        return env_.seed >> std::numeric_limits<double>::digits == 0
                   ? std::optional(
                         Operand{graph_.make({Op::Call,
                                              {key, graph_.number(static_cast<double>(env_.seed)), Graph::none},
                                              std::bit_cast<std::uint64_t>(draw)})})
                   : std::nullopt;
    }

    /// The commonest draws are arithmetic on one uniform number, which is quicker to get than a stream.
    Node draw(const Term& term, Node a, Node b) {
        const auto unit = [&] {
            return graph_.make({Op::Unit,
                                {graph_.number(0), Graph::none, Graph::none},
                                std::bit_cast<std::uint64_t>(language::findFunction("random")->draw),
                                term.draw});
        };
        if (term.function->name == "random") {
            return unit();
        }
        if (term.function->name == "uniform") {
            return graph_.select(make(Op::LessOrEqual, a, b),
                                 make(Op::Add, a, make(Op::Multiply, make(Op::Subtract, b, a), unit())),
                                 graph_.number(undefined));
        }
        return graph_.make(
            {Op::Draw, {a, b, Graph::none}, std::bit_cast<std::uint64_t>(term.function->draw), term.draw});
    }

    Node library(const language::Function& function, Node a, Node b) {
        return graph_.make({Op::Call,
                            {a, b, Graph::none},
                            std::bit_cast<std::uint64_t>(cdpp_ ? function.cdpp : function.standard),
                            function.form == Form::Pure ? 1U : 0U});
    }

    /// Only functions whose result IEEE 754 fixes become instructions. The rest call the code that the interpreter
    /// calls.
    Node pure(const language::Function& function, Node a, Node b) {
        static const std::map<std::string_view, Op> exact{{"abs", Op::Abs},     {"sqrt", Op::Sqrt},
                                                          {"trunc", Op::Floor}, {"truncUpper", Op::Ceil},
                                                          {"floor", Op::Floor}, {"ceil", Op::Ceil}};
        if (const auto found = exact.find(function.name); found != exact.end()) {
            return make(found->second, a);
        }
        if (function.name == "min" || function.name == "max") {
            // An undefined `a` fails the comparison, and so is the result already.
            const Node beats = function.name == "min" ? make(Op::Less, b, a) : make(Op::Less, a, b);
            return graph_.select(make(Op::IsNan, b), b, graph_.select(beats, b, a));
        }
        if ((function.name == "pow" || (function.name == "power" && !cdpp_)) && graph_.constant(b) == 2 &&
            language::evaluatorOfMany(function.standard) != nullptr) {
            return make(Op::Multiply, a, a);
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
        if (const CellGraph* cells = env_.layout.graph()) {
            constexpr std::uint32_t level = Term::mostLevels + 1;
            const Node soFar = graph_.make({.op = Op::Carried, .level = level});
            const Node own = graph_.select(graph_.equal(neighbour(0, port), wanted, env_.tolerance),
                                           edge(&cells->readsItself, 0), total);
            return fold(own,
                        {make(Op::Add, soFar,
                              graph_.select(graph_.equal(neighbour(level, port), wanted, env_.tolerance),
                                            graph_.number(1), total))},
                        level);
        }
        for (std::size_t index = 0; index < env_.space.listedNeighbours && graph_.size() <= mostNodes; ++index) {
            const Node share = graph_.select(graph_.equal(neighbour(index, port), wanted, env_.tolerance),
                                             graph_.number(1), graph_.number(0));
            total = index == 0 ? share : make(Op::Add, total, share);
        }
        return total;
    }

    const Environment& env_;
    Graph& graph_;
    const std::vector<Program::Port>& ports_;
    PlaneTable table_;
    bool cdpp_;
    Node ahead_ = Graph::none;
    /// True in the cells in which an index that has been translated is out of range.
    Node strayIndex_ = graph_.truth(false);
    /// The formula that is being translated, and the values of its terms so far.
    const model::Formula* formula_ = nullptr;
    std::vector<std::optional<Operand>> lowered_;
};

std::optional<double> commonDelay(const Program& program) {
    std::set<Node> delays;
    for (const Program::Rule& rule : program.rules) {
        if (rule.hasResults && !rule.outputs.empty()) {
            delays.insert(rule.delay);
        }
    }
    constexpr double year = 3.2e10;
    const auto delay = delays.size() == 1 ? program.graph.constant(*delays.begin()) : std::nullopt;
    return delay >= 1 && delay <= year ? delay : std::nullopt;
}

}  // namespace

bool Program::takesEveryCell() const {
    bool isSettled = false;
    for (std::size_t index = 0; index < rules.size(); ++index) {
        const Rule& rule = rules[index];
        if (!isSettled && (rule.condition == Graph::none || !rule.hasResults || !rule.suitsRows)) {
            return false;
        }
        isSettled = isSettled || graph.constant(rule.condition) == 1;
        if ((index + 1 == rules.size() || rules[index + 1].list != rule.list) && !std::exchange(isSettled, false)) {
            return false;
        }
    }
    return !rules.empty();
}

std::optional<Program> Program::of(const Environment& environment) {
    const model::CellSpaceModel& space = environment.space;
    if (space.usesPolynomials ||
        (environment.tuplesPossible && (!environment.planes.own.empty() || environment.layout.graph() != nullptr))) {
        return std::nullopt;
    }
    Program program;
    program.planeCount = PlaneTable(space).layer(space.ports.size() + space.attributes.size());
    const Slot first = environment.layout.slotOf(environment.layout.owned().first);
    for (const Plane& plane : environment.planes.emitted) {
        Port& port =
            program.ports.emplace_back(Port{{static_cast<std::uint32_t>(program.ports.size())}, isTuple(plane[first])});
        while (port.hasTuples && port.planes.size() < environment.tuples.elements(plane[first]).size()) {
            port.planes.push_back(static_cast<std::uint32_t>(program.planeCount++));
        }
    }
    program.zoned = !space.zones.empty() || !space.zoneOfCell.empty();
    Lowering lowering(environment, program);
    for (std::uint32_t list = 0; list < space.ruleLists.size(); ++list) {
        if (!program.zoned && list != space.localTransition) {
            lowering.mayKeepTuples = lowering.mayKeepTuples || !space.variables.empty();
            continue;
        }
        for (const model::Rule& source : space.ruleLists[list].rules) {
            lowering.lower(source, list, program.rules);
            const Rule& rule = program.rules.back();
            for (const auto& [plane, node] : rule.outputs) {
                if (rule.hasResults && plane < program.ports.size()) {
                    program.ports[plane].written = true;
                }
            }
            program.resultSize = std::max(program.resultSize, 1 + rule.outputs.size() + rule.later.size());
        }
    }
    program.readsNumbers = space.hasParameters || lowering.usesSeed;
    program.hasCostlyDelays =
        std::ranges::any_of(program.rules, [&](const Rule& rule) { return program.graph[rule.delay].calls; });
    program.generator = space.generator;
    program.onlyDelay = commonDelay(program);
    program.isOfOneRun = lowering.usesSeed;
    for (Node node = 0; node < program.graph.size(); ++node) {
        program.isOfOneRun = program.isOfOneRun || program.graph[node].op == Op::Given;
        if (program.graph[node].uniform && !program.graph.constant(node)) {
            program.uniforms.push_back(node);
        }
    }
    const bool fits = program.graph.size() + program.rules.size() <= mostNodes;
    return fits && !(environment.tuplesPossible && lowering.mayKeepTuples) ? std::optional(std::move(program))
                                                                           : std::nullopt;
}

}  // namespace tessera::rules
