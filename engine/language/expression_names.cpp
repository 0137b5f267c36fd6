// The part of ExpressionParser that deals with names: what each stands for, calls and definitions.

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/language/constants.h"
#include "engine/language/expression_parser.h"
#include "engine/language/name_lookup.h"

namespace tessera::language {
namespace {

using NodeKind = SyntaxNode::Kind;

constexpr int deepestDefinitions = 100;
constexpr std::size_t mostNamesInFrame = 1000;

}  // namespace

// The nearest meaning of a name counts: that of the frame, the section, the model, a module that it uses, a plugin,
// and last the language.
// A name that holds a value leaves a function of the same name to be called.
ExpressionParser::Operand ExpressionParser::named() {
    const Token& name = tokens_.take();
    const auto added = std::ranges::find(vocabulary_.functions, name.text, &Function::name);
    const Function* function = added != vocabulary_.functions.end() ? *added : findFunction(name.text);
    const Meanings own = meaningsOf(name, vocabulary_, inFunction_);
    const bool isDefined = static_cast<bool>(own.function);
    if (!tokens_.sees("(") || bare_ || (function == nullptr && !isDefined)) {
        if (const auto known = std::ranges::find(frame_.rbegin(), frame_.rend(), name.text, &Local::text);
            known != frame_.rend()) {
            return local(frame_.rend() - known - 1, name.span);
        }
        if (own.let) {
            return use(own.let, name);
        }
        // Without braces too, `beta (2,3)` calls the function, and is not a parameter and a delay.
        const bool calls =
            tokens_.sees("(") && function != nullptr && !function->parameters.empty() && knows(name.text);
        if (own.parameter != nullptr && !calls) {
            return addNode({.kind = NodeKind::Literal, .span = name.span, .number = own.parameter->value}, Type::Value);
        }
        if (own.measure) {
            return addNode({.kind = NodeKind::Call,
                            .span = name.span,
                            .number = static_cast<double>(*own.measure),
                            .function = unnamedFunction(Function::Form::Measure)},
                           Type::Value);
        }
    }
    if (own.isUnclear) {
        failOnName(name);
    }
    // With arguments, `f` is the F distribution, or the model's own function.
    if ((name.text == "t" || name.text == "f") && !(tokens_.sees("(") && (isDefined || name.text == "f"))) {
        return addNode({.kind = NodeKind::Constant, .span = name.span, .number = name.text == "t" ? 1.0 : 0.0},
                       Type::Condition);
    }
    if (isDefined) {
        return use(own.function, name);
    }
    if (const Constant* constant = findConstant(name.text)) {
        return addNode({.kind = NodeKind::Constant, .span = name.span, .number = constant->value}, Type::Value);
    }
    if (std::string table = function == nullptr ? tableNamed(name, vocabulary_) : ""; !table.empty()) {
        return column(name, std::move(table));
    }
    if (function == nullptr) {
        failOnName(name);
    }
    if (function->form == Function::Form::Self) {
        return finishCell({.kind = NodeKind::Self, .span = name.span});
    }
    if ((function->goesOverNeighbours() || function->isExtreme()) && tokens_.sees("(") &&
        loops_.contains(tokens_.position())) {
        return sum(function, name.span);
    }
    if (function->goesOverNeighbours()) {
        return sumOfArray(*function, name.span);
    }
    return function->isExtreme() ? extreme(*function, name.span) : call(*function, name.span);
}

void ExpressionParser::failOnName(const Token& name) const {
    std::vector<std::string> known;
    std::ranges::transform(frame_, std::back_inserter(known), &Local::text);
    known.insert(known.end(), {"and", "or", "not", "xor", "imp", "eqv"});
    for (const Function& function : functions()) {
        known.emplace_back(function.name);
    }
    for (const Constant& constant : constants()) {
        known.emplace_back(constant.name);
    }
    throw whyUnknown(name, vocabulary_, std::move(known), inFunction_);
}

ExpressionParser::Operand ExpressionParser::local(std::size_t place, Span span) {
    SyntaxNode node{.kind = NodeKind::Local, .span = span, .number = static_cast<double>(place)};
    if (frame_[place].isOfCells && std::ranges::any_of(std::span(frame_).subspan(place + 1), &Local::isOfCells)) {
        throw SyntaxError{span, "a sum over cells cannot read the cell of a sum around it"};
    }
    if (std::string port = portAfter(); !port.empty()) {
        requireNeighbour(node, span);
        node.name = std::move(port);
        node.span = span.to(tokens_.previous().span);
    }
    return addNode(std::move(node), frame_[place].type == Type::Condition ? Type::Condition : Type::Value);
}

bool ExpressionParser::isNeighbour(const SyntaxNode& node) const {
    if (node.kind == NodeKind::Local) {
        const Local& name = frame_[static_cast<std::size_t>(node.number)];
        return node.name.empty() &&
               (name.type == Type::Neighbour || (!name.value.empty() && isNeighbour(name.value.back())));
    }
    return node.name.empty() &&
           (node.kind == NodeKind::Cell || node.kind == NodeKind::NumberedCell || node.kind == NodeKind::Self ||
            (node.kind == NodeKind::Defined && node.definition->givesNeighbour));
}

void ExpressionParser::requireNeighbour(const SyntaxNode& node, Span span) {
    Local* name = node.kind == NodeKind::Local ? &frame_[static_cast<std::size_t>(node.number)] : nullptr;
    if (!isNeighbour(node) &&
        (!node.name.empty() || name == nullptr || name->type == Type::Condition || name->isNumber)) {
        throw SyntaxError{span, "expected a neighbour, such as self, (0,1) or the n of 'for n'"};
    }
    if (name != nullptr && name->type != Type::Neighbour) {
        if (!name->value.empty()) {
            requireNeighbour(name->value.back(), span);
        }
        name->type = Type::Neighbour;
        name->isSettled = true;
    }
}

ExpressionParser::Operand ExpressionParser::column(const Token& name, std::string linked) {
    SyntaxNode node{.kind = NodeKind::Column, .span = name.span, .name = std::move(linked)};
    // Without braces, `weather.rain (0,0)` is a result and a delay.
    if (tokens_.sees("(") && (!bare_ || tokens_.peek().span.begin == name.span.end)) {
        tokens_.take();
        require(operation(logicLevel), Type::Value);
        tokens_.expect(")", "after the key");
        node.operands = 1;
        node.span = name.span.to(tokens_.previous().span);
    }
    return addNode(std::move(node), Type::Value);
}

ExpressionParser::Operand ExpressionParser::call(const Function& function, Span start) {
    SyntaxNode node{.kind = NodeKind::Call, .span = start, .function = &function};
    const auto expect = [&](std::string_view symbol) {
        if (!tokens_.accept(symbol)) {
            tokens_.failExpecting(quote(symbol) + " as in " + function.signature());
        }
    };
    if (function.parameters.ends_with("...")) {
        expect("(");
        return list(std::move(node), ")");
    }
    const std::vector<Type> parameters = function.parameterTypes();
    if (!parameters.empty() || (tokens_.sees("(") && tokens_.sees(")", 1))) {
        expect("(");
        for (std::size_t i = 0; i < parameters.size(); ++i) {
            if (i > 0 && parameters[i] == Type::Port && tokens_.sees(")")) {
                break;
            }
            if (i > 0) {
                expect(",");
            }
            if (parameters[i] == Type::Port) {
                node.name = portArgument();
            } else {
                require(operation(logicLevel), parameters[i]);
                ++node.operands;
            }
        }
        expect(")");
    }
    node.span = start.to(tokens_.previous().span);
    return addNode(std::move(node), function.result);
}

std::string ExpressionParser::portArgument() {
    const TokenKind kind = tokens_.peek().kind;
    if (kind != TokenKind::Name && kind != TokenKind::Port && kind != TokenKind::Variable) {
        tokens_.failExpecting("the name of a port");
    }
    return std::string(tokens_.take().text.substr(kind == TokenKind::Name ? 0 : 1));
}

ExpressionParser::Operand ExpressionParser::use(Definitions::Found found, const Token& name) {
    constexpr int levelsOfDefinition = 4;
    const std::shared_ptr<const Definition> definition = found.use(name.span, depth_ + levelsOfDefinition);
    const std::vector<Definition::Name>& arguments = definition->arguments;
    std::size_t given = 0;
    if (definition->kind == Definition::Kind::Function && tokens_.sees("(") &&
        (!bare_ || !arguments.empty() || tokens_.sees(")", 1))) {
        for (tokens_.take(); given == 0 ? !tokens_.sees(")") : tokens_.accept(","); ++given) {
            const Operand argument = operation(logicLevel);
            if (given < arguments.size()) {
                require(argument, arguments[given].type);
            }
            addNode({.kind = NodeKind::Argument,
                     .span = argument.span,
                     .operands = 1,
                     .number = static_cast<double>(given),
                     .definition = definition},
                    Type::Value);
        }
        tokens_.expect(")", "or ','");
    }
    if (given != arguments.size()) {
        std::vector<std::string_view> names;
        std::ranges::transform(arguments, std::back_inserter(names),
                               [&](const Definition::Name& argument) { return reporter_.text().text(argument.span); });
        throw SyntaxError{
            name.span.to(tokens_.previous().span),
            fmt::format("{}({}) takes {} argument{}, but gets {}", reporter_.text().text(definition->span),
                        fmt::join(names, ", "), names.size(), names.size() == 1 ? "" : "s", given)};
    }
    return addUse(definition, name.span, definition->type);
}

ExpressionParser::Operand ExpressionParser::addUse(std::shared_ptr<const Definition> definition, Span start,
                                                   Type type) {
    if (definition->depth > deepestDefinitions) {
        throw SyntaxError{start,
                          fmt::format("functions, lets and sums may nest at most {} levels deep", deepestDefinitions)};
    }
    usedDepth_ = std::max(usedDepth_, definition->depth);
    const auto operands = static_cast<std::uint32_t>(definition->arguments.size());
    const Operand result = addNode({.kind = NodeKind::Defined,
                                    .span = start.to(tokens_.previous().span),
                                    .operands = operands,
                                    .definition = std::move(definition)},
                                   type);
    // Without braces, `best ~wait` is a result and a delay.
    const bool reads = isNeighbour(nodes_.back()) && (!bare_ || tokens_.peek().span.begin == result.span.end);
    std::string port = reads ? portAfter() : "";
    return port.empty() ? result
                        : addNode({.kind = NodeKind::PortOf,
                                   .span = start.to(tokens_.previous().span),
                                   .operands = 1,
                                   .name = std::move(port)},
                                  Type::Value);
}

ExpressionParser::Operand ExpressionParser::apart(ExpressionSyntax& syntax, std::optional<Type> type) {
    ExpressionSyntax outer = std::exchange(nodes_, {});
    const Operand result = operation(logicLevel);
    require(result, type.value_or(result.type));
    syntax = std::exchange(nodes_, std::move(outer));
    return {type.value_or(result.type), result.span};
}

/// Adds a local name to the frame. It must differ from the frame's names from index `scope` on.
void ExpressionParser::declare(const Token& name, Local local, std::size_t scope) {
    if (name.kind != TokenKind::Name || isKeyword(name.text)) {
        throw SyntaxError{name.span, "expected a name, but found " + quote(name.text)};
    }
    if (std::ranges::count(std::span(frame_).subspan(scope), name.text, &Local::text) > 0) {
        throw SyntaxError{name.span, quote(name.text) + " has a value already; give the new one another name"};
    }
    if (frame_.size() == mostNamesInFrame) {
        throw SyntaxError{name.span,
                          fmt::format("a function may have at most {} arguments and local names", mostNamesInFrame)};
    }
    local.text = name.text;
    local.span = name.span;
    frame_.push_back(std::move(local));
}

void ExpressionParser::readArguments() {
    while (frame_.empty() ? !tokens_.sees(")") : tokens_.accept(",")) {
        if (tokens_.atEnd()) {
            tokens_.failExpecting("the name of an argument");
        }
        declare(tokens_.take(), {{}, false}, 0);
    }
    tokens_.expect(")", "or ','");
}

std::shared_ptr<const Definition> ExpressionParser::valueOfNeighbour() {
    auto result = std::make_shared<Definition>(Definition{.kind = Definition::Kind::Sum, .span = tokens_.peek().span});
    std::size_t ahead = 0;
    while (!tokens_.sees("n", ahead) && tokens_.peek(ahead).kind != TokenKind::End) {
        ++ahead;
    }
    frame_ = {{{"n", tokens_.peek(ahead).span, Type::Neighbour}}};
    apart(result->result, Type::Value);
    expectEnd();
    result->locals.assign(frame_.begin(), frame_.end());
    frame_.clear();
    return result;
}

ExpressionSyntax ExpressionParser::neighbour(bool simple) {
    ExpressionSyntax syntax = simple ? simpleValue() : value();
    if (!isNeighbour(syntax.back())) {
        throw SyntaxError{syntax.back().span, "expected a neighbour, such as (0,1), argmin(x for n) or pick(x for n)"};
    }
    return syntax;
}

std::shared_ptr<const Definition> ExpressionParser::definition(Definition::Kind kind, int depth) {
    depth_ = depth;
    inFunction_ = kind == Definition::Kind::Function;
    auto result = std::make_shared<Definition>(Definition{.kind = kind, .span = tokens_.take().span});
    if (kind == Definition::Kind::Function && tokens_.accept("(")) {
        readArguments();
    }
    const auto arguments = std::ssize(frame_);
    tokens_.expect(
        "{", kind == Definition::Kind::Let ? "after the name; a let has no arguments" : "and the function's result");
    while (tokens_.sees(":=", 1)) {
        const Token name = tokens_.take();
        if (name.kind == TokenKind::Variable || name.kind == TokenKind::Port) {
            throw SyntaxError{name.span, "only a rule can set a port or a variable; a local name has no $ or ~"};
        }
        tokens_.take();
        Local local;
        local.type = apart(local.value, std::nullopt).type;
        tokens_.expect(";", "and then the result");
        declare(name, std::move(local), 0);
    }
    result->type = apart(result->result, std::nullopt).type;
    result->givesNeighbour = isNeighbour(result->result.back());
    expectEnd();
    tokens_.accept(";");
    tokens_.expect("}", "after the result");
    if (!tokens_.atEnd()) {
        throw SyntaxError{tokens_.peek().span,
                          "expected the end of the entry, but found " + quote(tokens_.peek().text)};
    }
    result->arguments.assign(frame_.begin(), frame_.begin() + arguments);
    result->locals.assign(frame_.begin() + arguments, frame_.end());
    result->hasTuples =
        hasTuples(result->result) || std::ranges::any_of(result->locals, hasTuples, &Definition::Name::value);
    result->depth = 1 + usedDepth_;
    return result;
}

}  // namespace tessera::language
