#include "engine/analysis/debugging/breakpoints.h"

#include <fmt/format.h>

#include "engine/analysis/debugging/trace_lines.h"
#include "engine/base/setting_values.h"
#include "engine/model/expressions/condition.h"
#include "engine/simulation/grid/cell_space.h"

namespace tessera::analysis {

namespace {

bool liesOnAny(const model::Model& model, const model::Rule& rule,
               const std::set<std::pair<std::filesystem::path, int>>& lines) {
    const auto [file, text] = model.text->written(rule.span);
    const std::filesystem::path path = std::filesystem::absolute(file->path()).lexically_normal();
    const int first = file->locate(text).line;
    const auto next = lines.lower_bound({path, first});
    return next != lines.end() && next->first == path && next->second <= first + std::ranges::count(text, '\n');
}

/// The component's state graph, or null if it is not one.
const model::GraphModel* stateGraphOf(const model::Model& model, model::ComponentId id) {
    const model::Component& component = model.components[id];
    return component.kind == model::Component::Kind::Atomic
               ? std::get_if<model::GraphModel>(&model.atomics[component.index])
               : nullptr;
}

}  // namespace

bool canStopAt(const model::Model& model, const std::filesystem::path& file, int line) {
    const auto liesThere = [&](const model::Rule& rule) { return liesOnAny(model, rule, {{file, line}}); };
    for (const model::CellSpaceModel& space : model.spaces) {
        for (const model::RuleList& list : space.ruleLists) {
            if (std::ranges::any_of(list.rules, liesThere)) {
                return true;
            }
        }
    }
    return std::ranges::any_of(model.atomics, [&](const model::AtomicModel& atomic) {
        const auto* graph = std::get_if<model::GraphModel>(&atomic);
        return graph != nullptr &&
               std::ranges::any_of(graph->transitions, liesThere, &model::GraphModel::Transition::rule);
    });
}

BreakpointWatch::BreakpointWatch(const Breakpoints& breakpoints, const recording::Replay& run) : run_(run) {
    const model::Model& model = run.simulation().model();
    for (std::size_t index = 0; index < model.spaces.size(); ++index) {
        const model::CellSpaceModel& space = model.spaces[index];
        const auto& tallies = run.simulation().space(index).grid().runner.tallies;
        for (std::size_t list = 0; !breakpoints.lines.empty() && list < tallies.size(); ++list) {
            for (std::size_t rule = 0; rule < tallies[list].size(); ++rule) {
                if (liesOnAny(model, space.ruleLists[list].rules[rule], breakpoints.lines)) {
                    rules_.push_back({index, list, rule, tallies[list][rule].firings});
                }
            }
        }
        for (const auto& [name, cell] : breakpoints.cells) {
            if (name == space.name && space.shape.contains(cell)) {
                cells_.emplace(index, space.shape.indexOf(cell));
            }
        }
        try {
            if (!breakpoints.condition.empty()) {
                conditions_.emplace(index, model::compileCondition(model, space, breakpoints.condition));
            }
        } catch (const SettingError&) {
            continue;  // The condition is meant for another space.
        }
    }
    for (model::ComponentId id = 0; !breakpoints.lines.empty() && id < model.components.size(); ++id) {
        const model::GraphModel* graph = stateGraphOf(model, id);
        for (std::size_t index = 0; graph != nullptr && index < graph->transitions.size(); ++index) {
            if (liesOnAny(model, graph->transitions[index].rule, breakpoints.lines)) {
                transitions_.push_back({id, index, run.simulation().transitionCountsOf(id)[index]});
            }
        }
    }
}

std::optional<BreakpointHit> BreakpointWatch::checkTransitions() {
    const simulation::Simulation& simulation = run_.simulation();
    const model::Model& model = simulation.model();
    std::optional<BreakpointHit> hit;
    for (WatchedTransition& watched : transitions_) {
        const std::uint64_t firings = simulation.transitionCountsOf(watched.component)[watched.transition];
        if (std::exchange(watched.firings, firings) != firings && !hit) {
            const model::GraphModel& graph = *stateGraphOf(model, watched.component);
            const model::GraphModel::Transition& taken = graph.transitions[watched.transition];
            hit = {BreakpointHit::noCell,
                   fmt::format("{} went from {} to {}, on line {}", model.components[watched.component].name,
                               graph.states[taken.from].name, graph.states[taken.to].name,
                               locateRule(model, taken.rule).line),
                   simulation.statistics().rounds, watched.component};
        }
    }
    return hit;
}

std::optional<BreakpointHit> BreakpointWatch::check() {
    const simulation::Simulation& simulation = run_.simulation();
    std::optional<BreakpointHit> hit = checkTransitions();
    const auto note = [&](const recording::CellPort& cell, const std::string& what) {
        hit = hit ? hit
                  : BreakpointHit{cell, simulation.model().spaces[cell.space].cellName(cell.cell) + what,
                                  simulation.statistics().rounds};
    };
    for (WatchedRule& watched : rules_) {
        const simulation::CellGrid& grid = simulation.space(watched.space).grid();
        const rules::Tally& tally = grid.runner.tallies[watched.list][watched.rule];
        if (std::exchange(watched.firings, tally.firings) != tally.firings) {
            const int line =
                locateRule(simulation.model(), grid.model.ruleLists[watched.list].rules[watched.rule]).line;
            note({watched.space, 0, grid.layout.cellOf(tally.cell)}, fmt::format(" fired the rule on line {}", line));
        }
    }
    for (std::size_t i = 0; !cells_.empty() && simulation.statistics().rounds > 1 && i < run_.changed().size(); ++i) {
        if (const recording::CellPort& cell = run_.changed()[i]; cells_.contains({cell.space, cell.cell})) {
            note(cell, " emitted");
        }
    }
    for (const auto& [space, condition] : conditions_) {
        if (const auto cell = findCondition(space, condition)) {
            note(*cell, " meets the condition");
        }
    }
    return hit;
}

std::optional<recording::CellPort> BreakpointWatch::findCondition(std::size_t space,
                                                                  const model::Expression& condition) const {
    const simulation::CellGrid& grid = run_.simulation().space(space).grid();
    rules::Interpreter interpreter(grid.environment);
    for (const recording::CellPort& cell : run_.changed()) {
        try {
            if (cell.space == space &&
                interpreter.evaluate(condition, std::array{grid.layout.slotOf(cell.cell)})[0] == 1) {
                return cell;
            }
        } catch (const rules::RuleFault&) {
            continue;  // A fault, such as a tuple where a number is needed, means that the condition does not hold.
        }
    }
    return std::nullopt;
}

}  // namespace tessera::analysis
