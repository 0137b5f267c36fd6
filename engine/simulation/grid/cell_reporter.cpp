#include "engine/simulation/grid/cell_reporter.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/value_text.h"
#include "engine/rules/overlap.h"

namespace tessera::simulation {

using language::Severity;

std::string CellReporter::describe(rules::Slot cell) const {
    constexpr std::size_t mostValues = 40;
    const model::CellSpaceModel& space = env_.space;
    std::vector<std::string> values;
    for (std::size_t port = 0; port < space.layerCount(); ++port) {
        for (std::size_t neighbour = 0; neighbour < env_.layout.neighbours(cell); ++neighbour) {
            const double* plane = env_.view(neighbour, port);
            values.push_back(fmt::format(
                "{}{} = {}", space.neighbourName(neighbour, env_.layout.cellOf(cell)),
                port > 0 ? "~" + space.layerName(port) : "",
                describeValue(plane != nullptr
                                  ? env_.tuples.at(plane[env_.layout.neighbourOf(cell, neighbour)], env_.now.time)
                                  : undefined,
                              env_.tuples)));
        }
    }
    for (std::size_t i = 0; i < space.variables.size(); ++i) {
        values.push_back(fmt::format("${} = {}", space.variables[i].name,
                                     describeValue(env_.planes.variables[i][cell], env_.tuples)));
    }
    if (values.size() > mostValues) {
        values[mostValues - 1] = fmt::format("and {} more", values.size() - mostValues + 1);
        values.resize(mostValues);
    }
    return fmt::format("in {}, where {}", space.cellName(env_.layout.cellOf(cell)), fmt::join(values, ", "));
}

void CellReporter::fail(const rules::RuleFault& fault) const {
    context_.fail(fault.span, fault.message + "; " + describe(fault.cell));
}

void CellReporter::unmatched(const model::RuleList& list, rules::Slot cell, bool undecided) {
    Unmatched& entry = unmatched_[{undecided || list.hasRandomCondition, &list}];
    entry.sample = entry.count++ == 0 ? cell : std::min(entry.sample, cell);
}

void CellReporter::finishRound() {
    if (unmatched_.empty()) {
        return;
    }
    for (const auto& [key, cells] : unmatched_) {
        const auto& [tolerated, list] = key;
        if (tolerated && !context_.firstWarning(list->span)) {
            continue;
        }
        const std::string message = fmt::format(
            "no rule of [{}] holds {}{}", list->name,
            cells.count > 1 ? fmt::format("for {} cells, such as ", cells.count) : "", describe(cells.sample));
        if (!tolerated) {
            language::Diagnostic error = context_.diagnostic(Severity::Error, list->span, message);
            error.fix = language::Fix::adding(list->name,
                                              env_.space.continuous ? "derivative : 0 { t }" : "rule : { } 0 { t }");
            throw RunError{std::move(error)};
        }
        context_.warn(
            context_.diagnostic(Severity::Warning, list->span,
                                message + "; a condition is undefined or random, so the cell stays as it is"));
    }
    unmatched_.clear();
}

void CellReporter::checkOverlaps(const model::RuleList& list, rules::Cells cells, rules::RuleRunner& runner) {
    for (const rules::Slot cell : cells) {
        for (const rules::Overlap& overlap : rules::findOverlaps(list, cell, env_, runner)) {
            if (overlap.agree &&
                !context_.firstWarning(overlap.second->span, static_cast<int>(overlap.first->span.begin))) {
                continue;
            }
            const language::Location first = context_.model.text->locate(overlap.first->span);
            language::Diagnostic diagnostic =
                context_.diagnostic(overlap.agree ? Severity::Warning : Severity::Error, overlap.second->span,
                                    fmt::format("this rule and the one on line {} both hold, and they {}, {}",
                                                first.line, overlap.agree ? "agree" : "disagree", describe(cell)));
            diagnostic.notes.push_back({first, "the first rule that holds"});
            if (!overlap.agree) {
                throw RunError{std::move(diagnostic)};
            }
            context_.warn(diagnostic);
        }
    }
}

}  // namespace tessera::simulation
