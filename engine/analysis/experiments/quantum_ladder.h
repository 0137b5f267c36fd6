#pragma once

#include <functional>

#include "engine/analysis/measures/selection.h"
#include "engine/recording/saved/run_source.h"

namespace tessera::analysis {

/// Quanta that are worth comparing on a model, from one that hardly shows to one that plainly does.
struct QuantumLadder {
    /// Plays the exact run to find the range of the values that its cells emit, on the selected port if there is one,
    /// and takes round numbers from a thousandth to a tenth of that. `goOn` returns false to give up. Throws
    /// SettingError if no cell ever changes, and DiagnosticError.
    QuantumLadder(const recording::RunSource& exact, const Selection& selection, const std::function<bool()>& goOn);

    /// `-q` and one value each, ascending.
    std::vector<simulation::RunFlags> runs;
    /// That of the run or, if it has none, the end of its first thousand instants.
    Time stop;
};

}  // namespace tessera::analysis
