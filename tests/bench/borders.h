#pragma once

#include "tests/bench/measure.h"

namespace tessera::bench {

/// Of exporting a web page of two polygons whose common border has so many corners.
CommandCost costOfBorderPage(int corners);

}  // namespace tessera::bench
