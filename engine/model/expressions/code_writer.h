#pragma once

#include "engine/model/cell_space_model.h"

namespace tessera::model {

/// Puts the instructions of one expression together. It follows the stack, guards the operands whose effects a
/// condition has to hold back, and hands out registers.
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
std::optional<double> lastConstant(const Expression& expression);

}  // namespace tessera::model
