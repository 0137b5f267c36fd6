#pragma once

#include "engine/rules/interpreter.h"

namespace tessera::rules {

/// An expression whose costly parts the interpreter works out only in the cells that need them. The interpreter itself
/// has no branches, which wastes time on a value such as `if(c >= 0, costly, 0)` where few cells are above 0.
class LazyExpression {
public:
    LazyExpression() = default;
    /// `constants` has the folded terms of its formula. Of an expression with several results, no part is left out.
    LazyExpression(const model::Expression& expression, const model::Formula::Constants& constants, int depth = 0);
    LazyExpression(const model::Expression& expression, language::Numerics numerics);

    /// As Interpreter::evaluate. `values` is working space, in which the result may lie.
    const double* evaluate(Interpreter& interpreter, Cells cells, std::vector<double>& values) const;

private:
    /// Its term, and its code if it has no parts.
    model::Expression whole_;
    /// The operands of an `and`, an `or` or an `if`.
    std::vector<LazyExpression> parts_;
};

}  // namespace tessera::rules
