#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/base/state_archive.h"
#include "engine/simulation/core/processor.h"
#include "engine/simulation/settings/pending_interventions.h"
#include "engine/simulation/timers/agenda.h"

namespace tessera::simulation {

class CellSpace;
class MeasureKeeper;

/// One run of a model. The same model and settings always give the same run.
class Simulation {
public:
    /// The observers have to outlive the simulation.
    Simulation(std::shared_ptr<const model::Model> model, const RunSettings& settings,
               std::vector<Observer*> observers = {});
    ~Simulation();
    Simulation(Simulation&& other) noexcept;

    /// The time of the last round.
    [[nodiscard]] Time now() const { return context_.now.time; }
    /// The time of the next round: infinity if nothing is left to happen, or after an error.
    [[nodiscard]] Time nextTime() const { return next_; }
    /// True if a round remains at or before `stop`.
    [[nodiscard]] bool hasRoundBy(Time stop) const { return !next_.isInfinite() && next_ <= stop; }

    /// Runs one round; nextTime() has to be finite. If a StopCheck breaks the round off, the run stays within its
    /// instant and cannot go on.
    void step();
    /// Runs one round or, where that is quicker, some milliseconds' worth of the rounds up to `stop`. It is for a
    /// caller that need not see the rounds between; the run is the same. hasRoundBy(stop) has to be true.
    void stride(Time stop);
    /// Runs all rounds up to `stop`, those at `stop` included.
    void runUntil(Time stop);

    /// Adds an intervention that lies after now() and fits the model. If the run already has the same one, it is moved
    /// to the end of its instant.
    void intervene(const Intervention& intervention);

    /// The number of the last round within its instant, counted from 0.
    [[nodiscard]] std::uint32_t roundOfInstant() const { return round_; }
    /// A cell space, for debuggers. `index` is an index into Model::spaces.
    [[nodiscard]] CellSpace& space(std::size_t index) const { return *spaces_[index]; }

    /// The processor of a component, for debuggers. The component must not be a coupled model.
    [[nodiscard]] Processor& processorOf(model::ComponentId component) const {
        return *members_[memberOf_[component]].processor;
    }
    /// The phase of an atomic model, as Processor::phase gives it.
    [[nodiscard]] std::size_t phaseOf(model::ComponentId component) const {
        return members_[memberOf_[component]].processor->phase();
    }
    /// The counts of Processor::transitionCounts for an atomic model.
    [[nodiscard]] std::span<const std::uint64_t> transitionCountsOf(model::ComponentId component) const {
        return members_[memberOf_[component]].processor->transitionCounts();
    }

    /// The model's error that ended the run, if there was one.
    [[nodiscard]] const std::optional<language::Diagnostic>& error() const { return error_; }
    [[nodiscard]] const Statistics& statistics() const { return context_.statistics; }
    [[nodiscard]] const model::Model& model() const { return *model_; }
    [[nodiscard]] const std::shared_ptr<const model::Model>& sharedModel() const { return model_; }
    [[nodiscard]] const RunSettings& settings() const { return context_.settings; }
    [[nodiscard]] const TuplePool& tuples() const { return context_.tuples; }

    /// False if the cell spaces could not be set up, in which case there is an error and nothing to read.
    [[nodiscard]] bool hasCells() const { return spaces_.size() == model_->spaces.size(); }
    /// What a cell last emitted on a port; for a polynomial, its value at `time`, which is now by default. `space` is
    /// an index into Model::spaces. `port` numbers the space's ports and then its attributes.
    [[nodiscard]] double value(std::size_t space, std::size_t port, CellIndex cell,
                               std::optional<Time> time = {}) const;
    /// Copies the values of a whole plane, row by row, as value() gives them; a tuple gives its first element. `plane`
    /// has the coordinates after the row and the column.
    void copyPlane(std::size_t space, std::size_t port, std::span<const int> plane, std::vector<double>& values,
                   std::optional<Time> time = {}) const;
    /// The values of a state variable in all cells of a space, in their order; a tuple gives its first element.
    [[nodiscard]] std::vector<double> variable(std::size_t space, std::size_t index) const;
    /// The values of the model's named measures at a time from now() up to nextTime(), which is now by default.
    [[nodiscard]] std::vector<double> measures(std::optional<Time> time = {}) const;
    /// The present values of all the model's quantities, or none if the run could not start.
    [[nodiscard]] std::vector<double> quantities() const;
    /// The model's condition to stop that has ended the run, or null.
    [[nodiscard]] const model::Quantity* stopCondition() const;
    /// True if a space's values change between events: along polynomials, or by increments that they do not emit.
    [[nodiscard]] bool movesBetweenEvents(std::size_t space) const;

    /// How often each rule has fired: space by space, and list by list. The counts of ranks add up.
    [[nodiscard]] std::vector<std::uint64_t> firingCounts() const;
    /// For each space whose rules have not run as native code, its name and the reason.
    [[nodiscard]] std::vector<std::string> whyInterpreted() const;
    /// A warning for each space that has fallen silent before `stop` because of the quantum, or whose leaps did not
    /// pay.
    [[nodiscard]] std::vector<language::Diagnostic> silences(Time stop) const;

    /// True between the last round of one instant and the first of the next, which is when state can be saved.
    [[nodiscard]] bool betweenInstants() const { return !error_ && context_.statistics.rounds > 0 && next_ > now(); }
    /// False if a plugin's atomic model cannot save its state.
    [[nodiscard]] bool canTransfer() const {
        return std::ranges::all_of(members_, [](const Member& member) { return member.processor->canTransfer(); });
    }
    static constexpr int stateVersion = StateArchive::latestVersion;
    /// Saves the state, or loads it into a simulation of the same model and settings that has not run yet.
    void transfer(StateArchive& archive, int version = stateVersion);

    /// 64 bits that stand for the run at `time`, which lies from now() up to nextTime(): the cells' ports and
    /// variables, the number of their outputs, and all that models have sent. The engine, the threads and the ranks
    /// make no difference. All ranks call it together.
    [[nodiscard]] std::uint64_t digest(Time time) const;

private:
    /// A cell space or atomic model that is being run, and the input that waits for it.
    struct Member {
        model::ComponentId component = 0;
        std::unique_ptr<Processor> processor;
        std::vector<Message> inbox;
        bool due = false;
        /// True if the member is listed in `involved_`.
        bool involved = false;
        /// Under classic timing: the time at which the member last acted, and how often it emitted and had input then.
        Time active = Time::infinity();
        std::uint32_t outputs = 0;
        std::uint32_t inputs = 0;
    };

    template <typename Action>
    void guarded(Action action);
    void round();
    /// Lets the member that is due next take rounds by itself, up to `stop`. Returns false if it took none.
    bool runAlone(Time stop);
    void endInstant();
    void takeEvent();
    void chooseTurn();
    void enter(Member& member);
    void deliver(Member& member);
    void takeInterventions();
    void routeOutbox(bool reportSource);
    void route(const Message& message, bool report);
    void checkProgress();
    bool collectTuples();
    Member& involve(std::size_t member);
    void involveAll();
    Time findNextTime();

    std::shared_ptr<const model::Model> model_;
    RunContext context_;
    std::vector<Member> members_;
    /// For each component that has a processor, its place among the members.
    std::vector<std::size_t> memberOf_;
    /// Each member's nextTime(), as of the last round.
    Agenda agenda_;
    /// The members that have been due or had input since the last round ended. No other member's next time can change.
    std::vector<std::size_t> involved_;
    /// The first member that the last round involved, for the message about an endless loop.
    std::size_t lastBusy_ = 0;
    std::vector<CellSpace*> spaces_;
    /// Keeps the measures up to date. Null if the model has no quantities.
    std::unique_ptr<MeasureKeeper> measures_;
    /// The members that have to hear of the measures at the end of an instant.
    std::vector<std::size_t> listeners_;
    std::vector<Message> outbox_;
    std::size_t nextEvent_ = 0;
    std::uint32_t round_ = 0;
    /// True if this round has had a message, or the turn of an atomic model.
    bool eventful_ = false;
    bool brokenOff_ = false;
    PendingInterventions interventions_;
    Time next_ = Time::infinity();
    std::optional<language::Diagnostic> error_;
    std::size_t cellCount_ = model_->cellCount();
    std::size_t tuplesToCollectAt_ = 0;
    /// The sum of a Fact for each value that has left a component.
    std::uint64_t messageDigest_ = 0;
};

}  // namespace tessera::simulation
