#pragma once

#include <optional>
#include <vector>

#include "engine/base/time.h"

namespace tessera::recording {

/// One point of a time series.
struct Sample {
    Time time;
    double value = 0;
};

/// A time series for plotting, whose value is held between samples. Its memory is bounded: a long series keeps, for
/// each of an eighth as many equal stretches of time as it may have samples, the first, least, greatest and last
/// sample, which is all that a plot can show.
class Series {
public:
    static constexpr std::size_t mostSamples = 8192;

    /// A `sloped` series goes straight from each sample to the next, instead of holding its value.
    explicit Series(bool sloped = false, std::size_t most = mostSamples) : sloped_(sloped), most_(most) {}

    [[nodiscard]] bool sloped() const { return sloped_; }
    /// Adds a sample. Times must not decrease. A later value of the same instant replaces the earlier one, and a value
    /// that is merely held adds nothing.
    void add(Time time, double value);
    /// Adds an event, which counts even if it repeats the last.
    void mark(Time time, double value);

    [[nodiscard]] const std::vector<Sample>& samples() const { return samples_; }
    /// The value of the last sample at or before `time`. Nothing if there is none, or if it may have been thinned away.
    [[nodiscard]] std::optional<double> valueAt(Time time) const;

    /// Samples before this time may be missing.
    Time wholeFrom;

private:
    void thin();

    std::vector<Sample> samples_;
    bool sloped_;
    std::size_t most_;
};

}  // namespace tessera::recording
