#include "engine/rules/lazy_expression.h"

#include "engine/base/instructions.h"
#include "engine/model/expressions/lowering.h"

namespace tessera::rules {

namespace {

using language::Operator;
using model::Term;

TESSERA_FOR_WIDEST_VECTORS std::size_t countOf(std::span<const double> values, double wanted) {
    std::size_t count = 0;
    for (const double value : values) {
        count += value == wanted ? 1 : 0;
    }
    return count;
}

model::Formula::Constants constantsOf(const model::Expression& expression, language::Numerics numerics) {
    model::Formula::Constants constants;
    expression.formula->fold(numerics, constants);
    return constants;
}

}  // namespace

LazyExpression::LazyExpression(const model::Expression& expression, language::Numerics numerics)
    : LazyExpression(expression, constantsOf(expression, numerics)) {}

LazyExpression::LazyExpression(const model::Expression& expression, const model::Formula::Constants& constants,
                               int depth)
    : whole_(model::lowered(expression.formula, expression.roots(), &constants)) {
    // The depth is limited because each part recomputes the terms that it shares with the others.
    constexpr int deepest = 4;
    constexpr std::size_t fewestSaved = 6;
    const model::Formula& formula = *expression.formula;
    model::TermId root = expression.root;
    while (formula[root].isAlias()) {
        root = formula.operandsOf(root).back();
    }
    const Term& term = formula[root];
    const bool chooses =
        term.applies(Operator::And) || term.applies(Operator::Or) || term.calls(language::Function::Form::If);
    if (!chooses || depth == deepest || whole_.code.size() <= fewestSaved || !expression.furtherRoots.empty() ||
        expression.term().has(Term::IsOrdered)) {
        return;
    }
    for (const model::TermId operand : formula.operandsOf(root)) {
        parts_.emplace_back(expression.part(operand), constants, depth + 1);
    }
    if (parts_[0].parts_.empty() && whole_.code.size() < 2 * parts_[0].whole_.code.size() + fewestSaved) {
        parts_.clear();
    } else {
        whole_.root = root;
    }
}

const double* LazyExpression::evaluate(Interpreter& interpreter, Cells cells, std::vector<double>& values) const {
    if (parts_.empty()) {
        return interpreter.evaluate(whole_, cells);
    }
    const double* first = parts_[0].evaluate(interpreter, cells, values);
    const Term& term = whole_.term();
    const double settling = term.applies(Operator::And) ? 0 : 1;
    const bool isIf = parts_.size() == 3;
    // In most batches all the cells take the same branch.
    const std::size_t settled = countOf({first, cells.size()}, settling);
    if (settled == cells.size() || (isIf && settled == 0)) {
        return isIf ? parts_[settled > 0 ? 1 : 2].evaluate(interpreter, cells, values) : first;
    }
    values = std::vector(first, first + cells.size());
    std::vector<double> inner;
    // The places of the cells that need the second operand, and of those that need the third.
    std::array<std::array<std::uint16_t, batchSize>, 2> places;
    std::array<std::size_t, 2> counts{};
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const bool needsSecond = (values[i] == settling) == isIf;
        places[0][counts[0]] = places[1][counts[1]] = static_cast<std::uint16_t>(i);
        counts[0] += needsSecond ? 1 : 0;
        counts[1] += needsSecond ? 0 : 1;
    }
    for (std::size_t part = 1; part < parts_.size(); ++part) {
        const std::span chosen = std::span(places[part - 1]).first(counts[part - 1]);
        std::array<Slot, batchSize> needing;
        std::ranges::transform(chosen, needing.begin(), [&](std::size_t place) { return cells[place]; });
        const double* found =
            chosen.empty() ? nullptr : parts_[part].evaluate(interpreter, {needing.data(), chosen.size()}, inner);
        for (const std::size_t place : chosen) {
            values[place] = isIf ? *found++ : operationOf(term.operation).apply(values[place], *found++, {});
        }
    }
    return values.data();
}

}  // namespace tessera::rules
