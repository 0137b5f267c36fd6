#pragma once

#include <string>

#include "tests/support/scratch.h"

namespace tessera::test {

/// The header of an ESRI ASCII grid of two rows and three columns.
inline const std::string gridHeader =
    "ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 4600000\ncellsize 30\nNODATA_value -9999\n";

/// Writes `m.ma`, whose size comes from its rasters unless the keys give one.
inline void writeMapModel(Scratch& scratch, const std::string& keys, const std::string& rules = "rule : { } 1 { t }") {
    scratch.write("m.ma", "[top] components : c\n[c] type : cell arithmetic : standard localTransition : r\n" + keys +
                              "\n[r] " + rules);
}

/// The cells of `m.ma` after 1 ms, as CSV. The run is left in `r.tsr`.
inline std::string lastValues(Scratch& scratch, const std::string& flags = "", const std::string& runFlags = "") {
    return scratch.output("tessera run m.ma -t1ms --record r.tsr " + runFlags +
                          " > /dev/null && tessera export r.tsr -o out.csv " + flags + " && cat out.csv");
}

}  // namespace tessera::test
