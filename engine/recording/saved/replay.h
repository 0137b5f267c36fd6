#pragma once

#include <optional>

#include "engine/recording/playback/playback.h"
#include "engine/recording/saved/run_memory.h"
#include "engine/recording/saved/saved_run.h"
#include "engine/simulation/closing_report.h"

namespace tessera::recording {

/// Plays a run by simulating it. A run that fails throws DiagnosticError.
class Replay : public Playback, private simulation::Observer {
public:
    /// Plays a run that was never recorded, up to its stop time.
    explicit Replay(const RunSource& source) : Replay(source, source.load()) {}
    /// Plays a run that was never recorded, with the source's model already loaded.
    Replay(const RunSource& source, std::shared_ptr<const model::Model> model);
    /// Plays a loaded model, and leaves it to the caller to make steps end on the stop time.
    Replay(std::shared_ptr<const model::Model> model, simulation::RunSpec spec);
    /// Plays a recorded run, whose checkpoints make seeking quick.
    explicit Replay(std::unique_ptr<SavedRun> saved);

    [[nodiscard]] Time end() const override { return end_; }
    [[nodiscard]] Time now() const override { return simulation_->now(); }
    [[nodiscard]] Time nextTime() const override {
        return simulation_->hasRoundBy(end_) ? simulation_->nextTime() : Time::infinity();
    }
    void advance() override;
    void seek(Time time) override;
    void approach(Time time) override;
    void proceed() override { play(simulation_->nextTime()); }
    void proceedTo(Time limit) override;
    std::string confirm() override;
    [[nodiscard]] std::string straying() const override { return saved_ ? saved_->check().straying() : ""; }
    /// Makes each seek confirm the stretch of time that it leaves, so that the last confirm() covers all that was read.
    void confirmEachStretch() { confirmsEach_ = true; }
    void listChanges(bool wanted) override { listsChanges_ = wanted; }
    void copyLayer(const Layer& layer, Time time, std::vector<double>& values) const override;
    [[nodiscard]] double value(const CellPort& where, Time time) const override {
        return spaces_[where.space].isSum(where.port) ? sumAt(where, time)
                                                      : simulation_->value(where.space, where.port, where.cell, time);
    }
    [[nodiscard]] std::vector<double> measureValues(Time time) const override { return simulation_->measures(time); }
    [[nodiscard]] const TuplePool& tuples() const override { return simulation_->tuples(); }

    void countWork() override;
    [[nodiscard]] std::vector<double> workOf(const Layer& layer) const override;

    /// The saved run, or null unless the run was opened from a file.
    [[nodiscard]] const SavedRun* saved() const { return saved_.get(); }
    [[nodiscard]] const simulation::Simulation& simulation() const { return *simulation_; }
    /// What passed any port of the model in the last move, while changes are listed.
    [[nodiscard]] std::span<const std::pair<model::PortId, double>> passed() const { return passed_; }
    [[nodiscard]] const std::vector<language::Diagnostic>& warnings() const { return warnings_; }
    /// Calls Simulation::intervene, and repeats the intervention whenever the replay goes back.
    virtual void intervene(const simulation::Intervention& intervention);
    /// Keeps checkpoints of what proceed() plays, unless the run is saved or split, and seeks by them.
    void useMemory(std::shared_ptr<RunMemory> memory) {
        memory_ = saved_ || settings_.peers != nullptr ? nullptr : std::move(memory);
    }
    /// The wall time that playing has taken.
    [[nodiscard]] double seconds() const { return seconds_; }

    /// All that the run has to tell its user: the warnings so far and, if it has reached `stop` or has failed, the
    /// simulation's closing report. That is worked out again only after the run has moved.
    [[nodiscard]] std::vector<language::Diagnostic> report(Time stop);

    /// These three return the simulation's closing report, firing counts and digest, over all its ranks.
    [[nodiscard]] virtual std::vector<language::Diagnostic> closingReport(Time stop) const {
        return simulation::closingReport(*simulation_, stop);
    }
    [[nodiscard]] virtual std::vector<std::uint64_t> firingCounts() const { return simulation_->firingCounts(); }
    [[nodiscard]] virtual std::uint64_t digest(Time time) const { return simulation_->digest(time); }
    /// Gives a new recording of this run its checkpoints up to `end`, and ends it there. Throws FileError.
    void saveInto(SavedRun& saved, Time end);

protected:
    [[nodiscard]] bool wantsCellOutputs() const override { return listsChanges_; }
    void cellOutputs(Time time, model::ComponentId space, std::span<const simulation::CellOutput> outputs,
                     const TuplePool& tuples) override;

private:
    void play(Time limit);
    void forgetLastMove();
    /// Moves the entries of changed() to earlierOutputs(), unless they were emitted at `time`.
    void passOutputsBefore(Time time);
    void message(Time time, model::PortId port, double value, const TuplePool& tuples) override;
    void warning(const language::Diagnostic& diagnostic) override { warnings_.push_back(diagnostic); }
    void restart();
    void listChangedAttributes();
    void throwIfFailed() const;
    void compareWithSaved();
    void finishStretch();

    std::shared_ptr<const model::Model> model_;
    simulation::RunSettings settings_;
    Time end_;
    std::unique_ptr<SavedRun> saved_;
    std::vector<simulation::Intervention> added_;
    std::shared_ptr<RunMemory> memory_;
    bool listsChanges_ = true;
    /// The time of the outputs in changed(), and their values.
    Time changedAt_;
    std::vector<double> changedValues_;
    std::map<model::PortId, std::size_t> outputOfPort_;
    std::vector<std::pair<model::PortId, double>> passed_;
    std::vector<language::Diagnostic> warnings_;
    std::vector<language::Diagnostic> closing_;
    /// The time, the rounds and the stop time for which `closing_` was made.
    std::optional<std::tuple<Time, std::uint64_t, Time>> closedAt_;
    std::optional<simulation::Simulation> simulation_;
    double seconds_ = 0;
    bool confirmsEach_ = false;
    /// The time of the first digest that was too far ahead to wait for.
    std::optional<Time> unconfirmed_;
};

}  // namespace tessera::recording
