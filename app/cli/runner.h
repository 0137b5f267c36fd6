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
    /// False on the ranks that leave all files to the root.
    [[nodiscard]] bool writes() const { return peers_ == nullptr || peers_->isRoot(); }

    /// The run goes on from the last checkpoint of `saved`, if it has one, and adds more.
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
    /// It outlives the run, since taking a large one apart would only delay the end of the program.
    std::optional<simulation::Simulation> simulation_;
};

}  // namespace tessera::cli
