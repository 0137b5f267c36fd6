#pragma once

#include "app/cli/progress_bar.h"
#include "app/cli/run_outputs.h"
#include "engine/recording/saved/saved_run.h"

namespace tessera::cli {

/// Takes a new or a resumed run to its end, and writes what the options ask for.
class Runner final : private simulation::Observer {
public:
    /// `peers` may be null.
    explicit Runner(Peers* peers) : peers_(peers) {}

    std::size_t memoryCap = recording::defaultMemoryCap;
    RunOutputs outputs;

    std::vector<OptionGroup> describe();
    /// Whether this process writes the output files. Of several ranks, only the root does.
    [[nodiscard]] bool writes() const { return peers_ == nullptr || peers_->isRoot(); }

    /// Carries out the run. It continues from the last checkpoint of `saved`, if there is one, and adds further
    /// checkpoints.
    Status run(const std::shared_ptr<const model::Model>& model, simulation::RunSpec spec, recording::SavedRun* saved);

private:
    void printed(std::string_view text) override;
    void warning(const language::Diagnostic& diagnostic) override;
    simulation::Simulation& start(const std::shared_ptr<const model::Model>& model,
                                  const simulation::RunSettings& settings,
                                  const std::vector<simulation::Observer*>& observers);
    bool goesOn(Time stop);
    void play(Time stop, recording::SavedRun* saved);
    void showProgress(Time stop);
    [[nodiscard]] Status report(Time stop) const;

    Peers* peers_;
    RealTime realTime_;
    std::optional<ProgressBar> progress_;
    bool printEndTime_ = false;
    unsigned threads_ = 0;
    rules::Engine engine_ = rules::Engine::Automatic;
    /// The simulation is kept after run() returns, since destroying a large one would only delay the program's exit.
    std::optional<simulation::Simulation> simulation_;
};

}  // namespace tessera::cli
