#include "engine/analysis/frames/tracker.h"

#include <algorithm>

#include "engine/recording/saved/replay.h"

namespace tessera::analysis {

using Kind = Probe::Kind;
using recording::Playback;
using recording::Series;

namespace {

// An integrator has an instant for each output of a cell, and a measure may have to go over all cells. So after the
// first instants, measures are sampled only when the run has got longer by a small share.
constexpr std::size_t instantsTakenWhole = 2000;
constexpr int stretches = 1000;

}  // namespace

Tracker::Tracker(const Playback& playback, const Probe& probe) : traces_{probe} {
    constexpr std::size_t fewCells = 8;
    constexpr std::size_t samplesInAll = 1 << 17;
    constexpr std::size_t leastSamplesEach = 128;
    if (probe.kind == Kind::Ports) {
        traces_.names = playback.outputNames();
        traces_.series.resize(traces_.names.size());
    } else if (probe.kind == Kind::Components) {
        if (const auto* replay = dynamic_cast<const recording::Replay*>(&playback)) {
            const model::Model& model = replay->simulation().model();
            std::size_t count = model.ports.size() + model.components.size();
            for (const model::AtomicModel& atomic : model.atomics) {
                const auto* graph = std::get_if<model::GraphModel>(&atomic);
                count += graph != nullptr ? graph->transitions.size() : 0;
            }
            traces_.series.assign(
                count, Series(false, std::clamp(samplesInAll / count, leastSamplesEach, Series::mostSamples)));
            samplePhases(*replay);
        }
    } else if (probe.kind == Kind::Measures) {
        const std::size_t count = playback.measures().size();
        traces_.series.assign(
            count, Series(false, std::clamp(samplesInAll / (count + 1), leastSamplesEach, Series::mostSamples)));
        sampleMeasures(playback, playback.start());
    } else if (probe.kind == Kind::Cells) {
        const std::size_t each =
            std::clamp<std::size_t>(samplesInAll / (probe.cells.size() + 1), leastSamplesEach, Series::mostSamples);
        traces_.series.assign(probe.cells.size(), Series(playback.spaces()[probe.layer.space].moves, each));
        for (std::size_t i = 0; i < probe.cells.size(); ++i) {
            sampleCell(playback, i, playback.start());
            if (probe.cells.size() > fewCells) {
                seriesOfCell_[probe.cells[i].value] = i;
            }
        }
    } else {
        changes_.emplace(playback, probe.layer);
        recount();
        traces_.series.emplace_back().add(playback.start(), reading());
    }
}

void Tracker::sampleCell(const Playback& playback, std::size_t index, Time time) {
    const Probe& probe = traces_.probe;
    traces_.series[index].add(
        time, playback.tuples().first(playback.value({probe.layer.space, probe.layer.port, probe.cells[index]}, time)));
}

void Tracker::sampleMeasures(const Playback& playback, Time time) {
    for (std::size_t i = 0; const double value : playback.measureValues(time)) {
        Series& series = traces_.series[i++];
        series.wholeFrom = hasSkipped_ ? time : series.wholeFrom;
        series.add(time, value);
    }
    approached_ = time;
    hasSkipped_ = false;
}

/// Follows values that move between instants to just before `time`, where they may jump.
void Tracker::approach(const Playback& playback, Time time) {
    const Probe::Kind kind = traces_.probe.kind;
    const bool moves = kind == Kind::Measures ? std::ranges::any_of(playback.spaces(), &recording::SpaceInfo::moves)
                                              : !traces_.series.empty() && traces_.series[0].sloped();
    const Time::Ticks from = std::max(approached_, playback.now()).ticks();
    const Time::Ticks length = time.ticks() - 1 - from;
    constexpr int piecesOfWholeRun = 100;
    const Time::Ticks pieces = moves && length > 0 ? 1 + piecesOfWholeRun * length / time.ticks() : 0;
    // A measure may have to go over all cells, so it is sampled only within a long gap between instants.
    for (Time::Ticks piece = 1; piece <= pieces - (kind == Kind::Measures ? 1 : 0); ++piece) {
        approached_ = Time::fromTicks(from + length * piece / pieces);
        for (std::size_t i = 0; kind != Kind::Measures && i < traces_.series.size(); ++i) {
            sampleCell(playback, i, approached_);
        }
        if (kind == Kind::Measures) {
            sampleMeasures(playback, approached_);
        }
    }
    // An integral goes on growing after the last instant.
    if (kind == Kind::Measures && (hasSkipped_ || time > approached_) && time < playback.nextTime()) {
        sampleMeasures(playback, time);
    }
}

Time Tracker::nextWanted() const {
    if (traces_.probe.kind == Kind::Measures) {
        return instants_ >= instantsTakenWhole ? approached_ + Time::fromTicks(approached_.ticks() / stretches)
                                               : Time();
    }
    // No value passes a port of a coupled model during a stride.
    const bool readsEachRound = traces_.probe.kind == Kind::Cells && seriesOfCell_.empty();
    return started_ && !readsEachRound ? Time::infinity() : Time();
}

void Tracker::follow(const Playback& playback) {
    const Probe& probe = traces_.probe;
    const bool isFirst = !std::exchange(started_, true);
    if (changes_) {
        const bool changed = changes_->update(
            playback,
            [this](std::size_t, double before, double after) {
                count(before, -1);
                count(after, 1);
                outputs_ += 1;
                activity_ += LayerChanges::variation(before, after);
            },
            [this](Time time) { traces_.series[0].add(time, reading()); });
        if (!changed) {
            recount();
        }
        traces_.series[0].add(playback.now(), reading());
    } else if (probe.kind == Kind::Measures) {
        if (playback.nextTime() > playback.now()) {
            const bool isDue = ++instants_ <= instantsTakenWhole ||
                               (playback.now() - approached_).ticks() >= playback.now().ticks() / stretches;
            isDue ? sampleMeasures(playback, playback.now()) : static_cast<void>(hasSkipped_ = true);
        }
    } else if (probe.kind == Kind::Ports) {
        for (const auto& [output, value] : playback.sent()) {
            traces_.series[output].mark(playback.now(), value);
        }
    } else if (probe.kind == Kind::Components) {
        if (const auto* replay = dynamic_cast<const recording::Replay*>(&playback)) {
            for (const auto& [port, value] : replay->passed()) {
                traces_.series[port].mark(playback.now(), value);
            }
            samplePhases(*replay);
        }
    } else if (isFirst || seriesOfCell_.empty()) {
        for (std::size_t i = 0; i < probe.cells.size(); ++i) {
            sampleCell(playback, i, playback.now());
        }
    } else {
        sampleChangedCells(playback);
    }
}

void Tracker::sampleChangedCells(const Playback& playback) {
    const recording::Layer& layer = traces_.probe.layer;
    const auto seriesOf = [&](const recording::CellPort& where) {
        return where.space == layer.space && where.port == layer.port ? seriesOfCell_.find(where.cell.value)
                                                                      : seriesOfCell_.end();
    };
    for (const auto& [time, where, value] : playback.earlierOutputs()) {
        if (const auto found = seriesOf(where); found != seriesOfCell_.end()) {
            traces_.series[found->second].add(time, value);
        }
    }
    for (const recording::CellPort& where : playback.changed()) {
        if (const auto found = seriesOf(where); found != seriesOfCell_.end()) {
            sampleCell(playback, found->second, playback.now());
        }
    }
}

void Tracker::samplePhases(const recording::Replay& replay) {
    const model::Model& model = replay.simulation().model();
    std::size_t transition = model.ports.size() + model.components.size();
    for (model::ComponentId id = 0; id < model.components.size(); ++id) {
        if (model.components[id].kind == model::Component::Kind::Atomic) {
            for (const std::uint64_t count : replay.simulation().transitionCountsOf(id)) {
                traces_.series[transition++].add(replay.now(), static_cast<double>(count));
            }
            traces_.series[model.ports.size() + id].add(replay.now(),
                                                        static_cast<double>(replay.simulation().phaseOf(id)));
        }
    }
}

void Tracker::recount() {
    sum_ = defined_ = inRange_ = 0;
    for (const double value : changes_->values()) {
        count(value, 1);
    }
}

void Tracker::count(double value, int sign) {
    if (std::isfinite(value)) {
        sum_ += sign * value;
        defined_ += sign;
    }
    inRange_ += value >= traces_.probe.least && value <= traces_.probe.greatest ? sign : 0;
}

double Tracker::reading() const {
    switch (traces_.probe.kind) {
        case Kind::Sum: return static_cast<double>(sum_);
        case Kind::Mean: return defined_ > 0 ? static_cast<double>(sum_) / defined_ : undefined;
        case Kind::InRange: return inRange_;
        case Kind::Outputs: return outputs_;
        default: return activity_;
    }
}

}  // namespace tessera::analysis
