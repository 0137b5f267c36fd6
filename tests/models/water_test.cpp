#include <numbers>
#include <numeric>

#include <fmt/format.h>

#include "tests/support/catch.h"
#include "tests/support/examples.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

std::string evenRaster(int rows, int columns, double size) {
    std::string text =
        fmt::format("ncols {}\nnrows {}\nxllcorner 500000\nyllcorner 0\ncellsize {}\n", columns, rows, size);
    for (int cell = 0; cell < rows * columns; ++cell) {
        text += "1 ";
    }
    return text;
}

/// A flood on a raster. `more` comes first in the model, and so overrides the parameters.
simulation::Simulation floodOn(const std::string& raster, const std::string& height, const std::string& more) {
    return {loadValid({{"m.ma", more +
                                    "\n[parameters] rain : 0 infiltration : 0 openEdges : 1 fastest : 3 "
                                    "[top] components : land [land] use : tessera/flood give : rain give : openEdges\n"
                                    "give : fastest give : infiltrationRate infiltration give : roughness 0.03 "
                                    "attribute : map g.asc give : height { " +
                                    height + " }"},
                       {"g.asc", raster}}),
            {}};
}

std::vector<double> planeAt(simulation::Simulation& run, double seconds, const std::string& port = "out") {
    const Time end = Time::fromSeconds(seconds);
    if (const auto landing = simulation::landingOn(end, run.model(), {})) {
        run.intervene(*landing);
    }
    run.runUntil(end);
    const auto& ports = run.model().spaces[0].ports;
    std::vector<double> values;
    run.copyPlane(0, std::ranges::find(ports, port) - ports.begin(), {}, values);
    std::erase_if(values, [](double value) { return std::isnan(value); });
    return values;
}

double totalOf(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

}  // namespace

TEST_CASE("the flood follows the exact wave over a plane") {
    // The exact wave is that of N. Hunter and others (2005). The water beyond the west edge has the exact depth.
    simulation::Simulation run =
        floodOn(evenRaster(1, 120, 25), "0",
                "[land] give : openNorth 0 give : openSouth 0 give : openEast 0\n"
                "give : seaLevel { power(7 / 3 * 0.0009 * 0.635 * 0.635 * 0.635 * time / 1s, 3 / 7) }");
    const std::vector<double> depths = planeAt(run, 3600);
    const auto exact = [](double x) {
        return std::pow(7.0 / 3 * 0.0009 * 0.635 * 0.635 * std::max(0.0, 0.635 * 3600 - x), 3.0 / 7);
    };
    double squares = 0;
    for (std::size_t cell = 0; cell < depths.size(); ++cell) {
        const double x = 25.0 * (static_cast<double>(cell) + 0.5);
        squares += std::pow(depths[cell] - exact(x), 2);
        CHECK((x > 0.85 * 0.635 * 3600 || depths[cell] == Approx(exact(x)).epsilon(0.05)));
    }
    CHECK(std::sqrt(squares / 92) < 0.05 * exact(0));
    CHECK(25.0 * static_cast<double>(std::ranges::count_if(depths, [](double depth) { return depth > 0.01; })) ==
          Approx(0.635 * 3600).epsilon(0.05));
}

TEST_CASE("steady rain on a tilted plane ends in an outflow of rain times area, at Manning's depth") {
    simulation::Simulation run = floodOn(evenRaster(3, 40, 10), "-0.2 * cellPos(1) + 5 * abs(cellPos(0) - 1)",
                                         "[parameters] rain : 46 infiltration : 10");
    const double before = totalOf(planeAt(run, 7200 - 1000, "drained"));
    CHECK(totalOf(planeAt(run, 7200, "drained")) - before == Approx(1e-5 * 120 * 1000).epsilon(1e-4));
    // The two cells beside the outlet spill a little too.
    CHECK(planeAt(run, 7200, "discharge")[40 + 39] == Approx(1e-5 * 119 * 100).margin(1e-5 * 100));
    CHECK(planeAt(run, 7200)[40 + 29] == Approx(std::pow(1e-5 * 90 * 10 * 0.03 / std::sqrt(0.02), 0.6)).epsilon(0.02));
}

TEST_CASE("on cliffs, in pits and beside no-data, no depth is negative and all water is accounted for") {
    simulation::Simulation run =
        floodOn(evenRaster(24, 24, 12),
                "if(random < 0.08, ?, 2000 + if(random < 0.3, 300 * random, random) + 40 * trunc(cellPos(1) / 6))",
                "[parameters] rain : 400 infiltration : 5");
    for (int second = 10; second <= 3600; second += 10) {
        const std::vector<double> depths = planeAt(run, second);
        REQUIRE((depths.size() > 500 && std::ranges::min(depths) >= 0 && std::ranges::max(depths) < 30));
    }
    const std::vector<double> depths = planeAt(run, 3600);
    CHECK(std::ranges::max(depths) > 1);
    CHECK(totalOf(depths) + totalOf(planeAt(run, 3600, "soaked")) + totalOf(planeAt(run, 3600, "drained")) ==
          Approx(0.4 * static_cast<double>(depths.size())).epsilon(1e-8));
}

TEST_CASE("the plume follows the exact puff and keeps its mass, in steps and with a quantum") {
    const std::string module = GENERATE("plume", "plume-unbent", "plume-quantized quantum : 0.0005");
    const bool stepped = !module.starts_with("plume-quantized");
    const Point current = GENERATE(Point{0.5, 0}, Point{0.3, -0.3});
    // The run starts with the puff as it is 1000 s after a release.
    const std::string model = fmt::format(
        "[top] components : water [water] give : diffusivity 1 give : decay 20 give : depth g.asc "
        "give : currentEast {} give : currentNorth {} initialMapValue : start.map use : tessera/{}",
        current.x, current.y, module);
    const auto puff = [&](int cell, double seconds) {
        const auto [row, column] = std::div(cell, 150);
        const double squared = std::pow(12.5 * (column - 25) - current.x * seconds, 2) +
                               std::pow(12.5 * (30 - row) - current.y * seconds, 2);
        return 1000 / (1000 + seconds) * std::exp(-20 * seconds / 86400 - squared / (4 * (1000 + seconds)));
    };
    std::string start;
    for (int cell = 0; cell < 110 * 150; ++cell) {
        start += fmt::format("{}\n", puff(cell, 0) < 1e-5 ? 0 : puff(cell, 0));
    }
    simulation::Simulation run(
        loadValid({{"m.ma", model}, {"g.asc", evenRaster(110, 150, 12.5)}, {"start.map", start}}), {});
    const double mass = totalOf(planeAt(run, 0));
    const std::vector<double> values = planeAt(run, 2000);
    const double seconds = run.now().seconds();
    double worst = 0;
    for (int cell = 0; cell < 110 * 150; ++cell) {
        worst = std::max(worst, std::abs(values[cell] - puff(cell, seconds)));
    }
    INFO(worst * 3 * std::exp(20 * seconds / 86400));
    CHECK(worst < 0.05 * std::exp(-20 * seconds / 86400) / 3);
    CHECK(totalOf(values) == Approx(mass * std::exp(-20 * seconds / 86400)).epsilon(stepped ? 1e-6 : 0.02));
}

TEST_CASE("the strait holds all that its outfalls give, until that reaches the border") {
    recording::Replay run(example("plume", "-t45min --set decay=0"));
    CHECK(sumAt(run, {{0, 0}, {63, 109}}, 2'700'000) * 50 * 50 * 4 == Approx(60 * 2400 + 15 * 2700).epsilon(1e-5));
}

}  // namespace tessera::test
