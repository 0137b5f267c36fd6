#include <algorithm>

#include <fmt/format.h>

#include "tests/support/catch.h"
#include "tests/support/examples.h"
#include "tests/support/scratch.h"

namespace tessera::test {

TEST_CASE("the lagoon keeps a spill unless vegetation absorbs it") {
    constexpr double hour = 3'600'000;
    const Box all{{0, 0}, {39, 49}};
    const std::string spill = "-t12h --set north=0 --set west=20 --set hours=1 ";
    recording::Replay bare(example("lagoon", spill + "--set uptake=0"));
    const double spilt = sumAt(bare, all, 2 * hour);
    CHECK(spilt > 20);
    CHECK(sumAt(bare, all, 12 * hour) == Approx(spilt).epsilon(1e-6));
    recording::Replay planted(example("lagoon", spill));
    CHECK(sumAt(planted, all, 12 * hour) < spilt / 2);
}

TEST_CASE("the lagoon's current carries both plumes, and random flow leaves them where they start") {
    recording::Replay carried(example("lagoon", "-t4h"));
    recording::Replay random(example("lagoon", "-t4h --set eddies=1"));
    for (const Box& downstream : {Box{{26, 0}, {39, 15}}, Box{{0, 10}, {14, 25}}}) {
        CHECK(sumAt(carried, downstream, 14'400'000) > 2 * sumAt(random, downstream, 14'400'000));
    }
}

TEST_CASE("the population spreads, holds or dies out with its fertility") {
    const Box all{{0, 0}, {39, 39}};
    recording::Replay spreading(example("viability", "-t400s"));
    CHECK(valueAt(spreading, {1, 20}, 400'000) > 0);
    recording::Replay steady(example("viability", "-t400s --set fertility=1.2"));
    const std::vector<double> patch = valuesAt(steady, all, 100'000);
    CHECK(valuesAt(steady, all, 400'000) == patch);
    CHECK((valueAt(steady, {20, 20}, 400'000) > 0 && valueAt(steady, {5, 20}, 400'000) == 0));
    recording::Replay dying(example("viability", "-t400s --set fertility=1.1"));
    CHECK(sumAt(dying, all, 400'000) == 0);
}

TEST_CASE("surface tension shortens the boundary between the fluids") {
    recording::Replay run(example("surface-tension", "-t3s"));
    const auto boundary = [&](double time) {
        const std::vector<double> cells = valuesAt(run, {{0, 0}, {39, 39}}, time);
        int length = 0;
        for (std::size_t i = 40; i < cells.size(); ++i) {
            length += cells[i] != cells[i - 40] ? 1 : 0;
        }
        return length;
    };
    const int mixed = boundary(0);
    CHECK(boundary(3000) < mixed / 3);
    CHECK(sumAt(run, {{0, 0}, {39, 39}}, 3000) == Approx(800).margin(400));
}

TEST_CASE("Life's glider glides, and an input drops the births that were due") {
    recording::Replay run(example("life", "-t2s"));
    const std::vector<double> glider = valuesAt(run, {{1, 1}, {3, 3}}, 0);
    CHECK(valuesAt(run, {{3, 3}, {5, 5}}, 800) == glider);
    CHECK(valueAt(run, {4, 21}, 1100) == 1);

    Scratch scratch;
    scratch.output(fmt::format("cp '{}'/life.* . && sed s/inertial/transport/ life.ma > transport.ma",
                               projectFile("models/life").string()));
    const auto born = [&](const std::string& model) {
        return scratch.output("tessera run -elife.ev -t1100ms -l -LY " + model).find("00:00:01:100 / life(4,21)") !=
               std::string::npos;
    };
    CHECK_FALSE(born("life.ma"));
    CHECK(born("transport.ma"));
}

TEST_CASE("3D Life follows its rule over 26 wrapped neighbours") {
    recording::Replay run(example("life-3d", "-t1s"));
    const Box all{{0, 0, 0}, {6, 6, 2}};
    std::vector<double> next;
    forEachCell(all, [&](const Coordinates& cell) {
        double count = 0;
        forEachCell({{6, 6, 0}, {8, 8, 2}}, [&](const Coordinates& step) {
            count += valueAt(run, {(cell[0] + step[0]) % 7, (cell[1] + step[1]) % 7, step[2]}, 0);
        });
        next.push_back((valueAt(run, cell, 0) == 1 ? count == 8 || count == 10 : count >= 10) ? 1 : 0);
    });
    CHECK(std::ranges::count(next, 1) > 10);
    CHECK(valuesAt(run, all, 100) == next);
}

TEST_CASE("the room is warmer at its heater than at its cooler") {
    recording::Replay run(example("heat-3d", "-t3min"));
    double difference = 0;
    for (int second = 1; second <= 180; ++second) {
        difference += (valueAt(run, {2, 2, 0}, second * 1000) - valueAt(run, {7, 7, 0}, second * 1000)) / 180;
    }
    CHECK(difference > 10);
}

TEST_CASE("traffic keeps its cars, and queues while the light is red") {
    recording::Replay run(example("traffic", "-t3min"));
    const double cars = sumAt(run, {{0, 0}, {5, 59}}, 0);
    CHECK(sumAt(run, {{0, 40}, {5, 50}}, 35'000) == 0);
    CHECK(sumAt(run, {{0, 39}, {5, 39}}, 35'000) == 6);
    CHECK(sumAt(run, {{0, 40}, {5, 40}}, 37'000) == 6);
    CHECK(sumAt(run, {{0, 0}, {5, 59}}, 180'000) == cars);
}

}  // namespace tessera::test
