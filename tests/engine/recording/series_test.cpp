#include "engine/recording/playback/series.h"

#include "tests/support/catch.h"

namespace tessera::test {

TEST_CASE("a long series levels off in size, and keeps its spikes") {
    recording::Series series;
    for (int step = 0; step < 500'000; ++step) {
        series.add(Time::fromMilliseconds(step), step == 1234 ? 99 : step % 7);
    }
    CHECK(series.samples().size() <= recording::Series::mostSamples);
    CHECK(std::ranges::max(series.samples(), {}, &recording::Sample::value).time == Time::fromMilliseconds(1234));
    CHECK(series.samples().back().time == Time::fromMilliseconds(499'999));
}

}  // namespace tessera::test
