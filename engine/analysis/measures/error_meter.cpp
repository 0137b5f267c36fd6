#include "engine/analysis/measures/error_meter.h"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "engine/base/geometry/cell_graph.h"
#include "engine/base/system/output_file.h"

namespace tessera::analysis {
namespace {

using recording::CellPort;
using recording::Playback;

/// A sum of terms that are replaced one by one. A term of `?` is left out, and counted.
class RunningSum {
public:
    void resize(std::size_t size) { terms_.resize(size); }

    void set(std::size_t index, double term) {
        const double old = std::exchange(terms_[index], term);
        leftOut_ += (std::isnan(term) ? 1 : 0) - (std::isnan(old) ? 1 : 0);
        sum_ += (std::isnan(term) ? 0 : term) - (std::isnan(old) ? 0 : old);
        churn_ += old > 0 ? old : 0;
    }

    /// Rounding leaves a residue in proportion to all that was taken out, so the sum is redone before that shows.
    double sum() {
        constexpr double mostChurnPerSum = 1e4;
        if (churn_ > mostChurnPerSum * sum_) {
            sum_ = churn_ = 0;
            for (const double term : terms_) {
                sum_ += std::isnan(term) ? 0 : term;
            }
        }
        return sum_;
    }

    [[nodiscard]] std::int64_t leftOut() const { return leftOut_; }

private:
    std::vector<double> terms_;
    double sum_ = 0;
    double churn_ = 0;
    std::int64_t leftOut_ = 0;
};

/// Pairs one port of one space in the reference with the same port in the other run.
struct Track {
    std::array<std::size_t, 2> space;
    std::array<std::size_t, 2> port;
    std::size_t firstTerm = 0;
    std::size_t cells = 0;
    bool moves = false;
    /// For each cell, the first value in the reference, and the last value in each run. A tuple gives its first
    /// element.
    std::vector<double> first{};
    std::array<std::vector<double>, 2> last{};
    /// The least and the greatest value among the cells of the reference that have changed.
    double least = HUGE_VAL;
    double greatest = -HUGE_VAL;
    double largestError = 0;
    double largestTotal = 0;
    double drift = 0;
};

/// Keeps the sums of the differences between two runs up to date as their cells change.
class ErrorMeter {
public:
    ErrorMeter(Playback& reference, Playback& run, const Selection& selection) : runs_{&reference, &run} {
        const bool oneSpace = !selection.space.empty() || !selection.port.empty() || selection.hasCells();
        for (std::size_t space = 0; space < reference.spaces().size(); ++space) {
            if (!oneSpace || space == selection.spaceIn(reference)) {
                addSpace(space, selection.port.empty() ? std::nullopt : std::optional(selection.portIn(reference)));
            }
        }
        if (tracks_.empty()) {
            throw FileError("the two runs have no cell space and port in common");
        }
        const std::size_t terms = tracks_.back().firstTerm + tracks_.back().cells;
        absolute_.resize(terms);
        relative_.resize(terms);
        isStale_.resize(terms);
        count_ = static_cast<double>(terms);
        if (std::ranges::equal(reference.measures(), run.measures(), {}, &recording::MeasureInfo::name,
                               &recording::MeasureInfo::name)) {
            std::ranges::for_each(reference.measures(),
                                  [this](const auto& measure) { reading_.measures.push_back({measure.name}); });
        }
        if (selection.hasCells()) {
            selected_.resize(tracks_[0].cells);
            for (const CellPort& where : selection.cellsIn(reference)) {
                selected_[where.cell.value] = true;
            }
            count_ = static_cast<double>(std::count(selected_.begin(), selected_.end(), true) * tracks_.size());
        }
    }

    /// Takes a sample. The reference is at `time`; `allChanged` says that it may have skipped instants to get there.
    const ErrorReading& sample(Time time, bool allChanged) {
        noteChanges(0);
        while (runs_[1]->hasInstantBy(time)) {
            runs_[1]->advance();
            noteChanges(1);
        }
        for (Track& track : tracks_) {
            if (allChanged || track.moves) {
                compareAll(track, time);
            }
        }
        for (const auto& [track, cell] : stale_) {
            compare(*track, cell, time);
            isStale_[track->firstTerm + cell.value] = false;
        }
        stale_.clear();
        reading_.time = time;
        ++reading_.samples;
        reading_.absolute = absolute_.sum() / count_;
        reading_.relative = relative_.sum() / count_;
        reading_.accumulatedAbsolute += reading_.absolute;
        reading_.accumulatedRelative += reading_.relative;
        reading_.leftOutOfAbsolute += absolute_.leftOut();
        reading_.leftOutOfRelative += relative_.leftOut();
        for (std::size_t i = 0; i < tracks_.size(); ++i) {
            reading_.ports[i].largest = tracks_[i].largestError;
            reading_.ports[i].scale = std::max(tracks_[i].greatest - tracks_[i].least, 0.0);
        }
        constexpr std::uint64_t samplesPerReview = 30;
        if (reading_.samples >= nextReview_) {
            nextReview_ = reading_.samples + 1 + reading_.samples / samplesPerReview;
            review(true);
        }
        return reading_;
    }

    /// Takes the readings that go over all cells, as of the last sample. `withMeasures` needs both runs to be still at
    /// that time.
    void review(bool withMeasures) {
        std::array<double, 2> moved{};
        for (Track& track : tracks_) {
            double size = 0;
            double excess = 0;
            for (std::size_t cell = 0; cell < track.first.size(); ++cell) {
                const double s = track.last[0][cell];
                const double q = track.last[1][cell];
                if ((selected_.empty() || selected_[cell]) && std::isfinite(s - q)) {
                    size += std::abs(s);
                    excess += q - s;
                    moved[0] += variation(track.first[cell], s);
                    moved[1] += variation(track.first[cell], q);
                }
            }
            track.largestTotal = std::max(track.largestTotal, size);
            track.drift = std::abs(excess) > std::abs(track.drift) ? excess : track.drift;
        }
        reading_.drift = 0;
        for (const Track& track : tracks_) {
            const double drift = track.largestTotal > 0 ? track.drift / track.largestTotal : 0;
            if (std::abs(drift) > std::abs(reading_.drift)) {
                reading_.drift = drift;
                reading_.driftsInAmount = track.least >= 0;
            }
        }
        reading_.moved = moved[0] > 0 ? moved[1] / moved[0] : 1;
        if (withMeasures && !reading_.measures.empty()) {
            const std::array values{runs_[0]->measureValues(reading_.time), runs_[1]->measureValues(reading_.time)};
            for (std::size_t i = 0; Deviation & measure : reading_.measures) {
                measure.largest = std::max(measure.largest, variation(values[0][i], values[1][i]));
                measure.scale = std::max(measure.scale, variation(0, values[0][i++]));
            }
        }
    }

    [[nodiscard]] const ErrorReading& reading() const { return reading_; }

private:
    void addSpace(std::size_t space, std::optional<std::size_t> onlyPort) {
        const recording::SpaceInfo& ours = runs_[0]->spaces()[space];
        const auto& others = runs_[1]->spaces();
        // If each run has only one space, the two are compared whatever they are called.
        const auto theirs = others.size() == 1 && runs_[0]->spaces().size() == 1
                                ? others.begin()
                                : std::ranges::find(others, ours.name, &recording::SpaceInfo::name);
        if (theirs == others.end()) {
            return;
        }
        if (theirs->shape != ours.shape) {
            throw FileError(fmt::format("the runs are not of the same cells: {} is {} in one and {} in the other",
                                        ours.name, formatCoordinates(ours.shape.sizes()),
                                        formatCoordinates(theirs->shape.sizes())));
        }
        if (const CellGraph *one = ours.lattice.graph(), *other = theirs->lattice.graph();
            one != nullptr && other != nullptr && one->names != other->names) {
            throw FileError(fmt::format(
                "the runs do not have the same cells of {} in the same order; -m MODEL gives a log those of its model",
                ours.name));
        }
        for (std::size_t port = 0; port < ours.ports.size(); ++port) {
            const std::size_t theirPort = std::ranges::find(theirs->ports, ours.ports[port]) - theirs->ports.begin();
            if (theirPort < theirs->ports.size() && (onlyPort ? *onlyPort == port : ours.isResult(port))) {
                const std::size_t firstTerm = tracks_.empty() ? 0 : tracks_.back().firstTerm + tracks_.back().cells;
                tracks_.push_back({{space, static_cast<std::size_t>(theirs - others.begin())},
                                   {port, theirPort},
                                   firstTerm,
                                   ours.shape.cellCount(),
                                   ours.moves || theirs->moves});
                reading_.ports.push_back({ours.name + '~' + ours.ports[port]});
            }
        }
    }

    void noteChanges(std::size_t side) {
        for (const CellPort& where : runs_[side]->changed()) {
            const auto track = std::ranges::find_if(
                tracks_, [&](const Track& t) { return t.space[side] == where.space && t.port[side] == where.port; });
            if (track != tracks_.end() && !track->moves && !isStale_[track->firstTerm + where.cell.value]) {
                isStale_[track->firstTerm + where.cell.value] = true;
                stale_.emplace_back(&*track, where.cell);
            }
        }
    }

    void compareAll(Track& track, Time time) {
        for (const std::size_t side : {0, 1}) {
            runs_[side]->copyPort(track.space[side], track.port[side], time, track.last[side]);
        }
        if (track.first.empty()) {
            track.first = track.last[0];
        }
        const bool hasTuples = runs_[0]->tuples().size() > 0;
        for (std::size_t cell = 0; cell < track.cells; ++cell) {
            hasTuples ? compare(track, {cell}, time) : compare(track, {cell}, track.last[0][cell], track.last[1][cell]);
        }
    }

    void compare(Track& track, CellIndex cell, Time time) {
        const double s = runs_[0]->value({track.space[0], track.port[0], cell}, time);
        const double q = runs_[1]->value({track.space[1], track.port[1], cell}, time);
        track.last[0][cell.value] = runs_[0]->tuples().first(s);
        track.last[1][cell.value] = runs_[1]->tuples().first(q);
        compare(track, cell, s, q);
    }

    /// Tuples are compared by the sums over their elements.
    void compare(Track& track, CellIndex cell, double s, double q) {
        if (!selected_.empty() && !selected_[cell.value]) {
            return;
        }
        if (const double now = track.last[0][cell.value], first = track.first[cell.value]; variation(first, now) > 0) {
            track.least = std::min({track.least, first, now});
            track.greatest = std::max({track.greatest, first, now});
        }
        double distance = std::abs(s - q);
        double size = std::abs(s);
        if (isTuple(s) && isTuple(q) &&
            runs_[0]->tuples().elements(s).size() == runs_[1]->tuples().elements(q).size()) {
            distance = size = 0;
            for (std::size_t i = 0; const double element : runs_[0]->tuples().elements(s)) {
                distance += std::abs(element - runs_[1]->tuples().elements(q)[i++]);
                size += std::abs(element);
            }
        }
        constexpr double largestTerm = 1e300;  // Leaves room to add terms up.
        const auto ifFinite = [](double term) { return term < largestTerm ? term : undefined; };
        absolute_.set(track.firstTerm + cell.value, ifFinite(distance));
        relative_.set(track.firstTerm + cell.value, ifFinite(distance / size));
        if (distance > track.largestError && distance < largestTerm) {
            track.largestError = distance;
            reading_.largest = std::max(reading_.largest, distance);
        }
    }

    std::array<Playback*, 2> runs_;
    std::vector<Track> tracks_;
    std::vector<bool> selected_;
    double count_ = 0;
    RunningSum absolute_;
    RunningSum relative_;
    std::vector<bool> isStale_;
    std::vector<std::pair<Track*, CellIndex>> stale_;
    ErrorReading reading_;
    std::uint64_t nextReview_ = 0;
};

}  // namespace

ErrorReading measureError(Playback& reference, Playback& run, const Selection& selection, std::optional<Time> interval,
                          const std::function<bool(const ErrorReading&)>& take) {
    ErrorMeter meter(reference, run, selection);
    reference.listChanges(!interval);
    run.listChanges(!interval);
    forEachSample(reference, Time(), interval,
                  [&](Time time) { return take(meter.sample(time, interval || meter.reading().samples == 0)); });
    meter.review(meter.reading().samples > 0 && std::max(reference.now(), run.now()) <= meter.reading().time);
    return meter.reading();
}

}  // namespace tessera::analysis
