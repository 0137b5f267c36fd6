// The flood's module against exact solutions, in both its forms and on all lattices.
#include <numbers>

#include "engine/base/text.h"
#include "engine/model/geometry/ground.h"
#include "engine/simulation/closing_report.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

/// A run of a space with these keys, in which a spacing is a metre.
class FloodRun {
public:
    FloodRun(const std::string& keys, double seconds, Files files = {}, const simulation::RunSettings& settings = {})
        : end_(Time::fromSeconds(seconds)), run_(modelOf(keys, std::move(files)), settings) {
        run_.intervene(simulation::landingOn(end_, run_.model(), settings).value());
        run_.runUntil(end_);
        REQUIRE(run_.error().value_or(language::Diagnostic()).message.empty());
    }

    [[nodiscard]] std::vector<double> plane(const std::string& port = "out") const {
        std::vector<double> values;
        run_.copyPlane(
            0, static_cast<std::size_t>(std::ranges::find(space().ports, toLower(port)) - space().ports.begin()), {},
            values);
        return values;
    }
    [[nodiscard]] double measure(const std::string& name) const {
        const std::vector<model::Measure>& named = run_.model().measures.named;
        return run_.measures().at(
            static_cast<std::size_t>(std::ranges::find(named, toLower(name), &model::Measure::name) - named.begin()));
    }
    [[nodiscard]] Point placeOf(std::size_t cell) const {
        const Coordinates place = space().shape.coordinatesOf({cell});
        return model::Ground(space()).position({place[0], place[1]});
    }
    [[nodiscard]] std::string warnings() const {
        std::string all;
        std::ranges::for_each(simulation::closingReport(run_, end_), [&](const auto& each) { all += each.message; });
        return all;
    }

private:
    static std::shared_ptr<const model::Model> modelOf(const std::string& keys, Files files) {
        files["m.ma"] = "[top] components : c [c] use : tessera/flood " + keys;
        return loadValid(files);
    }
    [[nodiscard]] const model::CellSpaceModel& space() const { return run_.model().spaces[0]; }

    Time end_;
    simulation::Simulation run_;
};

const std::string smoothBox = "give : openEdges 0 give : manning 0 give : height 0 ";

}  // namespace

TEST_CASE("a dam break has Ritter's profile on every lattice") {
    const std::string lattice = GENERATE("square", "hexagonal", "triangular");
    // The border is wrapped, since a jagged wall would brake the water. That makes a second dam, which does not count.
    const FloodRun dam(smoothBox + fmt::format("give : full 1 lattice : {} dim : (4,{}) border : wrapped "
                                               "give : startDepth {{ if(mapX < 120, 1, 0) }}",
                                               lattice, lattice == "triangular" ? 380 : 330),
                       15);
    const double wave = std::sqrt(9.81);
    double error = 0;
    double change = 0;
    for (std::size_t cell = 0; const double depth : dam.plane()) {
        const double x = dam.placeOf(cell++).x - 120;
        if (x < -60 || x > 100) {
            continue;
        }
        const double right = std::pow(std::clamp(2 * wave - x / 15, 0.0, 3 * wave), 2) / (9 * 9.81);
        error += std::abs(depth - right);
        change += std::abs(right - (x < 0 ? 1 : 0));
    }
    INFO(lattice);
    CHECK(error / change < (lattice == "square" ? 0.03 : 0.08));
    CHECK(std::abs(dam.measure("imbalance")) < 1e-12);
    CHECK(dam.warnings().empty());
}

TEST_CASE("the local inertial form warns of a dam break") {
    CHECK_THAT(FloodRun(smoothBox + "dim : (1,200) give : startDepth { if(mapX < 80, 1, 0) }", 15).warnings(),
               Catch::Contains("too fast"));
}

TEST_CASE("a lake with islands stays exactly still") {
    const std::string keys = fmt::format(
        "lattice : {} give : full {} dim : (14,16) give : openEdges 0 give : startLevel 100.37 "
        "give : height {{ 100 + sin(mapX) * cos(mapY / 1.3) }}",
        GENERATE("square", "hexagonal", "triangular"), GENERATE(0, 1));
    const FloodRun lake(keys, 20);
    CHECK(lake.plane() == FloodRun(keys, 1e-6).plane());
    CHECK(std::ranges::max(lake.plane("maxSpeed")) == 0);
    CHECK(lake.measure("standing") > 10);
}

TEST_CASE("a river from a hydrograph finds Manning's depth, and a cross-section its discharge") {
    const int full = GENERATE(0, 1);
    const FloodRun river(
        fmt::format(
            "give : full {} dim : (4,120) give : height {{ -0.002 * mapX }} give : manning 0.04 give : openNorth 0 "
            "give : openSouth 0 overlay : inflow line (0.5,-0.1) (0.5,-3.9) with in.csv "
            "measure : q {{ sum(across([60, -9], [62, 9]) for c in cells) }}",
            full),
        900, {{"in.csv", "time (s),flow (l/s)\n0,0\n100,800\n"}});
    CHECK(river.plane()[70] == Approx(std::pow(0.2 * 0.04 / std::sqrt(0.002), 0.6)).epsilon(0.01));
    CHECK(river.measure("q") == Approx(0.8).epsilon(0.005));
    CHECK(river.measure("supplied") == Approx(0.8 * 850));
    CHECK(std::abs(river.measure("imbalance")) < 1e-12);
    CHECK(river.plane("duration")[70] == Approx(15 - river.plane("arrival")[70]).margin(0.02));
}

TEST_CASE("friction is the same in every direction and on every lattice") {
    const std::string lattice = GENERATE("square", "hexagonal", "triangular");
    const FloodRun slope(fmt::format("lattice : {} dim : (24,24) give : full {} give : height {{ 0.01 * (mapY - mapX) "
                                     "/ sqrt(2) }} give : rain 900",
                                     lattice, GENERATE(0, 1)),
                         240);
    constexpr std::size_t cell = 14 * 24 + 14;
    const double speed = std::hypot(slope.plane("velocity!0")[cell], slope.plane("velocity!1")[cell]);
    INFO(lattice);
    CHECK(speed == Approx(std::pow(slope.plane()[cell], 2.0 / 3) * 0.1 / 0.05).epsilon(0.06));
    CHECK(std::abs(slope.measure("imbalance")) < 1e-12);
}

TEST_CASE("a basin follows the tide at its one open edge") {
    // The tide is slow, since a quick one leaves the basin sloshing.
    const FloodRun bay(fmt::format("give : full {} dim : (3,30) give : height {{ -mapX / 20 }} give : startLevel -0.5 "
                                   "give : seaLevel tide.csv "
                                   "give : openNorth 0 give : openSouth 0 give : openWest 0",
                                   GENERATE(0, 1)),
                       2300, {{"tide.csv", "time (s),level (m)\n0,-0.5\n2000,0.3\n"}});
    CHECK(bay.plane()[2] - 2.5 / 20 == Approx(0.3).margin(0.005));
    CHECK(std::abs(bay.measure("imbalance")) < 1e-12);
}

TEST_CASE("a levee holds the water, and a culvert under it passes that of an orifice") {
    const std::string keys =
        "dim : (3,21) give : height 0 give : openEdges 0 give : startDepth { if(mapX < 10, 1.5, if(mapX > 11, 0.5, 0)) "
        "} "
        "overlay : levee line (10.5,0) (10.5,-3) with 2 ";
    CHECK(FloodRun(keys, 20).plane()[20] == 0.5);
    const FloodRun piped(keys +
                             "give : culvertDiameter 0.2 overlay : culvert line (8.5,-1.5) (12.5,-1.5) "
                             "measure : behind { sum(c - 0.5 for c in cells where mapX > 11) }",
                         100);
    // Two basins of 30 m² come level as √Δh = 1 - 0.6 A √(2 g) t / 30.
    const double difference = std::pow(1 - 0.6 * std::numbers::pi * 0.01 * std::sqrt(2 * 9.81) * 100 / 30, 2);
    CHECK(piped.measure("behind") == Approx(15 * (1 - difference)).epsilon(0.02));
    CHECK(std::abs(piped.measure("imbalance")) < 1e-12);
}

TEST_CASE("infiltration follows Green and Ampt") {
    const FloodRun pond(
        "dim : (1,1) give : height 0 give : openEdges 0 give : rain 1000 give : infiltrationRate 10 give : suction 200 "
        "give : deficit 0.3 give : startDepth 0.001",
        60);
    // K t = F - S ln(1 + F / S), where S is the deficit times the suction and the mean depth of the water.
    const double soaked = pond.plane("soaked")[0];
    const double pull = 0.3 * (0.2 + pond.plane()[0] / 2);
    CHECK(soaked - pull * std::log1p(soaked / pull) == Approx(0.01 / 60).epsilon(0.02));
}

TEST_CASE("a flood keeps the mass of its pollutant, and no concentration exceeds that of the inflow") {
    const std::string keys = fmt::format(
        "give : full {} dim : (12,30) give : height {{ abs(mapY + 6) / 20 - mapX / 100 }} give : polluted 1 give : "
        "rain 100 give : infiltrationRate 30 "
        "overlay : inflow point (1.5,-6.5) with 0.2 give : inflowQuality 50 measure : held {{ sum(pollutantHeld for c "
        "in cells) }} "
        "measure : lost {{ sum(pollutantLost for c in cells) }}",
        GENERATE(0, 1));
    const FloodRun stream(keys, 150, {}, settingsWith(rules::Engine::Interpreter));
    CHECK(stream.measure("lost") > 100);
    CHECK(stream.measure("held") + stream.measure("lost") == Approx(0.2 * 50 * 150).epsilon(1e-11));
    CHECK(std::ranges::max(stream.plane("pollutant")) == Approx(49).margin(1));
    CHECK(FloodRun(keys, 150, {}, settingsWith(rules::Engine::Native)).plane("pollutant") == stream.plane("pollutant"));
}

TEST_CASE("a void within the heights is filled, with a warning") {
    const Files files{
        {"h.asc",
         "ncols 4\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9\n2 2 2 -9\n2 -9 4 2\n2 2 2 2\n"},
        {"m.ma", "[top] components : c [c] use : tessera/flood give : height h.asc give : startLevel 3"}};
    CHECK_THAT(problemsOf(files), Catch::Contains("a cell within the map has no value"));
    CHECK(run(files, 0).finalValues == "1 1 1 ? 1 0.5 0 1 1 1 1 1");
}

}  // namespace tessera::test
