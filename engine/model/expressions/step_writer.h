#pragma once

#include "engine/model/expressions/expression_resolver.h"
#include "engine/model/expressions/flux_writer.h"
#include "engine/model/reading/load_context.h"

namespace tessera::model {

/// Turns the `next` rules, the fluxes and the moves of cells that step together into plain rules without a delay.
///
/// Each `next` rule gives one rule, whose results have the fluxes added. It also sets two variables that the model does
/// not see: the cell's wish to move, and the time if the cell must not go to sleep. If a flux is limited, all the rules
/// come once before, for the pass that works out the limits.
class StepWriter {
public:
    /// `local` is the syntax of the local transition, whose fluxes hold in all zones. It may be null.
    StepWriter(CellSpaceModel& space, ExpressionResolver& resolver, const language::StepSyntax* local,
               const LoadContext& context);

    std::vector<Rule> rulesOf(const std::vector<language::RuleSyntax>& rules, const language::StepSyntax& section);
    /// Completes the space's Stepping. Call it when the space has its rule lists.
    void finish();

private:
    /// Adds the fluxes to a rule's results, and gives the results of the limiting pass.
    std::vector<Assignment> addFluxes(const language::StepSyntax::Flux& flux, Rule& rule);
    TermId moveTargetOf(const language::StepSyntax& section);
    /// A condition that is true in a cell where the term may have another value in the next step, although all that it
    /// reads is the same. That is so where the term depends on the time or a draw, or has an effect.
    TermId isUnsettled(TermId id, int depth = 0);
    /// Adds a variable that the model does not see, unless `place` has it already.
    std::uint32_t hiddenVariable(std::optional<std::uint32_t>& place, const std::string& name);

    CellSpaceModel& space_;
    Stepping& steps_;
    ExpressionResolver& resolver_;
    TermBuilder& terms_;
    const language::StepSyntax* local_;
    const LoadContext& context_;
    FluxWriter fluxes_;
    std::size_t ownVariables_;
    std::set<std::uint32_t> flowing_;
    /// For each term of the present formula, whether it or one of its operands is unsettled in some cell.
    std::vector<bool> mayBeUnsettled_;
    std::map<TermId, TermId> unsettled_;
};

}  // namespace tessera::model
