#pragma once

#include <string>

#include "engine/formats/tables/timeline.h"

namespace tessera::formats {

/// What a raster's file says of one of its bands or variables.
struct RasterPart {
    /// The variable's name or the band's description. It may be empty.
    std::string name;
    /// The standard name in the CF conventions, and the long name that is meant for people.
    std::string standardName{};
    std::string longName{};
    std::string unit{};
    /// The number of the band, counted from 1. It is 0 for a variable.
    int band = 0;
    /// The times of a variable's fields. They are empty if it has no axis of time.
    Timeline timeline{};
    /// How many fields a variable has at each time, such as depths.
    int levels = 1;
};

}  // namespace tessera::formats
