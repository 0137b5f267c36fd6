#include "engine/model/formula.h"

#include <algorithm>
#include <ranges>

#include "engine/base/random_stream.h"

namespace tessera::model {

TermId Formula::add(Term term, std::span<const TermId> operands) {
    term.operands = static_cast<std::uint32_t>(operands.size());
    term.firstOperand = static_cast<std::uint32_t>(operands_.size());
    const bool recalls = term.kind == Term::Kind::Use || term.kind == Term::Kind::Variable;
    const int inherited = recalls ? ~(Term::HasEffects | Term::Stores | Term::ChecksIndex) : ~0;
    int levels = 0;
    for (const TermId operand : operands) {
        term.facts |= terms_[operand].facts & inherited;
        levels |= terms_[operand].levels;
    }
    const int own = term.level > 0 ? 1 << term.level : 0;
    term.levels = static_cast<std::uint16_t>(term.kind == Term::Kind::Fold ? levels & ~own : levels | own);
    operands_.insert(operands_.end(), operands.begin(), operands.end());
    terms_.push_back(term);
    return static_cast<TermId>(terms_.size() - 1);
}

std::vector<TermId> Formula::termsOf(std::span<const TermId> roots) const {
    std::vector<bool> seen(size());
    std::vector<TermId> found;
    const auto take = [&](TermId id) {
        if (!seen[id]) {
            seen[id] = true;
            found.push_back(id);
        }
    };
    std::ranges::for_each(roots, take);
    for (std::size_t next = 0; next < found.size();) {
        std::ranges::for_each(operandsOf(found[next++]), take);
    }
    // With many of the terms, going through them all is quicker than sorting.
    constexpr std::size_t fewTerms = 16;
    if (found.size() * fewTerms < size()) {
        std::ranges::sort(found);
        return found;
    }
    std::ranges::copy_if(std::views::iota(TermId{0}, static_cast<TermId>(size())), found.begin(),
                         [&](TermId id) { return seen[id]; });
    return found;
}

void Formula::fold(language::Numerics numerics, Constants& constants,
                   const std::function<std::optional<double>(const Term&)>& assume) const {
    while (constants.size() < size()) {
        const auto id = static_cast<TermId>(constants.size());
        const std::optional<double> known = constantOf(id, numerics, constants);
        constants.push_back(!known && assume && terms_[id].operands == 0 ? assume(terms_[id]) : known);
    }
}

std::optional<double> Formula::constantOf(TermId id, language::Numerics numerics, const Constants& constants) const {
    const Term& term = terms_[id];
    const std::span<const TermId> operands = operandsOf(id);
    if (term.isAlias()) {
        return term.has(Term::IsOrdered) || term.kind == Term::Kind::Variable ? std::nullopt
                                                                              : constants[operands.back()];
    }
    const bool areKnown = std::ranges::all_of(operands, [&](TermId operand) { return constants[operand].has_value(); });
    if (term.calls(language::Function::Chooses) && constants[operands[0]] && (areKnown || !term.has(Term::IsOrdered))) {
        return constants[operands[constants[operands[0]] == 1   ? 1
                                  : constants[operands[0]] == 0 ? 2
                                                                : operands.size() - 1]];
    }
    if (!areKnown && !term.has(Term::IsOrdered) &&
        (term.applies(language::Operator::And) || term.applies(language::Operator::Or))) {
        const double settling = term.applies(language::Operator::Or) ? 1 : 0;
        return constants[operands[0]] == settling || constants[operands[1]] == settling ? std::optional(settling)
                                                                                        : std::nullopt;
    }
    if (!areKnown) {
        return std::nullopt;
    }
    const auto operand = [&](std::size_t place) { return place < operands.size() ? *constants[operands[place]] : 0; };
    if (term.kind == Term::Kind::Operation) {
        return operationOf(term.operation).apply(operand(0), operand(1), numerics);
    }
    if (term.calls(language::Function::OfArguments)) {
        return term.function->apply(operand(0), operand(1), numerics.cdpp);
    }
    if (term.calls(language::Function::Form::SeedDraw) && numerics.seed) {
        return drawOfSeed(*numerics.seed, operand(0));
    }
    return term.kind == Term::Kind::Column && !operands.empty() ? term.column->find(operand(0)) : term.literal();
}

}  // namespace tessera::model
