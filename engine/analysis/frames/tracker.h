#pragma once

#include <unordered_map>

#include "engine/analysis/measures/layer_changes.h"
#include "engine/recording/playback/series.h"

namespace tessera::recording {
class Replay;
}

namespace tessera::analysis {

/// Names something to plot over time, such as the values of some cells or their sum.
struct Probe {
    /// What to plot. Cells gives a series for each cell, and Ports one for each output port of a coupled model. Sum,
    /// Mean, InRange, Outputs and Activity give one series over the cells of the layer; Outputs and Activity
    /// accumulate. Components gives one for each of Model::ports, one with the phase of each of Model::components, and
    /// one with the firings of each transition of a state graph; a log has none of these. Measures gives one for each
    /// of the model's measures.
    enum class Kind : std::uint8_t { Cells, Sum, Mean, InRange, Outputs, Activity, Ports, Components, Measures };

    Kind kind = Kind::Cells;
    recording::Layer layer{};
    std::vector<CellIndex> cells{};
    /// The bounds of the range, both included; used only when the kind is InRange.
    double least = 0;
    double greatest = 0;

    [[nodiscard]] bool isOfCells() const {
        return kind != Kind::Ports && kind != Kind::Components && kind != Kind::Measures;
    }

    friend bool operator==(const Probe&, const Probe&) = default;
};

/// The time series that have been collected for a Probe so far.
struct Traces {
    Probe probe;
    std::vector<recording::Series> series{};
    /// The names of the ports; used only when the probe's kind is Ports.
    std::vector<std::string> names{};
    /// The series are known up to here.
    Time end{};
    /// True if the run has got further than `end`, and its past is still being replayed.
    bool replaying = false;
};

/// Collects the time series that a Probe asks for from a playback, starting before its first round.
class Tracker {
public:
    Tracker(const recording::Playback& playback, const Probe& probe);

    /// Whether the playback has to list its changes.
    [[nodiscard]] bool needsChanges() const {
        return changes_ || !seriesOfCell_.empty() || traces_.probe.kind == Probe::Kind::Components;
    }
    /// The playback need not stop at the rounds before this time.
    [[nodiscard]] Time nextWanted() const;
    /// Call before each move with the time of its first round, and with any other time that is shown.
    void approach(const recording::Playback& playback, Time time);
    /// Call after each move.
    void follow(const recording::Playback& playback);

    [[nodiscard]] const Traces& traces() const { return traces_; }

private:
    void sampleCell(const recording::Playback& playback, std::size_t index, Time time);
    void sampleChangedCells(const recording::Playback& playback);
    void sampleMeasures(const recording::Playback& playback, Time time);
    void samplePhases(const recording::Replay& replay);
    void recount();
    void count(double value, int sign);
    [[nodiscard]] double reading() const;

    Traces traces_;
    /// The index of each cell's series. It is empty if there are only a few cells, which are read after every round.
    std::unordered_map<std::size_t, std::size_t> seriesOfCell_;
    std::optional<LayerChanges> changes_;
    bool started_ = false;
    Time approached_;
    /// For a probe of Measures: the number of instants so far, and whether one has been left out since the last sample.
    std::size_t instants_ = 0;
    bool hasSkipped_ = false;
    long double sum_ = 0;
    double defined_ = 0;
    double inRange_ = 0;
    double outputs_ = 0;
    double activity_ = 0;
};

}  // namespace tessera::analysis
