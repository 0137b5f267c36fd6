#pragma once

#include "engine/model/expressions/name_resolver.h"

namespace tessera::model {

/// Puts the instructions of one expression together by hand, for the interpreter. It follows the stack, guards the
/// operands whose effects a condition has to hold back, and hands out registers.
class CodeWriter {
public:
    explicit CodeWriter(Dialect dialect) : dialect_(dialect) {}

    void append(const Instruction& next);
    /// Takes back an instruction without operands.
    void dropLast();
    /// The value on top has its effects only where the one under it does not settle `operation`.
    void guardTop(language::Operator operation);
    /// Evaluating the value on top can be noticed by more than that value.
    [[nodiscard]] bool topHasEffects() const { return stack_.back().effects; }

    std::uint32_t takeRegister();
    void release(std::uint32_t index) { free_.push_back(index); }

    [[nodiscard]] const Expression& expression() const { return expression_; }
    Expression finish() && { return std::move(expression_); }

private:
    /// A value on the stack, and where its code starts.
    struct Operand {
        std::size_t start;
        bool effects;
        bool stores;
    };

    void guard(std::size_t begin, std::size_t end, language::Operator operation, std::uint32_t below);

    Dialect dialect_;
    Expression expression_;
    std::vector<Operand> stack_;
    std::vector<std::uint32_t> free_;
};

/// The value of an expression that ends in a constant, which is then all of its last operand.
inline std::optional<double> lastConstant(const Expression& expression) {
    const Instruction& last = expression.code.back();
    return last.code == Instruction::Code::Constant ? std::optional(last.number) : std::nullopt;
}

inline Instruction NameResolver::instruction(const language::SyntaxNode& node, const Expression& before) {
    return Instruction::of(term(node, node.operands > 0 ? lastConstant(before) : std::nullopt));
}

inline Term::operator Instruction() const {
    return Instruction::of(*this);
}

inline void CodeWriter::append(const Instruction& next) {
    using Form = language::Function::Form;
    std::vector<Instruction>& code = expression_.code;
    if (dialect_ == Dialect::Classic && next.code == Instruction::Code::Operation &&
        operationOf(next.operation).shortCircuits() && !next.implied) {
        guardTop(next.operation);
    }
    // Models store a value once by putting setArg in a branch, so only the branch that is taken does it.
    if (next.calls(Form::If) && std::ranges::any_of(std::span(stack_).last(2), &Operand::stores)) {
        guard(stack_.back().start, code.size(), language::Operator::NotEqual, 1);
        guard(stack_[stack_.size() - 2].start, stack_.back().start, language::Operator::Equal, 0);
    }
    // A constant axis has been checked, so such a cellPos cannot fail later.
    Operand whole{code.size(),
                  next.code == Instruction::Code::Fault || next.code == Instruction::Code::Element ||
                      next.calls(Form::Send) || next.calls(Form::SetArgument) ||
                      (next.calls(Form::CellPosition) && !lastConstant(expression_)),
                  next.calls(Form::SetArgument)};
    for (std::uint32_t i = 0; i < next.operands; ++i) {
        whole = {stack_.back().start, whole.effects || stack_.back().effects, whole.stores || stack_.back().stores};
        stack_.pop_back();
    }
    stack_.push_back(whole);
    code.push_back(next);
    expression_.depth = std::max(expression_.depth, stack_.size());
    expression_.random = expression_.random || next.calls(Form::Random);
}

inline void CodeWriter::dropLast() {
    expression_.code.pop_back();
    stack_.pop_back();
}

inline void CodeWriter::guardTop(language::Operator operation) {
    if (topHasEffects()) {
        guard(stack_.back().start, expression_.code.size(), operation, 0);
    }
}

/// Guards the code from `begin` to `end`, where the next operand starts.
inline void CodeWriter::guard(std::size_t begin, std::size_t end, language::Operator operation, std::uint32_t below) {
    auto& code = expression_.code;
    const language::Span span = code[end - 1].span;
    code.insert(code.begin() + static_cast<std::ptrdiff_t>(end), {.code = Instruction::Code::EndGuard, .span = span});
    code.insert(code.begin() + static_cast<std::ptrdiff_t>(begin),
                {.code = Instruction::Code::Guard, .operation = operation, .index = below, .span = span});
}

inline std::uint32_t CodeWriter::takeRegister() {
    if (free_.empty()) {
        return static_cast<std::uint32_t>(expression_.registers++);
    }
    const std::uint32_t index = free_.back();
    free_.pop_back();
    return index;
}

}  // namespace tessera::model
