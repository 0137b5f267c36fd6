#include <numeric>

#include <fmt/format.h>

#include "engine/recording/saved/replay.h"
#include "tests/support/catch.h"
#include "tests/support/examples.h"
#include "tests/support/measures.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

/// The example's rules in a room of 30 by 40 cells. A door of some cells, near a corner, leads through a wall to the
/// exit.
Files roomWithDoor(int width, bool mirrored, double crowding) {
    std::string text = Scratch().read(projectFile("models/crowd/crowd.ma"));
    const std::string plan = "attribute : plan floor.png nearest";
    text.replace(
        text.find(plan), plan.size(),
        fmt::format(
            "dim : (30,40) attribute : x {{ {} }}\nattribute : plan {{ if(~x = 39, 128, if(~x < 35 or ~x > 36 or "
            "(cellPos(0) >= 6 and cellPos(0) < 6 + {}), 255, 0)) }}",
            mirrored ? "39 - cellPos(1)" : "cellPos(1)", width));
    return {{"m.ma", fmt::format("[parameters] crowding : {}\n{}measure : first {{ firstTime(outside >= 100) / 1s }} "
                                 "measure : second {{ firstTime(outside >= 400) / 1s }}",
                                 crowding, text)}};
}

}  // namespace

TEST_CASE("in the crowd, nobody is lost or doubled", "[travel]") {
    recording::Replay run(example("crowd", "-t10min"));
    const auto leaving = run.simulation().model().spaces[0].shape.cellCount();
    std::vector<double> way;
    std::vector<double> cells;
    run.copyLayer({0, *run.spaces()[0].find("way")}, Time(), way);
    double left = 0;
    for (run.advance(); !run.nextTime().isInfinite(); run.advance()) {
        run.copyLayer({0, 0}, run.now(), cells);
        REQUIRE(run.measureValues(run.now())[1] == left);
        for (std::size_t cell = 0; cell < leaving; ++cell) {
            left += cells[cell] == 1 && way[cell] == 0 ? 1 : 0;
        }
    }
    CHECK(left > 800);
    CHECK(run.measureValues(run.now())[0] == 0);
}

TEST_CASE("a mirrored room empties in the same mean time", "[travel]") {
    constexpr int seeds = 40;
    std::array<double, 2> means{};
    double squares = 0;
    for (const bool mirrored : {false, true}) {
        std::vector<double> times(seeds);
        std::ranges::generate(times, [&, seed = 0]() mutable {
            return measuresAt(roomWithDoor(3, mirrored, 0.15), 600, fmt::format("--seed {}", ++seed))["cleared"];
        });
        const double mean = means[mirrored ? 1 : 0] = std::reduce(times.begin(), times.end()) / seeds;
        std::ranges::for_each(times, [&](double time) { squares += std::pow(time - mean, 2); });
    }
    const double errorOfDifference = std::sqrt(squares / (seeds - 1) / seeds);
    INFO(means[0] << " s and " << means[1] << " s, with a standard error of " << errorOfDifference);
    CHECK(errorOfDifference < 0.025 * means[0]);
    CHECK(std::abs(means[0] - means[1]) < 3 * errorOfDifference);
}

TEST_CASE("the flow through a door lies in the range of published measurements", "[travel]") {
    const int width = GENERATE(2, 3, 5);
    auto found = measuresAt(roomWithDoor(width, false, 0.6), 900);
    const double flow = 300 / (found["second"] - found["first"]) / (0.4 * width);
    INFO(flow << " people a second for each metre of " << width << " cells");
    // The bounds are the flows of the slowest and the quickest group in W. Daamen and S. Hoogendoorn (2012).
    CHECK(flow > 2.02);
    CHECK(flow < 3.31);
}

TEST_CASE("the classroom holds all the CO2 that is breathed out, and the fan comes to carry off as much", "[steps]") {
    constexpr double breathed = 25 * 0.004 * 1000;  // ppm m³ a second
    recording::Replay closed(example("ventilation", "-t20min --set onAbove=5000"));
    closed.seek(closed.end());
    CHECK(closed.measureValues(closed.end())[0] == Approx(420 + breathed * 1200 / (9 * 7 * 3)).epsilon(1e-12));
    recording::Replay aired(
        example("ventilation", "-t3h --set lesson=240 --set onAbove=500 --set offBelow=400 --set mixing=0.1"));
    CHECK(sumAt(aired, {{0, 8}, {2, 35}}, 3 * 3.6e6) / (3 * 28) - 420 ==
          Approx(breathed / (900.0 / 3600)).epsilon(1e-4));
}

}  // namespace tessera::test
