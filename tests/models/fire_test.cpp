#include <algorithm>
#include <iterator>
#include <numbers>
#include <sstream>

#include <fmt/format.h>

#include "tests/support/catch.h"
#include "tests/support/examples.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

constexpr double hour = 3'600'000;

/// The minutes from one centre to the next, in a direction, with the published wind.
double minutesTowards(double degrees) {
    const double eccentricity = std::sqrt(1 - 1 / (2.25 * 2.25));
    return 15.24 * (1 - eccentricity * std::cos((degrees - 45) * std::numbers::pi / 180)) /
           (17.967136 * (1 - eccentricity));
}

std::ptrdiff_t cellsEverBurnt(const std::string& name, const std::string& flags) {
    recording::Replay run(example(name, "-t4h " + flags));
    return std::ranges::count_if(valuesAt(run, run.spaces()[0].shape.all(), 4 * hour),
                                 [](double value) { return value >= 0 || value <= -4; });
}

/// The terrain fire on three rows of 13 cells of 20 m, each row given as text, lit in the middle of the west edge.
void writeLandscape(Scratch& scratch, const std::map<std::string, std::string>& rows) {
    scratch.output(fmt::format("cp '{}'/*.ma .", projectFile("models/fire-terrain").string()));
    for (const auto& [name, row] : rows) {
        std::string line = row;
        for (int i = 1; i < 13 && row.find(' ') == std::string::npos; ++i) {
            line += ' ' + row;
        }
        scratch.write(name + ".asc",
                      fmt::format("ncols 13\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 20\n{0}\n{0}\n{0}\n", line));
    }
}

std::vector<double> middleRow(Scratch& scratch, const std::string& port) {
    std::istringstream row(
        scratch.output("tessera run fire-terrain.ma --set row=1 --set column=0 --record r.tsr > /dev/null && tessera "
                       "export r.tsr -o r.csv --port " +
                       port + " && sed -n 2p r.csv | tr , ' '"));
    return {std::istream_iterator<double>(row), {}};
}

}  // namespace

TEST_CASE("the fire reaches each cell on the eight axes at distance over rate") {
    recording::Replay run(example("fire", "-t5h"));
    for (const auto& [down, right, rate] : std::vector<std::tuple<int, int, double>>{{-1, 1, 17.967136},
                                                                                     {-1, 0, 5.106976},
                                                                                     {0, 1, 5.106976},
                                                                                     {-1, -1, 1.872060},
                                                                                     {1, 1, 1.872060},
                                                                                     {1, 0, 1.146091},
                                                                                     {0, -1, 1.146091},
                                                                                     {1, -1, 0.987474}}) {
        CHECK(valueAt(run, {98 + 10 * down, 26 + 10 * right}, 5 * hour) ==
              Approx(10 * 15.24 * std::hypot(down, right) / rate));
    }
}

TEST_CASE("the hexagonal fire does so on its six axes") {
    recording::Replay run(example("fire-hexagonal", "-t5h"));
    for (const auto& [down, right, degrees] : std::vector<std::array<int, 3>>{
             {0, 10, 0}, {-10, 5, 60}, {-10, -5, 120}, {0, -10, 180}, {10, -5, 240}, {10, 5, 300}}) {
        CHECK(valueAt(run, {80 + down, 22 + right}, 5 * hour) == Approx(10 * minutesTowards(degrees)));
    }
}

TEST_CASE("the triangular fire does so along its zigzags") {
    recording::Replay run(example("fire-triangular", "-t5h"));
    CHECK(valueAt(run, {56, 40}, 5 * hour) == Approx(5 * (minutesTowards(330) + minutesTowards(30))));
    CHECK(valueAt(run, {56, 20}, 5 * hour) == Approx(5 * (minutesTowards(210) + minutesTowards(150))));
    CHECK(valueAt(run, {46, 40}, 5 * hour) == Approx(10 * (minutesTowards(90) + minutesTowards(30))));
}

TEST_CASE("rain puts the fire out, and an earlier front saves more") {
    recording::Replay run(example("fire-rain", "-t10h"));
    const std::vector<double> last = valuesAt(run, {{0, 0}, {99, 119}}, 10 * hour);
    CHECK(std::ranges::count(last, -6) > 100);
    CHECK(std::ranges::count(last, -6) + std::ranges::count(last, -3) == std::ssize(last));
    CHECK(cellsEverBurnt("fire-rain", "--set front=1") < cellsEverBurnt("fire-rain", "") / 2);
}

TEST_CASE("a firefighter wets a cell a minute, and takes 25 minutes over a burning one") {
    recording::Replay run(example("fire-firefighters", "-t5h --set west=30 --set east=30 --set rate=0.1"));
    CHECK(valueAt(run, {40, 30}, 40 * 60'000 - 1) == -1);
    CHECK(valueAt(run, {40, 30}, 40 * 60'000) == -3);
    CHECK(valueAt(run, {80, 30}, (79 + 25) * 60'000 - 1) == -5);
    CHECK(valueAt(run, {80, 30}, (79 + 25) * 60'000) == -6);
    CHECK(valueAt(run, {81, 30}, (80 + 25) * 60'000) == -3);
}

TEST_CASE("the terrain fire has the published rates of the 13 fuel models") {
    // Chains an hour in a 5 mi/h wind, with 8% dead and 100% live moisture: H. Anderson, Aids to determining fuel
    // models for estimating fire behavior, USDA Forest Service INT-122 (1982).
    constexpr std::array published{78.0, 35.0, 104.0, 75.0, 18.0, 32.0, 20.0, 1.6, 7.5, 7.9, 6.0, 13.0, 13.5};
    // The same case in the Missoula Fire Sciences Laboratory's Behave library. For models 5 and 7, Behave is 19% below
    // and 31% above Anderson, so no rate can match both.
    constexpr std::array behave{81.08, 32.5,  102.1, 71.41, 14.49, 29.56, 26.12,
                                1.752, 7.588, 7.864, 5.578, 11.93, 14.15};
    Scratch scratch;
    writeLandscape(scratch, {{"fuel", "1 2 3 4 5 6 7 8 9 10 11 12 13"},
                             {"height", "0"},
                             {"moisture", "0.08"},
                             {"wind", "2.2352"},
                             {"towards", "0"}});
    const std::vector<double> rates = middleRow(scratch, "rate");
    const std::vector<double> times = middleRow(scratch, "out");
    REQUIRE(rates.size() == 13);
    for (std::size_t i = 0; i < 13; ++i) {
        INFO("fuel model " << i + 1);
        const double chains = rates[i] * 60 / 20.1168;
        CHECK(chains == Approx(behave[i]).epsilon(0.01));
        CHECK((chains == Approx(published[i]).epsilon(0.1)) == (i + 1 != 5 && i + 1 != 7));
        CHECK(times[i] == Approx(i == 0 ? 0 : times[i - 1] + 20 / rates[i]));
    }
}

TEST_CASE("the terrain fire runs uphill by Rothermel's slope factor, and stops in damp fuel") {
    Scratch scratch;
    writeLandscape(scratch, {{"fuel", "1"},
                             {"height", "0 0 0 0 10 20 30 30 30 30 30 30 30"},
                             {"moisture", "0.08 0.08 0.08 0.08 0.08 0.08 0.08 0.08 0.08 0.12 0.08 0.08 0.08"},
                             {"wind", "0"},
                             {"towards", "0"}});
    const std::vector<double> rates = middleRow(scratch, "rate");
    const std::vector<double> times = middleRow(scratch, "out");
    REQUIRE((rates.size() == 13 && times.size() == 13));
    CHECK(rates[4] / rates[1] == Approx(1 + 5.275 * std::pow(0.034 / 32, -0.3) * 0.5 * 0.5));
    CHECK(times[4] - times[3] == Approx(20 / rates[4]));
    CHECK(times[8] > 0);
    CHECK(times[10] == -1);
}

TEST_CASE("the three forms of the fuel-bed fire agree, and it spreads and burns out") {
    recording::Replay variable(example("fuel-bed-variable", "-t8s"));
    recording::Replay ports(example("fuel-bed-ports", "-t8s"));
    recording::Replay planes(example("fuel-bed-planes", "-t8s"));
    for (const double time : {50, 3000, 8000}) {
        const std::vector<double> expected = valuesAt(variable, {{0, 0}, {39, 39}}, time);
        CHECK(valuesAt(ports, {{0, 0}, {39, 39}}, time) == expected);
        CHECK(valuesAt(planes, {{0, 0, 0}, {39, 39, 0}}, time) == expected);
    }
    CHECK(valueAt(variable, {20, 20}, 8000) == 209);
    CHECK(valueAt(variable, {1, 1}, 8000) > 573);
}

}  // namespace tessera::test
