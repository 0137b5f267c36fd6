#include "engine/recording/playback/frame.h"

#include <algorithm>
#include <cmath>

#include "tests/support/catch.h"

namespace tessera::test {

TEST_CASE("a frame's range is that of its finite values, wherever they lie") {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    recording::Frame frame;
    frame.values = {undefined, infinity, -infinity};
    frame.findRange();
    CHECK((std::isnan(frame.least) && std::isnan(frame.greatest)));

    frame.values.insert(frame.values.end(), {-2, 1, 7, undefined});
    std::ranges::rotate(frame.values, frame.values.begin() + GENERATE(range(0, 7)));
    frame.findRange();
    CHECK(frame.least == -2);
    CHECK(frame.greatest == 7);
}

}  // namespace tessera::test
