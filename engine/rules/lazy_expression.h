#pragma once

#include "engine/rules/interpreter.h"

namespace tessera::rules {

/// An expression whose costly parts the interpreter works out only in the cells that need them. The interpreter itself
/// has no branches, which wastes time on a value such as `if(c >= 0, costly, 0)` where few cells are above 0.
class LazyExpression {
public:
    LazyExpression() = default;
    /// `constants` has the folded terms of the expression's formula. An expression with several results is always
    /// evaluated in full.
    LazyExpression(const model::Expression& expression, const model::Formula::Constants& constants, int depth = 0);
    LazyExpression(const model::Expression& expression, language::Numerics numerics);

    /// Evaluates the expression as Interpreter::evaluate does. `values` is working space, in which the result may lie.
    const double* evaluate(Interpreter& interpreter, Cells cells, std::vector<double>& values) const;

private:
    /// The whole expression. Its term is always used, and its code only if `parts_` is empty.
    model::Expression whole_;
    /// The operands of an `and`, an `or` or an `if`.
    std::vector<LazyExpression> parts_;
};

}  // namespace tessera::rules
