#pragma once

#include <functional>
#include <numeric>

#include "engine/analysis/measures/selection.h"

// Measures how far the cell values of a run are from those of a reference run.
namespace tessera::analysis {

/// The greatest distance of a run from its reference in one port or measure, and the size that it is judged by.
struct Deviation {
    std::string name;
    double largest = 0;
    /// For a port, the range of those cells of the reference that have changed. For a measure, its greatest magnitude.
    double scale = 0;

    /// The largest distance as a share of a scale, which may come from a longer run.
    [[nodiscard]] double shareOf(double size) const { return largest > 0 ? largest / size : 0; }
    [[nodiscard]] double share() const { return shareOf(scale); }
};

/// The error of a run q against a reference s, over n values.
struct ErrorReading {
    Time time;
    std::uint64_t samples = 0;
    /// Σ|s−q|/n and Σ|(s−q)/s|/n at this sample, and summed over all samples so far.
    double absolute = 0;
    double relative = 0;
    double accumulatedAbsolute = 0;
    double accumulatedRelative = 0;
    /// The greatest |s−q| of one cell so far.
    double largest = 0;
    /// Counts over all samples so far: of the values that are `?` in either run, and of those that have no relative
    /// error for that reason or because s is 0.
    std::uint64_t leftOutOfAbsolute = 0;
    std::uint64_t leftOutOfRelative = 0;

    std::vector<Deviation> ports{};
    /// `measures`, `drift` and `moved` need a pass over all cells, so after the first thirty samples they are updated
    /// less and less often.
    std::vector<Deviation> measures{};
    /// The most that the total of a port has been above or below the reference's, as a share of the greatest sum of the
    /// magnitudes of the reference's values.
    double drift = 0;
    /// True if the port with that drift has never been below 0 in the reference, so its total may be an amount of
    /// something.
    bool driftsInAmount = false;
    /// How far the cells are from their initial values, as a share of how far those of the reference are.
    double moved = 1;

    /// The largest error of a cell as a share of the range of its port.
    [[nodiscard]] double largestShare() const {
        return std::accumulate(ports.begin(), ports.end(), 0.0,
                               [](double soFar, const Deviation& port) { return std::max(soFar, port.share()); });
    }
    [[nodiscard]] double meanAbsolute() const {
        return samples > 0 ? accumulatedAbsolute / static_cast<double>(samples) : 0;
    }
};

/// Plays two runs side by side, holding their values between events. With no space, port or cells selected, all ports
/// of all spaces count. It samples at each instant of the reference, or every `interval`, and hands each reading to
/// `take`, which returns false to stop. Throws FileError if the runs are not of the same cells.
ErrorReading measureError(recording::Playback& reference, recording::Playback& run, const Selection& selection,
                          std::optional<Time> interval, const std::function<bool(const ErrorReading&)>& take);

}  // namespace tessera::analysis
