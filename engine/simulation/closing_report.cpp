#include "engine/simulation/closing_report.h"

#include "engine/simulation/breakdown.h"
#include "engine/simulation/lost_changes.h"

namespace tessera::simulation {
namespace {

/// A first time that has not come, or an output that has had no value, is `?` for a plain reason. A total is not.
std::vector<language::Diagnostic> undefinedMeasures(const Simulation& run) {
    const model::Measures& measures = run.model().measures;
    std::vector<language::Diagnostic> warnings;
    for (const std::size_t place : run.undefinedTotals()) {
        warnings.push_back(run.model().text->diagnostic(
            language::Severity::Warning, measures.quantities[place].span,
            "this is ?, because it is for one of its cells; leave those out, as in 'for c in cells where c != ?'"));
    }
    return warnings;
}

}  // namespace

std::vector<language::Diagnostic> closingReport(const Simulation& run, Time stop,
                                                std::chrono::duration<double> patience) {
    std::vector<language::Diagnostic> report;
    if (run.hasRoundBy(stop)) {
        return report;
    }
    if (const auto breakdown = findBreakdown(run, patience)) {
        report.push_back(*breakdown);
    }
    std::ranges::copy(run.error() ? std::vector{*run.error()} : run.silences(stop), std::back_inserter(report));
    if (!run.error()) {
        std::ranges::copy(findLostChanges(run), std::back_inserter(report));
        std::ranges::copy(undefinedMeasures(run), std::back_inserter(report));
    }
    return report;
}

}  // namespace tessera::simulation
