#include "engine/model/expressions/initial_order.h"

#include <ranges>

#include <fmt/format.h>

namespace tessera::model {
namespace {

/// The ports and attributes that an expression reads, each with the span of one such read.
std::map<std::size_t, language::Span> layersReadBy(const Expression& expression) {
    std::map<std::size_t, language::Span> layers;
    // A name that stands for a neighbour holds that cell's value, whether or not anything asks for it.
    const std::vector<TermId> terms = expression.terms();
    std::set<TermId> needed;
    if (!terms.empty()) {
        std::ranges::copy(expression.roots(), std::inserter(needed, needed.end()));
    }
    for (const TermId id : std::views::reverse(terms)) {
        const Term& term = (*expression.formula)[id];
        if (!needed.contains(id)) {
            continue;
        }
        const std::span<const TermId> operands = expression.formula->operandsOf(id);
        std::ranges::copy(term.isAlias() ? operands.last(1) : operands, std::inserter(needed, needed.end()));
        if (term.kind == Term::Kind::Read || term.calls(language::Function::Counts)) {
            layers[term.layer] = term.span;
        }
    }
    return layers;
}

}  // namespace

void orderInitialExpressions(CellSpaceModel& space, const language::Reporter& reporter) {
    const std::size_t ports = space.ports.size();
    std::vector<InitialExpression>& expressions = space.initialExpressions;
    std::size_t attributesBefore = 0;
    for (std::size_t index = 0; index < expressions.size(); ++index) {
        for (const auto& [layer, span] : layersReadBy(expressions[index].value)) {
            if (layer >= ports) {
                attributesBefore = std::max(attributesBefore, layer - ports + 1);
            } else if (space.initialOf(layer).expression >= index) {
                reporter.error(span, fmt::format("~{} has no initial value yet; an expression for initial values can "
                                                 "read the results only of those written before it",
                                                 space.ports[layer]));
            }
        }
        expressions[index].attributesBefore = attributesBefore;
    }
    for (std::size_t index = 0; !expressions.empty() && index < space.attributes.size(); ++index) {
        for (const auto& [layer, span] : layersReadBy(space.attributes[index].value)) {
            const auto source = layer < ports ? space.initialOf(layer).expression : std::nullopt;
            if (source && expressions[*source].attributesBefore > index) {
                reporter.error(span, fmt::format("~{} has no initial value yet, because that waits for the attribute "
                                                 "'{}'; an attribute that reads the port has to come after that one",
                                                 space.ports[layer],
                                                 space.attributes[expressions[*source].attributesBefore - 1].name));
            }
        }
    }
}

}  // namespace tessera::model
