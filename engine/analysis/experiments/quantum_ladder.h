#pragma once

#include "engine/analysis/measures/selection.h"
#include "engine/recording/saved/run_source.h"

namespace tessera::analysis {

/// Quanta that are worth comparing on a model, from one that cannot be told from the exact run to one that is visibly
/// wrong. The constructor tries quanta, on the first part of a long run, and goes down and up until it has found both
/// ends.
struct QuantumLadder {
    /// Which methods get a ladder.
    enum class Methods : std::uint8_t {
        /// The method that the run's flags choose, which is the plain quantum unless they say otherwise.
        Given,
        /// Each of leaps (--leap), keeping totals (--conserve) and the plain quantum that applies to the model.
        Promising,
    };

    /// Only the selected port is judged, if there is one. `goOn` returns false to give up. Throws SettingError if no
    /// cell ever changes, and DiagnosticError or Stopped.
    QuantumLadder(const recording::RunSource& exact, const Selection& selection, const std::function<bool()>& goOn,
                  Methods methods = Methods::Given);

    /// The flags that each run adds: method by method, and with ascending quanta.
    std::vector<simulation::RunFlags> runs;
    /// The run's stop time or, if it has none, the end of its first thousand instants.
    Time stop;
};

}  // namespace tessera::analysis
