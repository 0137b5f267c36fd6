#include "engine/recording/cell_history.h"

#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

TEST_CASE("a cell chosen late has the history of one watched from the start") {
    simulation::Simulation simulation(loadValid({{"m.ma", cellModel("dim : (2,2)", "rule : { random } 10 { t }")}}),
                                      {});
    recording::CellHistory early(simulation, {0, 0, {3}});
    const auto advance = [&](recording::CellHistory* late) {
        for (int round = 0; round < 20; ++round) {
            simulation.step();
            early.follow();
            if (late != nullptr) {
                late->follow();
            }
        }
    };
    advance(nullptr);
    recording::CellHistory late(simulation, {0, 0, {3}});
    advance(&late);
    while (late.replaying()) {
        late.replay();
    }
    CHECK(early.series().samples().size() == 40);
    CHECK(std::ranges::equal(early.series().samples(), late.series().samples(),
                             [](const auto& a, const auto& b) { return a.time == b.time && a.value == b.value; }));
}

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
