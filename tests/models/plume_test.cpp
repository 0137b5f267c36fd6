#include <complex>

#include <fmt/format.h>

#include "tests/support/catch.h"
#include "tests/support/examples.h"
#include "tests/support/maps.h"
#include "tests/support/measures.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

/// A run of `tessera/plume` on cells of 10 m. In its keys, x and y are the metres east and north of the middle.
class PlumeBasin {
public:
    PlumeBasin(int rows, int columns, const std::string& keys, Files files = {})
        : columns_(columns), run_(loadValid(filesOf(rows, columns, keys, std::move(files))), {}) {}

    static Files filesOf(int rows, int columns, const std::string& keys, Files files = {}) {
        std::string& map = files["map.asc"];
        map = fmt::format("ncols {}\nnrows {}\nxllcorner {}\nyllcorner {}\ncellsize 10\n", columns, rows, -5 * columns,
                          -5 * rows);
        for (int cell = 0; cell < rows * columns; ++cell) {
            map += "1 ";
        }
        files["m.ma"] =
            "[functions] function : x { mapX } function : y { mapY }\n"
            "[top] components : lake [lake] use : tessera/plume give : water map.asc\n" +
            keys;
        return files;
    }

    /// Runs up to a time, and returns the second at which the last step until then ended.
    double runUntil(double seconds) {
        run_.runUntil(Time::fromSeconds(seconds));
        return run_.now().seconds();
    }

    [[nodiscard]] double at(const std::string& port, int row, int column) const {
        const auto& ports = run_.model().spaces[0].ports;
        std::vector<double> values;
        run_.copyPlane(0, std::ranges::find(ports, port) - ports.begin(), {}, values);
        return values.at(row * columns_ + column);
    }
    [[nodiscard]] double east(int row, int column) const { return at("current!0", row, column); }
    [[nodiscard]] double north(int row, int column) const { return at("current!1", row, column); }

    [[nodiscard]] double measure(const std::string& name) const {
        const auto& named = run_.model().measures.named;
        return run_.measures().at(std::ranges::find(named, name, &model::Measure::name) - named.begin());
    }

private:
    int columns_;
    simulation::Simulation run_;
};

/// A round lake with an island and an uneven bed, for a map of 41 by 41 cells.
const std::string roughLake =
    "give : depth { if(hip(x, y) < 190 and hip(x - 60, y + 30) > 35, 4 + 3 * sin(x / 25) * cos(y / 40), 0) }\n";

}  // namespace

TEST_CASE("a current passes a round island as potential flow does", "[plume]") {
    constexpr double radius = 105;
    PlumeBasin sea(161, 161, "give : depth { if(hip(x, y) < 105, 0, 5) } give : currentEast 1");
    sea.runUntil(10);
    double worst = 0;
    for (int row = 50; row <= 110; row += 2) {
        for (int column = 50; column <= 110; column += 2) {
            const std::complex<double> place(10 * (column - 80), 10 * (80 - row));
            const std::complex<double> exact = std::conj(1.0 - radius * radius / (place * place));
            if (std::abs(place) > radius + 30) {
                worst = std::max(worst, std::abs(std::complex(sea.east(row, column), sea.north(row, column)) - exact));
            }
        }
    }
    CHECK(worst < 0.05);
    // The steps of the shore slow the cell that touches it.
    CHECK(sea.east(69, 80) == Approx(1 + std::pow(radius / 110, 2)).epsilon(0.15));
}

TEST_CASE("wind drives the shallows of a long lake downwind, and the deep water back", "[plume]") {
    PlumeBasin lake(23, 122,
                    "give : depth { if(abs(x) < 600, max(0, 8 * (1 - (y / 105) ^ 2)), 0) } give : windSpeed 36 "
                    "give : windFrom 270");
    lake.runUntil(60);
    constexpr double drift = 0.25;
    double worst = 0;
    for (int row = 1; row <= 21; ++row) {
        const double shareOfDeepest = 1 - std::pow(10 * (row - 11) / 105.0, 2);
        worst = std::max(worst, std::abs(lake.east(row, 61) / drift - (1 - 1.25 * shareOfDeepest)));
    }
    CHECK(worst < 0.003);
}

TEST_CASE("a river that enters at the border shares its channel by the square of the depth", "[plume]") {
    PlumeBasin river(6, 60,
                     "give : depth { if(abs(y) > 20, 0, if(y > 0, 4, 2)) }\n"
                     "overlay : inflow line (-295,-15) (-295,15) with 40");
    river.runUntil(60);
    CHECK(river.east(1, 30) * 4 * 20 == Approx(32).epsilon(0.003));
    CHECK(river.east(4, 30) * 2 * 20 == Approx(8).epsilon(0.003));
}

TEST_CASE("the tide fills an inlet and empties it again", "[plume]") {
    PlumeBasin inlet(5, 61, "give : depth { if(abs(y) < 15 and x > -295, 4, 0) } give : tide tide.csv",
                     {{"tide.csv", "time (h),rise (m/h)\n0,0.5\n1,-0.5\n"}});
    const double atMiddle = 0.5 / 3600 * 295 / 4;
    inlet.runUntil(3000);
    CHECK(inlet.east(2, 30) == Approx(-atMiddle).epsilon(0.003));
    inlet.runUntil(3600);
    CHECK(inlet.at("level", 2, 30) == Approx(0.5).epsilon(0.003));
    inlet.runUntil(7200);
    CHECK(inlet.east(2, 30) == Approx(atMiddle).epsilon(0.003));
    CHECK(inlet.at("level", 2, 30) == Approx(0).margin(0.003));
}

TEST_CASE("a lake without an outlet rises evenly by its inflow", "[plume]") {
    PlumeBasin lake(
        22, 22, "give : depth { if(max(abs(x), abs(y)) < 100, 4 + x / 40, 0) } overlay : inflow point (-85,5) with 2");
    lake.runUntil(3600);
    CHECK(lake.at("level", 10, 2) == Approx(2 * 3600 / 40'000.0).epsilon(0.005));
    CHECK(lake.at("level", 19, 19) == Approx(2 * 3600 / 40'000.0).epsilon(0.005));
}

TEST_CASE("a given current carries on where it has no value", "[plume]") {
    const std::string gap = GENERATE("hip(x, y) < 60", "y > -50");
    PlumeBasin sea(21, 31,
                   fmt::format("give : depth {{ if(y > 80, 0, 5) }} give : currentEast {{ if({}, ?, 0.3) }}", gap));
    sea.runUntil(60);
    CHECK(sea.east(10, 15) == Approx(0.3).epsilon(0.003));
    CHECK(sea.east(2, 15) == Approx(0.3).epsilon(0.003));
}

TEST_CASE("a puff follows a current that turns, from the time at which it turns", "[plume]") {
    PlumeBasin sea(41, 61,
                   "give : depth 5 give : currentEast east.csv changing give : diffusivity 0.05\n"
                   "give : spilt { exp(-(hip(x, y) / 40) ^ 2) }\n"
                   "measure : middle { sum(c * x for c in cells) / sum(c for c in cells) }",
                   {{"east.csv", "time (s),east (m/s)\n0,0.1\n1000,-0.2\n"}});
    const double seconds = sea.runUntil(2000);
    CHECK(sea.measure("middle") == Approx(0.1 * 1000 - 0.2 * (seconds - 1000)).margin(0.1));
}

TEST_CASE("after a spill the mass is accounted for, and the greatest concentration never rises", "[plume]") {
    const double diffusivity = GENERATE(0.0, 1.0);
    const std::string drive = GENERATE(
        roughLake + "give : currentEast 0.2", roughLake + "give : windSpeed wind.csv give : windFrom wind.csv",
        roughLake + "overlay : inflow point (-170,0) with 30 overlay : inflow point (170,0) with -30",
        std::string(
            "give : depth { max(0, 3 + 4 * sin(x / 35) * cos(y / 50)) } give : currentEast { 0.2 * cos(y / 60) } "
            "give : currentNorth 0.1"));
    PlumeBasin lake(41, 41,
                    drive + fmt::format("\ngive : diffusivity {}", diffusivity) +
                        " give : spill 50 give : sourceX 20 give : sourceY 20\n"
                        "overlay : spilt polygon (-170,-20) (-140,-20) (-140,20) (-170,20) with 30\n"
                        "measure : weakest { min(c for c in cells where isWet) }",
                    {{"wind.csv", "time (min),speed (km/h),direction\n0,40,250\n20,10,20\n40,60,140\n"}});
    INFO(drive << " with the diffusivity " << diffusivity);
    double before = HUGE_VAL;
    for (double seconds = 10; seconds <= 3600; seconds += 10) {
        lake.runUntil(seconds);
        REQUIRE(lake.measure("strongest") <= before * (1 + 1e-14));
        REQUIRE(lake.measure("weakest") >= 0);
        before = lake.measure("strongest");
    }
    CHECK(lake.measure("mass") + lake.measure("carriedoff") == Approx(80).epsilon(1e-12));
}

TEST_CASE("a plume is the same with either engine, after a checkpoint and on several ranks", "[plume]") {
    checkEverywhere(
        PlumeBasin::filesOf(15, 11, roughLake + "give : windSpeed 30 give : spill 5 give : sourceX 0 give : sourceY 0"),
        300);
}

TEST_CASE("a cell counts the time for which it is above the threshold", "[plume]") {
    // The concentration starts at 2 mg/l, and decays to 0.5 mg/l in ln(4) hours.
    PlumeBasin pond(3, 3, "give : depth 5 give : spilt 1 give : decay 24 give : threshold 0.5");
    pond.runUntil(3600);
    CHECK(pond.measure("areaabove") == Approx(0.09));
    pond.runUntil(7200);
    CHECK(pond.measure("areaabove") == 0);
    CHECK(pond.at("above", 1, 1) == Approx(std::log(4)).epsilon(0.005));
}

TEST_CASE("the plume warns of a current without values, a source on land and a lake that runs dry", "[plume]") {
    const auto [keys, warning] = GENERATE(
        table<std::string, std::string>({{"give : currentEast { ? }", "no value anywhere on the water"},
                                         {"overlay : inflow point (-200,200) with 1", "lie on land"},
                                         {"overlay : inflow point (0,0) with -300", "have emptied some cells"}}));
    Scratch scratch;
    for (const auto& [name, text] : PlumeBasin::filesOf(41, 41, roughLake + keys)) {
        scratch.write(name, text);
    }
    CHECK_THAT(scratch.shell("tessera run m.ma -t30min").err, has(warning));
}

TEST_CASE("new writes a plume with rivers, wind and several sources", "[plume]") {
    Scratch scratch;
    scratch.write("lake.asc", islandGrid("1", "1"));
    scratch.write("river.csv", "time (h),flow (m3/s)\n0,2\n");
    scratch.write("spill.csv", "time (min),mass (kg)\n0,50\n10,0\n");
    scratch.write("wind.csv", "time (h),speed (m/s),direction\n0,5,270\n");
    scratch.output(
        "tessera new plume a --water lake.asc --inflow 500015,4000135=river.csv --wind wind.csv "
        "--outfall 500075,4000075=spill.csv --outfall 500135,4000195=spill.csv");
    CHECK_THAT(scratch.output("tessera run a/plume.ma -t1h --set decay=0 --record r.tsr >&2 && tessera extract r.tsr "
                              "--measure 'total { round(1000 * (mass + carriedOff)) }' --at 1h"),
               has(",100000\n"));
}

TEST_CASE("the ebb carries the bay's spills round the headlands and out of the Golden Gate", "[plume]") {
    recording::Replay bay(example("bay", "-t6h"));
    CHECK(valueAt(bay, {37, 53}, 3 * 3'600'000) > 0.05);
    CHECK(valueAt(bay, {77, 35}, 5 * 3'600'000) > 0.01);
    CHECK(valueAt(bay, {50, 120}, 6 * 3'600'000) < 1e-6);
}

}  // namespace tessera::test
