#include "viz/colour_scale.h"

#include "engine/base/value.h"
#include "tests/support/catch.h"
#include "viz/axis_ticks.h"

namespace tessera::test {

TEST_CASE("a colour map spans its range and grows lighter all the way") {
    viz::ColourScale scale(GENERATE(0, 1, 2));
    scale.setRange(10, 20);
    for (int value = 10; value < 20; ++value) {
        CHECK(qGray(scale.colourOf(value)) < qGray(scale.colourOf(value + 1)));
    }
    CHECK(scale.colourOf(-1e308) == scale.colourOf(10));
    CHECK(scale.colourOf(1e308) == scale.colourOf(20));
    CHECK(scale.colourOf(undefined) == viz::ColourScale::undefinedColour);
}

TEST_CASE("ticks fall on round numbers") {
    CHECK(viz::niceTicks(-3, 27, 6) == std::vector<double>{0, 5, 10, 15, 20, 25});
}

}  // namespace tessera::test
