#include <numbers>

#include "engine/base/system/parallel.h"
#include "tests/support/catch.h"
#include "tests/support/maps.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

/// The value of an expression in the one cell of a space with these keys.
double fireValue(const std::string& keys, const std::string& expression) {
    return std::stod(run({{"m.ma", fmt::format("[top] components : c [c] dim : (1,1) {} rule : {{ {} }} 0 {{ t }}",
                                               keys, expression)}},
                         0)
                         .finalValues);
}

/// The last values of `out` in a space with these keys, in which a spacing is a metre.
std::vector<double> arrivalsIn(const std::string& keys, double minutes, const simulation::RunSettings& settings = {}) {
    simulation::Simulation fire(loadValid({{"m.ma", "[top] components : c [c] " + keys}}), settings);
    fire.runUntil(Time::fromSeconds(60 * minutes));
    std::vector<double> values;
    fire.copyPlane(0, 0, {}, values);
    return values;
}

double reachedAmong(std::span<const double> arrivals) {
    return static_cast<double>(std::ranges::count_if(arrivals, [](double minute) { return minute >= 0; }));
}

constexpr double metresInFoot = 0.3048;

}  // namespace

TEST_CASE("crown fires have the rates, intensities and flames of Behave's own tests") {
    const std::string common =
        "use : tessera/wildfire give : windSpeed 40 at 20ft give : windFrom 270 give : woody 117 "
        "replace : gradient { [0.2, 0] } ";
    const std::string timber =
        common +
        "give : fuel 10 give : dead1 8 give : dead10 9 give : dead100 10 replace : midFlameShare { 0.4 / 1.15 } "
        "give : canopyHeight 38.1046 unit ft give : canopyBase 2.9528 unit ft give : canopyDensity 0.01311 unit lb/ft3";
    const std::string brush =
        common +
        "give : fuel 5 give : dead1 5 give : dead10 6 give : dead100 8 replace : midFlameShare { 0.15 / 1.15 } "
        "give : canopyHeight 71.6316 unit ft give : canopyBase 4.9213 unit ft give : canopyDensity 0.003746 unit "
        "lb/ft3";
    const auto [keys, type, rate, intensity, flame] = GENERATE_COPY(table<std::string, double, double, double, double>(
        {{timber, 3, 65.2218, 5293.17, 60.7445}, {brush, 2, 29.4754, 509.569, 12.7594}}));
    CHECK(fireValue(keys, "headType") == type);
    CHECK(fireValue(keys, "headRate") == Approx(rate * metresInFoot).epsilon(0.005));
    CHECK(fireValue(keys, "headIntensity") == Approx(intensity * 3.46414).epsilon(0.005));
    CHECK(fireValue(keys, "headFlame") == Approx(flame * metresInFoot).epsilon(0.005));
}

TEST_CASE("a crown fire by Cruz has the rate of the worked case in ELMFIRE's manual") {
    CHECK(
        fireValue(
            "use : tessera/wildfire give : fuel 4 give : windSpeed 22.2 give : windFrom 0 give : dead1 4 give : cruz 1 "
            "give : canopyHeight 20 give : canopyBase 1 give : canopyDensity 0.18",
            "headRate") == Approx(65.63).epsilon(1e-3));
}

TEST_CASE("a surface fire has Anderson's shape, a canopy's shelter, and a limit on wind and slope together") {
    const std::string grass = "use : tessera/wildfire give : fuel 101 give : windSpeed 60 give : windFrom 90 ";
    CHECK(fireValue(grass, "lengthToBreadth(5)") == Approx(1.59).epsilon(0.002));
    // These two rates are Behave's.
    CHECK(fireValue(grass + "replace : gradient { [0.5, 0] }", "headRate") == Approx(3.23).epsilon(0.005));
    CHECK(fireValue(grass + "replace : gradient { [0.5, 0] } give : windLimit 0", "headRate") ==
          Approx(10.1).epsilon(0.01));
    CHECK(fireValue(grass + "give : cover 60 give : canopyHeight 100 unit ft give : canopyBase 50 unit ft",
                    "1.15 * midFlameShare") == Approx(0.555 / std::sqrt(10) / std::log(56.0 / 13)).epsilon(1e-4));
}

TEST_CASE("embers and moistures have their published values") {
    const std::string keys = "use : tessera/spotting tessera/moisture";
    CHECK(fireValue(keys, "chanceToCatch(30, 0.04)") == Approx(0.7035).epsilon(1e-3));
    CHECK(fireValue(keys, "ln(landingAt(322.6, 250 * 322.6, 1))") == Approx(5.4895 + 0.7575).epsilon(1e-4));
    CHECK(fireValue(
              keys,
              "overRidges(farthestEmber(riseOverTrees(1, 20, 80, [15.7, 0.451, 12.6, -0.256]), 5, 3), 2000, 1, 3)") ==
          Approx(0.183926).epsilon(1e-4));
    CHECK(fireValue(keys, "lagged(20, equilibrium(25, 30), 10, 10)") ==
          Approx(5.89233 + (20 - 5.89233) / std::numbers::e).epsilon(1e-4));
    // The first day of Van Wagner and Pickett's example of 1985.
    CHECK(fireValue(keys, "dailyFfmc(85, 17, 42, 25, 0)") == Approx(87.65).epsilon(1e-3));
    CHECK(fireValue(keys, "buildup(dailyDmc(6, 17, 42, 0, 4), dailyDc(15, 17, 0, 4))") == Approx(8.49).epsilon(1e-3));
}

TEST_CASE("Canada's system gives the first test case of GLC-X-10") {
    const std::string keys =
        "use : tessera/fbp give : fuel 1 give : ffmc 90 give : bui 130 give : wind { [0, -20] } give : rise { [0.15, "
        "0] } "
        "give : foliar { foliageOn(182, driestDay(55, 110, ?)) }";
    CHECK(fireValue(keys, "headRate") == Approx(5.556).epsilon(1e-3));
    CHECK(fireValue(keys, "flankRate") == Approx(1.077).epsilon(1e-3));
    CHECK(fireValue(keys, "intensityAt(headRate, crownShare)") == Approx(3139.25).epsilon(1e-3));
    CHECK(fireValue(keys, "headDistance(20)") == Approx(67.65).epsilon(1e-3));
}

TEST_CASE("a Canadian fire fills the ellipse of its head, back and flanks, as it gathers speed") {
    const std::string keys = fmt::format(
        "use : tessera/canadian-fire give : fuel 2 give : ffmc 92 give : bui 90 give : windSpeed {} give : windFrom "
        "250 ",
        GENERATE(20, 45));
    const double head = fireValue(keys, "headRate");
    const double minutes = 6;
    // The minutes that the fire would need at its full rate, to get as far as it does while it gathers speed.
    const double atFullRate = fireValue(keys, fmt::format("headDistance({}) / headRate", minutes));
    const double area = std::numbers::pi * (head + fireValue(keys, "backRate")) / 2 * fireValue(keys, "flankRate") *
                        atFullRate * atFullRate;
    const auto arrivals =
        arrivalsIn(keys + "dim : (120,160) give : ignitionX 20.5 give : ignitionY { -90.5 }", minutes);
    CHECK(reachedAmong(arrivals) == Approx(area).epsilon(0.03));
}

TEST_CASE("where the ground changes, no cell is reached before its source") {
    const auto arrivals = arrivalsIn(
        "dim : (40,120) use : tessera/canadian-fire give : ffmc 92 give : bui 90 give : windSpeed 35 give : windFrom "
        "255 "
        "give : fuel { if(sin(cellPos(0) / 2) + sin(cellPos(1) / 3) > 0.3, 1, 3) } give : ignites { cellPos(0) = 30 "
        "and cellPos(1) = 0 }",
        60);
    REQUIRE(reachedAmong(arrivals) > 1000);
    // No fuel here spreads at 80 m/min.
    for (std::size_t cell = 0; cell < arrivals.size(); ++cell) {
        REQUIRE((arrivals[cell] < 0 || 80 * arrivals[cell] >= static_cast<double>(cell % 120)));
    }
}

TEST_CASE("cells are lit at their own times, unless the fire comes first") {
    const std::string keys = "use : tessera/wildfire give : fuel 4 give : windSpeed 0 give : windFrom 0 ";
    const double rate = fireValue(keys, "headRate");
    const auto arrivals = arrivalsIn(keys +
                                         "dim : (1,101) give : ignitionTime { if(cellPos(1) = 0, 2, if(cellPos(1) = "
                                         "100, 7, if(cellPos(1) = 3, 500, ?))) }",
                                     600);
    CHECK(arrivals[0] == 2);
    CHECK(arrivals[3] == Approx(2 + 3 / rate));
    CHECK(arrivals[90] == Approx(7 + 10 / rate));
}

TEST_CASE("embers cross a break downwind, and fall alike on any threads and engine") {
    const std::string forest =
        "dim : (60,300) use : tessera/wildfire give : fuel 10 give : windSpeed 40 give : windFrom 270 give : dead1 3 "
        "give : cover 50 give : canopyHeight 20 give : canopyBase 0.5 give : canopyDensity 0.25 "
        "give : breaks { cellPos(1) = 20 or cellPos(1) = 60 } give : ignites { cellPos(1) = 21 } "
        "replace : meanFlight { 60 } give : embers ";
    const auto within = [](const std::vector<double>& arrivals, std::size_t from, std::size_t to) {
        double count = 0;
        for (std::size_t row = 0; row < 60; ++row) {
            count += reachedAmong(std::span(arrivals).subspan(300 * row + from, to - from));
        }
        return count;
    };
    const auto held = arrivalsIn(forest + "0", 10);
    CHECK((within(held, 21, 60) == 60 * 39 && within(held, 60, 300) == 0));
    const auto withEmbers = [&](const std::string& flags, rules::Engine engine) {
        simulation::RunSettings settings = settingsOf(flags);
        settings.engine = engine;
        return arrivalsIn(forest + "2", 10, settings);
    };
    const auto crossed = withEmbers("--seed 3", rules::Engine::Interpreter);
    CHECK((within(crossed, 60, 300) > 100 && within(crossed, 0, 20) == 0));
    withThreads(3, [&] { CHECK(withEmbers("--seed 3", rules::Engine::Native) == crossed); });
    CHECK(withEmbers("--seed 4", rules::Engine::Native) != crossed);
}

TEST_CASE("new says if an ignition cannot spread") {
    Scratch scratch;
    scratch.write("road.asc", islandGrid("99", "102"));
    scratch.write("verge.asc", islandGrid("102", "99"));
    scratch.write("spark.csv", "x,y\n500135,4000135\n");
    CHECK_THAT(scratch.output("tessera new wildfire a --fuel road.asc --elevation road.asc --ignitions spark.csv"),
               has("warning: 'canSpread' holds in none of these cells"));
    CHECK_THAT(scratch.shell("tessera new wildfire b --fuel verge.asc --elevation road.asc").err,
               has("'canSpread' holds in none"));
}

}  // namespace tessera::test
