#include "engine/analysis/workers/assignment.h"

#include <vector>

namespace tessera::analysis {

Outcome Outcome::of(const Trial& trial) {
    const ErrorReading& error = trial.error;
    Outcome outcome{.complete = trial.complete,
                    .failed = trial.failed,
                    .remark = trial.remark,
                    .statistics = trial.statistics,
                    .messages = trial.messages,
                    .seconds = trial.seconds,
                    .errors = {error.accumulatedAbsolute, error.accumulatedRelative, error.meanAbsolute(),
                               error.largest, error.largestShare(), error.drift},
                    .measures = trial.measures};
    std::ranges::transform(error.measures, std::back_inserter(outcome.errors), &Deviation::share);
    return outcome;
}

void Outcome::transfer(StateArchive& archive) {
    archive.flag(complete);
    archive.flag(failed);
    archive.text(remark);
    for (std::size_t i = 0, count = archive.count(diagnostics.size()); i < count; ++i) {
        language::transfer(archive, archive.loading() ? diagnostics.emplace_back() : diagnostics[i]);
    }
    archive.value(statistics);
    archive.value(messages);
    archive.value(seconds);
    for (std::vector<double>* values : {&errors, &measures, &series, &plane}) {
        archive.list(*values);
    }
}

}  // namespace tessera::analysis
