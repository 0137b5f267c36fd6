#include "engine/language/expression_parser.h"

#include <fmt/format.h>

#include "engine/base/time.h"
#include "engine/base/value.h"
#include "engine/language/constants.h"

namespace tessera::language {
namespace {

using Kind = SyntaxNode::Kind;

constexpr int deepestNesting = 1000;

}  // namespace

ExpressionParser::ExpressionParser(TokenCursor& tokens, const Vocabulary& vocabulary, const Reporter& reporter)
    : tokens_(tokens), vocabulary_(vocabulary), reporter_(reporter) {
    if (vocabulary.modules != nullptr) {
        tokens.respell([&](const Token& token) { return vocabulary.modules->spellingOf(token, reporter); });
    }
    findLoops();
}

bool ExpressionParser::isKeyword(std::string_view name) {
    return name == "not" || findInfix(name) != nullptr;
}

bool ExpressionParser::knows(std::string_view name) {
    const Function* function = findFunction(name);
    return name == "t" || isKeyword(name) || (function != nullptr && !function->yields) ||
           findConstant(name) != nullptr;
}

ExpressionSyntax ExpressionParser::value() {
    return whole(logicLevel, Type::Value);
}

ExpressionSyntax ExpressionParser::condition() {
    return whole(logicLevel, Type::Condition);
}

ExpressionSyntax ExpressionParser::simpleValue() {
    return whole(precedence::sign, Type::Value);
}

ExpressionSyntax ExpressionParser::whole(int precedence, Type type) {
    nodes_.clear();
    frame_.clear();
    depth_ = 0;
    usedDepth_ = 0;
    bare_ = precedence != logicLevel;
    const Operand result = operation(precedence);
    if (precedence == logicLevel && tokens_.peek().kind != TokenKind::Port &&
        tokens_.peek().kind != TokenKind::Variable) {
        expectEnd();
    }
    require(result, type);
    return std::move(nodes_);
}

void ExpressionParser::expectEnd() {
    if (tokens_.sees("for")) {
        throw SyntaxError{tokens_.peek().span,
                          "'for' belongs in a sum or an array, as in sum(n for n) or [2 * k for k in 0..4]"};
    }
    if (tokens_.sees(":=") && nodes_.size() > 1 && nodes_.back().kind == Kind::Element) {
        throw SyntaxError{nodes_.back().span,
                          "the index of an element that is set is a plain number; otherwise set the whole array, as in "
                          "[if(j = k, x, ~s!j) for j in 0..2]"};
    }
    if (!tokens_.sees("}") && !tokens_.sees(";") && !tokens_.peek().startsEntry) {
        tokens_.failExpecting("an operator or '}'");
    }
}

ExpressionParser::Operand ExpressionParser::operation(int precedence) {
    if (++depth_ > deepestNesting) {
        throw SyntaxError{tokens_.peek().span,
                          fmt::format("an expression may nest at most {} levels deep", deepestNesting)};
    }
    const bool wasBare = std::exchange(bare_, bare_ && precedence != logicLevel);
    Operand left = unary();
    const Operation* before = nullptr;
    for (const Operation* infix = nullptr;
         (infix = findInfix(tokens_.peek().text)) != nullptr && infix->precedence >= precedence;) {
        const Span symbol = tokens_.take().span;
        if (before != nullptr && before->precedence == precedence::comparison &&
            infix->precedence == precedence::comparison) {
            throw SyntaxError{symbol, "comparisons cannot be chained; join them with 'and'"};
        }
        if (before != nullptr && before->precedence == logicLevel && before != infix && infix->id == Operator::And) {
            reporter_.warning(symbol, fmt::format("'a {0} b and c' means '(a {0} b) and c', as in CD++; add brackets "
                                                  "to say which is meant",
                                                  before->symbol));
        }
        require(left, infix->takes);
        const Operand right = operation(infix->precedence + 1);
        require(right, infix->takes);
        left =
            addNode({.kind = Kind::Operation, .span = left.span.to(right.span), .operands = 2, .operation = infix->id},
                    infix->gives);
        before = infix;
    }
    refuseForeignOperator();
    --depth_;
    bare_ = wasBare;
    return left;
}

void ExpressionParser::refuseForeignOperator() const {
    static const std::map<std::string_view, std::string> spellings{{"==", "="}, {"&&", "and"}, {"||", "or"}};
    const Token& token = tokens_.peek();
    const auto found = token.kind == TokenKind::Stray ? spellings.find(token.text) : spellings.end();
    if (found == spellings.end()) {
        return;
    }
    Fix fix = Fix::replacing(std::string(token.text), found->second);
    // A word such as `and` needs spaces around it, which the symbol that it replaces may lack.
    if (isLetter(fix.text[0])) {
        fix.text.insert(0, tokens_.previous().span.end == token.span.begin ? " " : "");
        fix.text.append(tokens_.peek(1).span.begin == token.span.end ? " " : "");
    }
    throw SyntaxError{token.span, fmt::format("rules write {} for {}", quote(found->second), quote(token.text)), fix};
}

ExpressionParser::Operand ExpressionParser::unary() {
    const Span start = tokens_.peek().span;
    if (tokens_.accept("not")) {
        const Operand operand = operation(precedence::negation);
        require(operand, Type::Condition);
        return addNode(
            {.kind = Kind::Operation, .span = start.to(operand.span), .operands = 1, .operation = Operator::Not},
            Type::Condition);
    }
    if (tokens_.sees("-") || tokens_.sees("+")) {
        const bool negate = tokens_.take().text == "-";
        const Operand operand = operation(precedence::sign);
        require(operand, Type::Value);
        const Span span = start.to(operand.span);
        if (negate && nodes_.back().kind != Kind::Literal) {
            return addNode({.kind = Kind::Operation, .span = span, .operands = 1, .operation = Operator::Negate},
                           Type::Value);
        }
        nodes_.back().number *= negate ? -1 : 1;
        nodes_.back().span = span;
        return {Type::Value, span};
    }
    return power();
}

ExpressionParser::Operand ExpressionParser::power() {
    Operand base = primary();
    while (tokens_.accept("!")) {
        base = element(base);
    }
    if (!tokens_.accept("^")) {
        return base;
    }
    require(base, Type::Value);
    const Operand exponent = operation(precedence::sign);
    require(exponent, Type::Value);
    return addNode(
        {.kind = Kind::Call, .span = base.span.to(exponent.span), .operands = 2, .function = findFunction("pow")},
        Type::Value);
}

ExpressionParser::Operand ExpressionParser::element(const Operand& whole) {
    require(whole, whole.type);
    SyntaxNode node{.kind = Kind::Element, .span = whole.span, .operands = 1};
    if (tokens_.peek().kind == TokenKind::Number || tokens_.peek().startsEntry ||
        (tokens_.peek().kind == TokenKind::Symbol && !tokens_.sees("("))) {
        node.number = integer("an element number, from 0");
    } else {
        require(primary(), Type::Value);
        ++node.operands;
    }
    node.span = whole.span.to(tokens_.previous().span);
    return addNode(std::move(node), whole.type);
}

ExpressionParser::Operand ExpressionParser::primary() {
    const Token& token = tokens_.peek();
    if (token.kind == TokenKind::Number) {
        const auto number = parseNumberOrDuration(tokens_.take().text);
        if (!number) {
            throw SyntaxError{token.span, quote(token.text) + " is beyond the range of numbers"};
        }
        // A duration is exact in CD++'s arithmetic too, as a constant is.
        return addNode({.kind = isLetter(token.text.back()) ? Kind::Constant : Kind::Literal,
                        .span = token.span,
                        .number = *number},
                       Type::Value);
    }
    if (token.kind == TokenKind::Variable) {
        return addNode({.kind = Kind::Variable, .span = token.span, .name = std::string(tokens_.take().text.substr(1))},
                       Type::Value);
    }
    if (token.kind == TokenKind::Name && findInfix(token.text) == nullptr) {
        return named();
    }
    if (token.kind == TokenKind::Column) {
        return column(tokens_.take(), std::string(token.text));
    }
    if (token.kind == TokenKind::Port && !tokens_.sees(":=", 1)) {
        return finishCell({.kind = Kind::Self, .span = token.span});
    }
    if (tokens_.accept("?")) {
        return addNode({.kind = Kind::Constant, .span = token.span, .number = undefined}, Type::Value);
    }
    if (tokens_.sees("(")) {
        const std::size_t number = tokens_.sees("-", 1) || tokens_.sees("+", 1) ? 2 : 1;
        return tokens_.peek(number).kind == TokenKind::Number && tokens_.sees(",", number + 1) ? cell() : bracketed();
    }
    if (vocabulary_.numberedNeighbours && tokens_.sees("[") && parseInteger(tokens_.peek(1).text) &&
        tokens_.sees("]", 2)) {
        return numberedCell();
    }
    if (tokens_.sees("[")) {
        return loops_.contains(tokens_.position()) ? sum(nullptr, token.span)
                                                   : list({.kind = Kind::Tuple, .span = tokens_.take().span}, "]");
    }
    tokens_.failExpecting("a value");
}

ExpressionParser::Operand ExpressionParser::bracketed() {
    const Span start = tokens_.take().span;
    const Operand inner = operation(logicLevel);
    tokens_.expect(")", "or an operator");
    return {inner.type, start.to(tokens_.previous().span)};
}

ExpressionParser::Operand ExpressionParser::cell() {
    SyntaxNode node{.kind = Kind::Cell, .span = tokens_.peek().span};
    readSteps(node);
    return finishCell(std::move(node));
}

ExpressionParser::Operand ExpressionParser::numberedCell() {
    SyntaxNode node{.kind = Kind::NumberedCell, .span = tokens_.take().span};
    node.number = integer("a neighbour's number");
    if (const Span close = tokens_.take().span; tokens_.sees("(") && tokens_.peek().span.begin == close.end) {
        readSteps(node);
    }
    return finishCell(std::move(node));
}

void ExpressionParser::readSteps(SyntaxNode& node) {
    tokens_.take();
    do {
        const int sign = tokens_.accept("-") ? -1 : 1;
        tokens_.accept("+");
        node.offset.steps.push_back(sign * integer("a whole number in the neighbour's offset"));
    } while (tokens_.accept(","));
    tokens_.expect(")", "after the neighbour's offset");
}

ExpressionParser::Operand ExpressionParser::finishCell(SyntaxNode node) {
    node.name = portAfter();
    node.span = node.span.to(tokens_.previous().span);
    return addNode(std::move(node), Type::Value);
}

std::string ExpressionParser::portAfter() {
    return std::string(tokens_.peek().kind == TokenKind::Port && !tokens_.sees(":=", 1) ? tokens_.take().text.substr(1)
                                                                                        : "");
}

ExpressionParser::Operand ExpressionParser::list(SyntaxNode node, std::string_view closing) {
    do {
        require(operation(logicLevel), Type::Value);
        ++node.operands;
    } while (tokens_.accept(","));
    tokens_.expect(closing, "to close the list");
    node.span = node.span.to(tokens_.previous().span);
    return addNode(std::move(node), Type::Value);
}

int ExpressionParser::integer(std::string_view what) {
    constexpr int largestInteger = 2'000'000'000;
    const auto number = parseInteger(tokens_.peek().text);
    if (!number || *number > largestInteger) {
        tokens_.failExpecting(std::string(what));
    }
    tokens_.take();
    return static_cast<int>(*number);
}

/// Requires `operand`, which must be the operand parsed last, to have the given type.
void ExpressionParser::require(const Operand& operand, Type type) {
    if (type == Type::Neighbour) {
        requireNeighbour(nodes_.back(), operand.span);
        return;
    }
    if (nodes_.back().kind == Kind::Local) {
        Local& name = frame_[static_cast<std::size_t>(nodes_.back().number)];
        if (!std::exchange(name.isSettled, true)) {
            name.type = type;
        }
        if (name.type == type) {
            return;
        }
    }
    const bool bareUndefined = nodes_.back().kind == Kind::Constant && std::isnan(nodes_.back().number);
    const Type given = nodes_.back().kind == Kind::Local &&
                               frame_[static_cast<std::size_t>(nodes_.back().number)].type == Type::Condition
                           ? Type::Condition
                           : operand.type;
    if (given != type && !bareUndefined) {
        throw SyntaxError{operand.span,
                          type == Type::Condition
                              ? "expected a condition, but this is a value; compare it with something"
                              : "expected a value, but this is a condition; if(condition, 1, 0) makes it one"};
    }
}

ExpressionParser::Operand ExpressionParser::addNode(SyntaxNode node, Type type) {
    nodes_.push_back(std::move(node));
    return {type, nodes_.back().span};
}

}  // namespace tessera::language
