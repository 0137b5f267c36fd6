#pragma once

#include <optional>
#include <vector>

#include "engine/base/time.h"

namespace tessera::formats {

/// The times at which the rows of a series or the fields of a raster begin.
struct Timeline {
    /// The times, in increasing order. Dates are counted from the first date.
    std::vector<Time> times{};
    /// The date of time 0, as an instant of WrittenDate, if the file has dates and leaves no doubt of them.
    std::optional<Time> date{};

    /// A timeline of `count` times, `step` apart.
    static Timeline spaced(std::size_t count, Time step) {
        Timeline line;
        for (Time time; line.times.size() < count; time = time + step) {
            line.times.push_back(time);
        }
        return line;
    }
};

}  // namespace tessera::formats
