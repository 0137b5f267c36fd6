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

/// Pairs one port of one space in the reference with the same in the other run.
struct Track {
    std::array<std::size_t, 2> space;
    std::array<std::size_t, 2> port;
    std::size_t firstTerm = 0;
    std::size_t cells = 0;
    bool moves = false;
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
        if (selection.hasCells()) {
            selected_.resize(tracks_[0].cells);
            for (const CellPort& where : selection.cellsIn(reference)) {
                selected_[where.cell.value] = true;
            }
            count_ = static_cast<double>(std::count(selected_.begin(), selected_.end(), true) * tracks_.size());
        }
    }

    /// The reference is at `time`; `allChanged` says that it may have skipped instants to get there.
    const ErrorReading& sample(Time time, bool allChanged) {
        noteChanges(0);
        while (runs_[1]->hasInstantBy(time)) {
            runs_[1]->advance();
            noteChanges(1);
        }
        for (const Track& track : tracks_) {
            for (std::size_t cell = 0; (allChanged || track.moves) && cell < track.cells; ++cell) {
                compare(track, {cell}, time);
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
        return reading_;
    }

    [[nodiscard]] const ErrorReading& reading() const { return reading_; }

private:
    void addSpace(std::size_t space, std::optional<std::size_t> onlyPort) {
        const recording::SpaceInfo& ours = runs_[0]->spaces()[space];
        const auto& others = runs_[1]->spaces();
        // Lone spaces are each other's counterpart, whatever they are called.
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
            if (theirPort < theirs->ports.size() &&
                (onlyPort ? *onlyPort == port : !ours.isAttribute(port) && !ours.isSum(port))) {
                const std::size_t firstTerm = tracks_.empty() ? 0 : tracks_.back().firstTerm + tracks_.back().cells;
                tracks_.push_back({{space, static_cast<std::size_t>(theirs - others.begin())},
                                   {port, theirPort},
                                   firstTerm,
                                   ours.shape.cellCount(),
                                   ours.moves || theirs->moves});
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

    /// Tuples are compared by the sums over their elements.
    void compare(const Track& track, CellIndex cell, Time time) {
        if (!selected_.empty() && !selected_[cell.value]) {
            return;
        }
        const double s = runs_[0]->value({track.space[0], track.port[0], cell}, time);
        const double q = runs_[1]->value({track.space[1], track.port[1], cell}, time);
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
        reading_.largest = std::fmax(reading_.largest, ifFinite(distance));
    }

    std::array<Playback*, 2> runs_;
    std::vector<Track> tracks_;
    std::vector<bool> selected_;
    double count_ = 0;
    RunningSum absolute_;
    RunningSum relative_;
    std::vector<bool> isStale_;
    std::vector<std::pair<const Track*, CellIndex>> stale_;
    ErrorReading reading_;
};

}  // namespace

ErrorReading measureError(Playback& reference, Playback& run, const Selection& selection, std::optional<Time> interval,
                          const std::function<bool(const ErrorReading&)>& take) {
    ErrorMeter meter(reference, run, selection);
    forEachSample(reference, Time(), interval,
                  [&](Time time) { return take(meter.sample(time, interval || meter.reading().samples == 0)); });
    return meter.reading();
}

}  // namespace tessera::analysis
