#include "engine/analysis/translation/starting_values.h"

#include <set>

#include "engine/analysis/translation/rule_printer.h"
#include "engine/base/system/memory.h"
#include "engine/simulation/grid/cell_space.h"
#include "engine/simulation/grid/initial_planes.h"
#include "engine/simulation/simulation.h"

namespace tessera::analysis {
namespace {

/// The attributes that the rules read, each as a layer and a neighbour.
std::set<std::pair<std::size_t, std::size_t>> attributesRead(const model::CellSpaceModel& space) {
    std::set<std::pair<std::size_t, std::size_t>> read;
    for (const model::RuleList& list : space.ruleLists) {
        forEachTerm(list, [&](const model::Term& term) {
            if (term.layer >= space.ports.size() && term.kind == model::Term::Kind::Read) {
                read.emplace(term.layer, term.neighbour);
            }
            const bool counts = term.layer >= space.ports.size() && term.calls(language::Function::Form::StateCount);
            for (std::size_t neighbour = 0; counts && neighbour < space.listedNeighbours; ++neighbour) {
                read.emplace(term.layer, neighbour);
            }
        });
    }
    return read;
}

rules::CellLayout layoutWithRoom(const model::Model& model, const model::CellSpaceModel& space) {
    // A value takes memory in the planes, and in a line of text for each cell.
    constexpr int bytesPerValue = 40;
    const double slots = rules::CellLayout::slotsFor(space, {});
    const std::size_t values = space.ports.size() + space.variables.size() + attributesRead(space).size();
    if (const std::string lack = whyNoRoom(slots * bytesPerValue * static_cast<double>(values));
        !lack.empty() || slots > UINT32_MAX) {
        throw language::DiagnosticError(model.text->diagnostic(
            language::Severity::Error, space.span,
            lack.empty() ? "this space is too large to translate" : "translating this space " + lack));
    }
    return rules::CellLayout(space);
}

}  // namespace

StartingValues::StartingValues(const std::shared_ptr<const model::Model>& model, std::size_t index)
    : layout(layoutWithRoom(*model, model->spaces[index])),
      planes(simulation::initialPlanes(model->spaces[index], layout, simulation::Topology(layout, false))) {
    const model::CellSpaceModel& space = model->spaces[index];
    for (const model::StateVariable& variable : space.variables) {
        variables.emplace_back(variable.name, variable.initial.fill);
    }
    if (space.attributes.empty() && space.initialExpressions.empty()) {
        return;
    }
    const simulation::Simulation start(model, {});
    if (const auto& error = start.error()) {
        throw language::DiagnosticError(*error);
    }
    planes.emitted = start.space(index).grid().planes.emitted;
    for (const auto& [layer, neighbour] : attributesRead(space)) {
        variables.emplace_back(attributeVariable(space, neighbour, layer), 0);
        rules::Plane& plane = planes.variables.emplace_back(layout.slotCount(), undefined);
        const double* source = start.space(index).grid().environment.view(neighbour, layer);
        layout.forEachRow(space.shape.all(),
                          [&, index = neighbour](const Coordinates&, rules::Slot first, std::size_t length) {
                              for (rules::Slot slot = first; slot < first + length; ++slot) {
                                  plane[slot] = source != nullptr ? source[layout.neighbourOf(slot, index)] : undefined;
                                  if (std::isnan(plane[slot])) {
                                      plane[slot] = standInForUndefined;
                                      withStandIn.insert(variables.back().first);
                                  }
                              }
                          });
    }
}

}  // namespace tessera::analysis
