#pragma once

#include <map>
#include <set>
#include <string>

#include "engine/model/cell_space_model.h"

namespace tessera::model {

/// Turns parsed rules into instructions, by looking up their offsets, ports and variables in one cell space.
/// What was never declared gets a warning and becomes a Fault, because CD++ runs such a model until it gets there.
class ExpressionResolver {
public:
    ExpressionResolver(CellSpaceModel& space, const language::Reporter& reporter);

    Rule resolve(const language::RuleSyntax& syntax, bool inputFunction);
    /// Gives no warning where distances are not true metres.
    void trustDistances() { trustsDistances_ = true; }

private:
    Expression expression(const language::ExpressionSyntax& syntax);
    Assignment assignment(const language::AssignmentSyntax& syntax, bool toPort);
    Instruction instruction(const language::SyntaxNode& node, const Expression& before);
    Instruction neighbour(const language::SyntaxNode& node);
    Instruction call(const language::SyntaxNode& node, const Expression& before);
    Instruction length(const language::SyntaxNode& node);
    Instruction fault(language::Span span, std::uint32_t operands, const std::string& message, language::Fix fix = {});
    Instruction undeclared(language::Span span, std::uint32_t operands, const std::string& name, bool port);
    [[nodiscard]] std::optional<std::uint32_t> find(const std::string& name, bool port) const;
    /// CD++ calls `out` neighborChange where it arrives.
    [[nodiscard]] std::optional<std::uint32_t> portRead(const std::string& name) const;
    std::uint32_t intern(const std::string& text);

    CellSpaceModel& space_;
    const language::Reporter& reporter_;
    std::map<Neighbour, std::uint32_t> neighbours_;
    std::vector<std::string> variables_;
    std::map<std::string, std::uint32_t> texts_;
    std::uint32_t draws_ = 0;
    /// Those that the user has been told.
    std::set<std::string> doubts_;
    bool trustsDistances_ = false;
    bool inputFunction_ = false;
};

}  // namespace tessera::model
