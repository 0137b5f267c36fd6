#pragma once

#include "tests/bench/measure.h"

namespace tessera::bench {

/// The cost of exporting a web page of two polygons whose common border has `corners` corners.
CommandCost costOfBorderPage(int corners);

}  // namespace tessera::bench
