#include "engine/simulation/closing_report.h"

#include "engine/simulation/breakdown.h"
#include "engine/simulation/lost_changes.h"

namespace tessera::simulation {
namespace {

/// The model's own warnings whose conditions hold, and warnings of its totals over cells that are `?`. A first time
/// that has not come, or an output that has had no value, is `?` for an obvious reason and gets none.
std::vector<language::Diagnostic> warningsOfMeasures(const Simulation& run) {
    const model::Measures& measures = run.model().measures;
    const std::vector<double> values = run.quantities();
    std::vector<language::Diagnostic> warnings;
    for (std::size_t place = 0; place < values.size(); ++place) {
        const auto warn = [&](const std::string& text) {
            warnings.push_back(
                run.model().text->diagnostic(language::Severity::Warning, measures.quantities[place].span, text));
        };
        if (measures.quantities[place].isOverCells() && std::isnan(values[place])) {
            warn("this is ?, because it is for one of its cells; leave those out, as in 'for c in cells where c != ?'");
        } else if (values[place] == 1 && measures.warnings.contains(place)) {
            warn(measures.warnings.at(place));
        }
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
        std::ranges::copy(warningsOfMeasures(run), std::back_inserter(report));
    }
    return report;
}

}  // namespace tessera::simulation
