#pragma once

#include "engine/model/expressions/expander.h"

namespace tessera::model {

/// Turns the parsed rules and attributes of one cell space into formulas.
class ExpressionResolver {
public:
    /// The space must already have its neighbourhood, ports, variables and tables, and the names of its attributes.
    ExpressionResolver(CellSpaceModel& space, const language::Reporter& reporter)
        : space_(space), reporter_(reporter), names_(space, reporter), expander_(space, names_, reporter) {}

    Rule resolve(const language::RuleSyntax& syntax, bool inputFunction);
    /// Resolves a condition outside any rule, which may read only the first `attributesSet` attributes.
    Expression resolve(const language::ExpressionSyntax& syntax, std::size_t attributesSet);
    /// Like resolve(), for the value of the port or attribute `layer`, with a result for each of its elements. If
    /// `layer` is empty, any shape will do.
    Expression resolveFor(const std::string& layer, const language::ExpressionSyntax& syntax,
                          std::size_t attributesSet);

    [[nodiscard]] const std::map<std::uint32_t, ArraySizes>& shapes() const { return expander_.shapes(); }
    [[nodiscard]] Expander& expander() { return expander_; }
    [[nodiscard]] NameResolver& names() { return names_; }
    /// A term of the last rule's formula, as one of that rule's expressions.
    Expression expression(TermId root);

private:
    /// Resolves an assignment into one Assignment for each element of its target.
    std::vector<Assignment> assignments(const language::AssignmentSyntax& syntax, bool toPort);
    void addAssignments(const language::RuleSyntax& syntax, Rule& rule);

    CellSpaceModel& space_;
    const language::Reporter& reporter_;
    NameResolver names_;
    Expander expander_;
    /// The number of instructions in the space's rules so far.
    std::size_t instructions_ = 0;
};

}  // namespace tessera::model
