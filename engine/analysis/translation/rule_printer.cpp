#include "engine/analysis/translation/rule_printer.h"

#include <array>
#include <charconv>
#include <map>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/value.h"
#include "engine/language/constants.h"

namespace tessera::analysis {
namespace {

using model::Term;
using Form = language::Function::Form;

/// An expression in print, as a value and as a condition. A constant reads differently where a condition is wanted.
struct Text {
    std::string value;
    std::string condition = value;
    /// The random draws and side effects in the text, each of which may be printed only once.
    std::vector<const Term*> once{};
    int nesting = 0;
};

/// Prints the expressions of a space's rules in CD++'s syntax, for square cells.
class RulePrinter {
public:
    explicit RulePrinter(const model::CellSpaceModel& space, std::set<std::string> withStandIn = {})
        : space_(space), withStandIn_(std::move(withStandIn)) {}

    Text print(const model::Expression& expression) {
        const model::Formula& formula = *expression.formula;
        const std::vector<model::TermId> terms = termsToPrint(expression);
        // A text is dropped after its last use, so that a long chain does not keep all its beginnings.
        std::map<model::TermId, model::TermId> lastUser;
        for (const model::TermId id : terms) {
            std::ranges::for_each(formula.operandsOf(id), [&](model::TermId operand) { lastUser[operand] = id; });
        }
        std::map<model::TermId, Text> texts;
        for (const model::TermId id : terms) {
            const Term& term = formula[id];
            std::vector<Text> operands;
            for (const model::TermId operand : formula.operandsOf(id).first(printedOperands(term))) {
                operands.push_back(texts.at(operand));
            }
            for (const model::TermId operand : formula.operandsOf(id)) {
                texts.erase(lastUser[operand] == id ? operand : model::noTerm);
            }
            texts[id] = term.isAlias() && !operands.empty() ? named(term, std::move(operands.back()))
                                                            : combined(term, operands);
        }
        const Text& whole = texts.at(expression.root);
        for (const Term* term : whole.once) {
            if (term->calls(Form::Random) && !drawn_.insert(term->draw).second) {
                throw Untranslatable{term->span,
                                     "this draw is used more than once, and CD++ would draw again each time; keep it "
                                     "in a state variable"};
            }
        }
        return whole;
    }

    std::string rule(const model::Rule& rule) {
        const std::string condition = print(rule.condition).condition;
        // The next rule is reached only if this rule's results are not evaluated, so it may use their draws again.
        const std::set<std::uint32_t> inConditions = drawn_;
        const bool simple = rule.outputs.size() == 1 && rule.outputs[0].target == 0U;
        const std::string delay = space_.continuous ? "" : fmt::format("\n       {{ {} }}", print(rule.delay).value);
        const std::string variables = variablesOf(rule);
        std::string text =
            fmt::format("{{ {}}}", simple ? print(rule.outputs[0].value).value + ' ' : assignments(rule.outputs, 0));
        text += (variables.empty() ? "" : fmt::format("\n       {{ {}}}", variables)) + delay;
        assigned_.clear();
        drawn_ = inConditions;
        return fmt::format("{} : {}\n       {{ {} }}\n", space_.continuous ? "derivative" : "rule", text, condition);
    }

    std::string transition(const model::Rule& rule) {
        const std::string condition = print(rule.condition).condition;
        std::string all = variablesOf(rule);
        all += assignments(rule.outputs, 0);
        assigned_.clear();
        return fmt::format("{{ {} }}{}", condition, all.empty() ? "" : " { " + all + '}');
    }

private:
    std::string assignments(const std::vector<model::Assignment>& list, std::size_t firstTarget) {
        std::string text;
        for (const model::Assignment& assignment : list) {
            if (assignment.target) {
                text += space_.targetName(firstTarget + *assignment.target) + " := ";
            }
            text += fmt::format("{}; ", print(assignment.value).value);
            if (assignment.target && firstTarget > 0) {
                assigned_.insert(*assignment.target);
            }
        }
        return text;
    }

    /// An assignment to a variable that is not declared has had its warning, and has nothing to be written as.
    std::string variablesOf(const model::Rule& rule) {
        std::vector<model::Assignment> variables = rule.variables;
        std::erase_if(variables, [](const model::Assignment& assignment) { return !assignment.target; });
        return assignments(variables, space_.ports.size());
    }

    /// A variable is printed by its name, even if the rule has assigned it.
    static std::size_t printedOperands(const Term& term) {
        return term.kind == Term::Kind::Variable ? 0 : term.operands;
    }

    static std::vector<model::TermId> termsToPrint(const model::Expression& expression) {
        std::set found{expression.root};
        for (std::vector waiting{expression.root}; !waiting.empty();) {
            const model::TermId id = waiting.back();
            waiting.pop_back();
            std::ranges::copy_if(expression.formula->operandsOf(id).first(printedOperands((*expression.formula)[id])),
                                 std::back_inserter(waiting),
                                 [&](model::TermId operand) { return found.insert(operand).second; });
        }
        return {found.begin(), found.end()};
    }

    static Text named(const Term& term, Text text) {
        if (term.role == Term::Role::Local &&
            !std::ranges::all_of(text.once, [](const Term* each) { return each->calls(Form::Random); })) {
            throw Untranslatable{term.span, "CD++ cannot give a name to the result of send or setArg"};
        }
        return text;
    }

    [[nodiscard]] Text combined(const Term& term, std::span<const Text> operands) const {
        Text text = print(term, operands);
        // A table's key is printed again in each comparison with the table's keys.
        const int copies = term.kind == Term::Kind::Column && term.column->values.size() > 1 ? 2 : 1;
        for (const Text& operand : operands) {
            for (int copy = 0; copy < copies; ++copy) {
                text.once.insert(text.once.end(), operand.once.begin(), operand.once.end());
            }
            text.nesting = std::max(text.nesting, operand.nesting + (term.implied ? 1 : 0));
        }
        if (term.calls(Form::Random) || term.calls(Form::Send) || term.calls(Form::SetArgument)) {
            text.once.push_back(&term);
        }
        constexpr int deepestSum = 900;
        requireRoom(text.value.size(), term);
        if (text.nesting > deepestSum) {
            throw Untranslatable{term.span, "written out, this sum would nest more brackets than a rule may have"};
        }
        return text;
    }

    static void requireRoom(std::size_t bytes, const Term& term) {
        constexpr std::size_t longestExpression = 4'000'000;
        if (bytes > longestExpression) {
            throw Untranslatable{
                term.span,
                "CD++ has no local names or tables, and without them this would take more than 4 MB of text"};
        }
    }

    [[nodiscard]] Text print(const Term& term, std::span<const Text> operands) const {
        switch (term.kind) {
            case Term::Kind::Number: return constant(term.number);
            case Term::Kind::Read: return {neighbour(term.neighbour, term.layer)};
            case Term::Kind::Variable:
                if (term.operands == 0 && assigned_.contains(term.variable)) {
                    throw Untranslatable{term.span,
                                         "CD++ has no 'together', and would see the new value of this variable"};
                }
                return {'$' + space_.variables[term.variable].name};
            case Term::Kind::Index: return operands[0];
            case Term::Kind::Operation: return {operation(term.operation, operands)};
            case Term::Kind::Call: return {call(term, operands)};
            case Term::Kind::Inside: return {inside(space_.neighbourhood[term.neighbour])};
            case Term::Kind::Odd: return {fmt::format("(not {})", isEven())};
            case Term::Kind::Column:
                if (operands.empty()) {
                    throw Untranslatable{term.span,
                                         "CD++ has no series, and nothing that wakes its cells at the time of a row"};
                }
                return {lookUp(term, operands[0].value, 0, term.column->values.size())};
            case Term::Kind::Tuple: return {fmt::format("[ {} ]", list(operands))};
            case Term::Kind::Element: return {fmt::format("{}!{}", operands[0].value, term.element)};
            case Term::Kind::Fault:  // The name was never declared, and the model has had its warning.
            case Term::Kind::Named:
            case Term::Kind::Use:
            case Term::Kind::Edge:  // A graph is not translated.
            case Term::Kind::Carried:
            case Term::Kind::Fold: break;
        }
        return constant(undefined);
    }

    static std::string list(std::span<const Text> operands) {
        std::string text;
        for (const Text& operand : operands) {
            text.append(text.empty() ? "" : ", ").append(operand.value);
        }
        return text;
    }

    static Text constant(double value) {
        // CD++ would round the digits of a named constant to single precision.
        for (const language::Constant& named : language::constants()) {
            if (named.value == value) {
                return {std::string(named.name)};
            }
        }
        const char* truth = value == 1 ? "t" : "(1 = 0)";
        return {plainNumber(value), std::isnan(value) ? "(? < 0)" : truth};
    }

    static std::string operation(language::Operator operation, std::span<const Text> operands) {
        const language::Operation& row = operationOf(operation);
        if (operands.size() == 1) {
            return operation == language::Operator::Not ? fmt::format("(not {})", operands[0].condition)
                                                        : fmt::format("(-1 * {})", operands[0].value);
        }
        const auto side = row.takes == language::Type::Condition ? &Text::condition : &Text::value;
        return fmt::format("({} {} {})", operands[0].*side, row.symbol, operands[1].*side);
    }

    [[nodiscard]] std::string isEven() const {
        return fmt::format("remainder({}, 2) = 0", space_.lattice.kind() == Lattice::Kind::Hexagonal
                                                       ? "cellPos(0)"
                                                       : "cellPos(0) + cellPos(1)");
    }

    [[nodiscard]] std::string inside(const model::Neighbour& neighbour) const {
        const auto bounds = [&](const Offset& offset) {
            std::vector<std::string> terms;
            for (std::size_t axis = 0; axis < offset.steps.size(); ++axis) {
                if (const int step = offset.steps[axis]; step != 0) {
                    terms.push_back(step < 0 ? fmt::format("cellPos({}) >= {}", axis, -step)
                                             : fmt::format("cellPos({}) < {}", axis,
                                                           std::max(0, space_.shape.sizes()[axis] - step)));
                }
            }
            return fmt::format("({})", fmt::join(terms, " and "));
        };
        return neighbour.even == neighbour.odd ? bounds(neighbour.even)
                                               : fmt::format("(({0} and {1}) or ((not {0}) and {2}))", isEven(),
                                                             bounds(neighbour.even), bounds(neighbour.odd));
    }

    /// Prints a binary search among the table's rows from `first` up to `end`.
    static std::string lookUp(const Term& term, const std::string& key, std::size_t first, std::size_t end) {
        const std::vector<double>& keys = term.column->table->keys;
        requireRoom(2 * (end - first) * key.size(), term);
        if (end - first == 1) {
            return fmt::format("if({} = {}, {}, ?)", key, plainNumber(keys[first]),
                               plainNumber(term.column->values[first]));
        }
        const std::size_t middle = std::midpoint(first, end);
        return fmt::format("if({} >= {}, {}, {})", key, plainNumber(keys[middle]), lookUp(term, key, middle, end),
                           lookUp(term, key, first, middle));
    }

    /// `use` wraps the reference, on each side of the choice between the parities.
    [[nodiscard]] std::string neighbour(std::size_t index, std::size_t port, std::string_view use = "{}") const {
        if (port >= space_.ports.size()) {
            const std::string name = attributeVariable(space_, index, port);
            return withStandIn_.contains(name)
                       ? fmt::format("if(${0} = {1}, ?, ${0})", name, plainNumber(standInForUndefined))
                       : '$' + name;
        }
        const model::Neighbour& neighbour = space_.neighbourhood[index];
        const auto reference = [&](const Offset& offset) {
            return fmt::format(fmt::runtime(use),
                               formatCoordinates(offset.steps) + (port > 0 ? '~' + space_.ports[port] : ""));
        };
        if (neighbour.even == neighbour.odd) {
            return reference(neighbour.even);
        }
        return fmt::format("if({}, {}, {})", isEven(), reference(neighbour.even), reference(neighbour.odd));
    }

    [[nodiscard]] std::string count(const std::string& wanted, std::size_t port) const {
        // Counts look at the first element of a tuple.
        const std::string_view use = space_.usesTuples ? "if({0}!0 = ?, {0}, {0}!0)" : "{}";
        std::string sum = "(0";
        for (std::size_t index = 0; index < space_.listedNeighbours; ++index) {
            sum += fmt::format(" + if({} = {}, 1, 0)", neighbour(index, port, use), wanted);
        }
        return sum + ')';
    }

    [[nodiscard]] std::string_view nameInCdpp(const Term& call) const {
        static const std::map<std::string_view, std::string_view> names{
            {"floor", "trunc"}, {"ceil", "truncUpper"}, {"pow", "power"}};
        const std::string_view name = call.function->name;
        if (name == "mod" || (name == "pow" && space_.arithmetic == model::Arithmetic::Cdpp)) {
            throw Untranslatable{
                call.span, name == "mod" ? "CD++ has no mod; its remainder has the sign of x"
                                         : "CD++ has no ^ or pow; its power takes only x from 0 and whole exponents"};
        }
        return names.contains(name) ? names.at(name) : name;
    }

    [[nodiscard]] std::string call(const Term& term, std::span<const Text> operands) const {
        const std::string_view name = nameInCdpp(term);
        switch (term.function->form) {
            case Form::TrueCount: return count("1", 0);
            case Form::FalseCount: return count("0", 0);
            case Form::UndefinedCount: return count("?", 0);
            case Form::StateCount: return count(operands[0].value, term.layer);
            case Form::If:
            case Form::IfUndefined:
                return fmt::format("{}({}, {})", name, operands[0].condition, list(operands.subspan(1)));
            case Form::SeedDraw: throw Untranslatable{term.span, "CD++ has no draw that all cells share"};
            case Form::Measure: throw Untranslatable{term.span, "a rule of CD++ cannot read a measure"};
            case Form::CellNumber: throw Untranslatable{term.span, "the cells of CD++ have no numbers"};
            case Form::PortValue:
                return fmt::format("portValue({})", term.text == Term::thisPort ? "thisPort" : space_.texts[term.text]);
            case Form::Send: return fmt::format("send({}, {})", space_.texts[term.text], operands[0].value);
            default: return operands.empty() ? std::string(name) : fmt::format("{}({})", name, list(operands));
        }
    }

    const model::CellSpaceModel& space_;
    std::set<std::string> withStandIn_;
    /// The variables that the present rule has set so far.
    std::set<std::uint32_t> assigned_;
    /// The numbers of the draws that this evaluation has printed.
    std::set<std::uint32_t> drawn_;
};

}  // namespace

std::string plainNumber(double value) {
    if (std::isnan(value)) {
        return "?";
    }
    if (std::abs(value) >= std::numeric_limits<double>::max()) {
        return value > 0 ? "inf" : "-inf";
    }
    constexpr std::size_t longestNumber = 400;  // Room for any double without an exponent.
    std::array<char, longestNumber> digits{};
    return {digits.data(), std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed).ptr};
}

std::string printRule(const model::Rule& rule, const model::CellSpaceModel& space) {
    return RulePrinter(space).rule(rule);
}

std::string printRules(const model::RuleList& list, const model::CellSpaceModel& space,
                       const std::set<std::string>& withStandIn) {
    RulePrinter printer(space, withStandIn);
    std::string text;
    for (const model::Rule& rule : list.rules) {
        text += printer.rule(rule);
    }
    return text;
}

std::string printGraph(const model::GraphModel& graph) {
    std::string text;
    for (const auto& [name, lifetime] : graph.states) {
        text += fmt::format("state : {} {{ {} }}\n", name, RulePrinter(graph.scope).print(lifetime).value);
    }
    for (const auto& [from, to, port, rule] : graph.transitions) {
        text += fmt::format("{} : {} {} {}{}\n", port.empty() ? "internal" : "external", graph.states[from].name,
                            graph.states[to].name, port.empty() ? "" : port + ' ',
                            RulePrinter(graph.scope).transition(rule));
    }
    return text;
}

std::string attributeVariable(const model::CellSpaceModel& space, std::size_t neighbour, std::size_t layer) {
    const bool own = space.neighbourhood[neighbour].isOrigin();
    std::string name = space.layerName(layer) + (own ? "" : fmt::format("_of{}", neighbour));
    while (std::ranges::count(space.variables, name, &model::StateVariable::name) > 0 ||
           (!own && std::ranges::count(space.attributes, name, &model::Attribute::name) > 0)) {
        name += '_';
    }
    return name;
}

}  // namespace tessera::analysis
