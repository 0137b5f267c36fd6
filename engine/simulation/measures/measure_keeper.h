#pragma once

#include "engine/simulation/measures/cell_total.h"

namespace tessera::simulation {

/// Works out the quantities of a run: those that it has to follow at the end of each instant, and the others when they
/// are asked for. On several ranks it follows them all, so that any rank can ask alone.
class MeasureKeeper final : private rules::LinkedPorts {
public:
    MeasureKeeper(RunContext& context, std::span<CellSpace* const> spaces);

    /// Records that a value has reached a port of the model.
    void passed(model::PortId port, double value);

    /// False if the run has nothing to do at the end of an instant.
    [[nodiscard]] bool followsAny() const { return !followed_.empty(); }
    /// True if the end of an instant can change nothing.
    [[nodiscard]] bool followsOnlyConstants() const {
        return std::ranges::all_of(followed_,
                                   [this](std::size_t place) { return model_.quantities[place].isConstant; });
    }
    /// Gives the rules the quantities of the initial values. No condition to stop holds yet.
    void begin();
    /// Brings the followed quantities up to date for the rules, and tells for each quantity whether it has changed.
    /// Throws RunError. All ranks call it together.
    const std::vector<bool>& settle();
    /// The time of the first row after now in a series that a followed quantity reads.
    [[nodiscard]] Time nextTime() const;
    /// The condition to stop that has held, or null.
    [[nodiscard]] const model::Quantity* stop() const;

    /// The values of the model's named measures at a time from now on, if nothing more happens.
    std::vector<double> valuesAt(Time time);
    /// The values of all the model's quantities at a time from now on, if nothing more happens.
    const std::vector<double>& quantitiesAt(Time time);
    void transfer(StateArchive& archive);

private:
    /// What a function over time remembers.
    struct History {
        /// The function's argument at the end of the last instant.
        double last = undefined;
        /// The peak, the integral or the first time, up to that instant.
        double value = undefined;
        double timeOfPeak = undefined;
    };

    bool send(rules::Slot /*cell*/, const std::string& /*port*/, double /*value*/) override { return false; }
    [[nodiscard]] double received(rules::Slot /*cell*/, const std::string& /*port*/) const override {
        return undefined;
    }

    void takeChanges(Time time, bool settling);
    double compute(std::size_t place, Time time, bool settling);
    /// The history after an instant at which the argument has this value.
    [[nodiscard]] History extended(History history, model::Quantity::Kind kind, double argument, Time time) const;

    RunContext& context_;
    const model::Measures& model_;
    std::vector<CellSpace*> spaces_;
    /// The places of the followed quantities, in order.
    std::vector<std::size_t> followed_;
    /// For each space, whether a followed quantity goes over its cells.
    std::vector<bool> followsCellsOf_;
    std::vector<const model::Table*> series_;
    std::multimap<model::PortId, std::size_t> outputs_;

    // These five vectors are indexed by quantity.
    std::vector<double> values_;
    std::vector<bool> changed_;
    std::vector<std::unique_ptr<CellTotal>> totals_;
    std::vector<model::Expression> codes_;
    std::vector<History> histories_;
    /// The time of the last settle(). It is infinite before the first.
    Time settledAt_ = Time::infinity();

    rules::CellLayout layout_;
    rules::CellPlanes planes_;
    rules::ArgumentStore arguments_;
    rules::Environment environment_;
    rules::Interpreter interpreter_{environment_};
};

}  // namespace tessera::simulation
