// The part of ExpressionParser that deals with sums: all that goes over the neighbours, a range or an array.

#include <fmt/format.h>

#include "engine/language/expression_parser.h"

namespace tessera::language {

bool ExpressionParser::seesLoopOverCells(const TokenCursor& tokens, std::size_t ahead) {
    return tokens.sees("for", ahead) && tokens.sees("in", ahead + 2) &&
           tokens.peek(ahead + 3).kind == TokenKind::Name &&
           (tokens.sees(")", ahead + 4) || tokens.sees("where", ahead + 4));
}

// The name after `for` is used before it is written, so the parser has to know it when it gets to the bracket.
void ExpressionParser::findLoops() {
    std::vector<std::size_t> open;
    for (std::size_t ahead = 0; tokens_.peek(ahead).kind != TokenKind::End; ++ahead) {
        const Token& next = tokens_.peek(ahead + 1);
        if (tokens_.peek(ahead).startsEntry) {
            open.clear();
        }
        if (tokens_.sees("(", ahead) || tokens_.sees("[", ahead)) {
            open.push_back(tokens_.position() + ahead);
        } else if ((tokens_.sees(")", ahead) || tokens_.sees("]", ahead)) && !open.empty()) {
            open.pop_back();
        } else if (tokens_.sees("for", ahead) && !open.empty() && next.kind == TokenKind::Name &&
                   !isKeyword(next.text)) {
            const bool overCells = seesLoopOverCells(tokens_, ahead);
            loops_.emplace(open.back(), Loop{next, tokens_.sees("in", ahead + 2) && !overCells, overCells});
        }
    }
}

ExpressionParser::Operand ExpressionParser::extreme(const Function& function, Span start) {
    const std::string example = "as in " + function.signature();
    tokens_.expect("(", example);
    require(operation(logicLevel), Type::Value);
    if (tokens_.accept(")")) {
        return addNode({.kind = SyntaxNode::Kind::Call,
                        .span = start.to(tokens_.previous().span),
                        .operands = 1,
                        .function = &function},
                       Type::Value);
    }
    tokens_.expect(",", example);
    for (bool more = true; more;) {
        require(operation(logicLevel), Type::Value);
        more = tokens_.accept(",");
        if (!more) {
            tokens_.expect(")", example);
        }
        addNode({.kind = SyntaxNode::Kind::Call,
                 .span = start.to(tokens_.previous().span),
                 .operands = 2,
                 .function = &function,
                 .implied = more},
                Type::Value);
    }
    return {Type::Value, nodes_.back().span};
}

ExpressionParser::Operand ExpressionParser::sumOfArray(const Function& function, Span start) {
    const std::string usage = fmt::format("{0} goes over the neighbours; write {0}({1}), or {0}({1} where CONDITION)",
                                          function.name, function.parameters);
    if (!function.has(Function::OfArrays) || function.form == Function::Form::Fold || !tokens_.accept("(")) {
        throw SyntaxError{start, usage};
    }
    Operand array{};
    try {
        array = operation(logicLevel);
    } catch (const SyntaxError& error) {
        // An unknown `n` is not a misspelt array, but the neighbour of a `for` that was left out.
        throw error.message.starts_with("unknown name 'n'") ? SyntaxError{start, usage} : error;
    }
    const Type type = function.form == Function::Form::Count ? array.type : function.result;
    require(array, type);
    tokens_.expect(")", "or 'for'");
    return addNode({.kind = SyntaxNode::Kind::Call,
                    .span = start.to(tokens_.previous().span),
                    .operands = 1,
                    .number = type == Type::Condition ? 1.0 : 0.0,
                    .function = &function},
                   function.result);
}

ExpressionParser::Operand ExpressionParser::sum(const Function* function, Span start) {
    const Loop& loop = loops_.at(tokens_.position());
    if (function == nullptr && !loop.overRange) {
        throw SyntaxError{loop.name.span,
                          "an array goes over a range, as in [2 * k for k in 0..4], since cells differ in how many "
                          "neighbours they have"};
    }
    if (loop.overCells && (function->has(Function::Locates) || function->form == Function::Form::Fold)) {
        throw SyntaxError{start, "only sum, mean, min, max, count, any and all can go over the cells of a space"};
    }
    tokens_.take();
    const int outerDepth = std::exchange(usedDepth_, 0);
    const std::size_t outerNames = frame_.size();
    auto sum =
        std::make_shared<Definition>(Definition{.kind = Definition::Kind::Sum, .span = start, .function = function});
    std::optional<Token> running;
    if (function != nullptr && function->form == Function::Form::Fold) {
        running = tokens_.take();
        tokens_.expect(":=", "as in " + function->signature());
        apart(sum->start, Type::Value);
        tokens_.expect(";", "as in " + function->signature());
    }
    declare(loop.name, {{{}, {}, loop.overRange ? Type::Value : Type::Neighbour}, true, loop.overRange, loop.overCells},
            outerNames);
    if (running) {
        declare(*running, {{}, true, true}, outerNames);
    }
    const bool takesEither = function == nullptr || function->form == Function::Form::Count;
    sum->type = apart(sum->result, takesEither ? std::nullopt : std::optional(function->result)).type;
    sum->locals.assign(frame_.begin() + static_cast<std::ptrdiff_t>(outerNames), frame_.end());
    readLoop(*sum, loop);
    frame_.resize(outerNames);
    sum->givesNeighbour = function != nullptr && function->has(Function::Locates) && !loop.overRange;
    sum->hasTuples = hasTuples(sum->result) || hasTuples(sum->where) || hasTuples(sum->start);
    sum->depth = 1 + std::exchange(usedDepth_, outerDepth);
    const Type type = function != nullptr ? function->result : sum->type;
    return addUse(std::move(sum), start, type);
}

/// Parses a sum from its `for` to the closing bracket.
void ExpressionParser::readLoop(Definition& sum, const Loop& loop) {
    tokens_.expect("for", "or an operator");
    tokens_.take();
    if (loop.overRange) {
        // The bounds cannot use the sum's own names.
        const auto own = frame_.end() - std::ssize(sum.locals);
        const std::vector<Local> hidden(own, frame_.end());
        frame_.erase(own, frame_.end());
        tokens_.take();
        apart(sum.first, Type::Value);
        tokens_.expect("..", "and the last index, as in 'for k in 0..4'");
        apart(sum.last, Type::Value);
        frame_.insert(frame_.end(), hidden.begin(), hidden.end());
    } else if (loop.overCells) {
        tokens_.take();
        const Token& cells = tokens_.take();
        sum.cells = {std::string(cells.text), cells.span};
    } else if (tokens_.accept("with")) {
        sum.withOutside = tokens_.accept("outside");
        sum.withSelf = !sum.withOutside;
        if (sum.withSelf) {
            tokens_.expect("self", "or 'outside', as in sum(n for n with self)");
        }
    }
    if (sum.function == nullptr) {
        tokens_.expect("]", "to close the array");
        return;
    }
    if (tokens_.accept("where")) {
        apart(sum.where, Type::Condition);
    }
    tokens_.expect(")", sum.where.empty() ? "or 'where'" : "or an operator");
}

}  // namespace tessera::language
