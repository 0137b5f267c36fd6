#include "engine/simulation/closing_report.h"

#include "engine/simulation/breakdown.h"
#include "engine/simulation/lost_changes.h"

namespace tessera::simulation {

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
    }
    return report;
}

}  // namespace tessera::simulation
