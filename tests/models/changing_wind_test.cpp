#include <numbers>

#include <fmt/format.h>

#include "engine/base/system/parallel.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

// On even ground, a front in a wind that changes is the Minkowski sum of the ellipses of the periods.
namespace tessera::test {

namespace {

/// A period of steady wind. The heading is in degrees from the east, and the head's rate in spacings a minute.
struct WindSpell {
    double minutes;
    double heading;
    double lengthToBreadth;
    double headRate = 1;
    double narrowing = 1;

    [[nodiscard]] double eccentricity() const { return std::sqrt(1 - 1 / (lengthToBreadth * lengthToBreadth)); }

    /// How far the period's ellipse reaches in a direction, which is in radians.
    [[nodiscard]] double reach(double direction) const {
        const double off = direction - heading * std::numbers::pi / 180;
        return minutes * headRate / (1 + eccentricity()) *
               (std::hypot(std::cos(off), std::sin(off) / lengthToBreadth / narrowing) +
                eccentricity() * std::cos(off));
    }
};

using WindSpells = std::vector<WindSpell>;

/// Two hours of a wind that jumps after every period, either onwards or to and fro.
struct JumpingWind {
    double period;
    double firstHeading;
    double jump;
    bool swings;

    [[nodiscard]] WindSpells spells(double lengthToBreadth) const {
        WindSpells all;
        for (int index = 0; index < static_cast<int>(120 / period); ++index) {
            all.push_back({period, firstHeading + jump * (swings ? index % 2 : index), lengthToBreadth});
        }
        return all;
    }
};

double areaOfSummedEllipses(const WindSpells& spells) {
    const auto reach = [&](double direction) {
        double sum = 0;
        for (const WindSpell& spell : spells) {
            sum += spell.reach(direction);
        }
        return sum;
    };
    constexpr int directions = 1440;
    constexpr double step = 2 * std::numbers::pi / directions;
    double area = 0;
    for (int index = 0; index < directions; ++index) {
        const double slope = (reach((index + 0.5) * step) - reach((index - 0.5) * step)) / step;
        area += (std::pow(reach(index * step), 2) - slope * slope) * step / 2;
    }
    return area;
}

/// The arrivals at the end of the spells. `keys` give the space its size and the front its start.
std::vector<double> arrivalsAfterSpells(const WindSpells& spells, const std::string& keys,
                                        const std::string& ground = "1", const simulation::RunSettings& settings = {}) {
    std::string weather = "time (min),heading,rate,eccentricity,narrowing\n";
    double minutes = 0;
    for (const WindSpell& spell : spells) {
        weather += fmt::format("{:.4f},{},{},{},{}\n", minutes, spell.heading, spell.headRate, spell.eccentricity(),
                               spell.narrowing);
        minutes += spell.minutes;
    }
    const std::string model = fmt::format(
        "[top] components : c [c] use : tessera/front series : w w.csv give : headRate {{ w.rate * ({}) }} "
        "give : eccentricity w.eccentricity give : narrowing w.narrowing "
        "give : heading {{ [cos(degToRad(w.heading)), sin(degToRad(w.heading))] }} {}",
        ground, keys);
    simulation::Simulation front(loadValid({{"m.ma", model}, {"w.csv", weather}}), settings);
    front.runUntil(Time::fromSeconds(60 * minutes));
    std::vector<double> arrivals;
    front.copyPlane(0, 0, {}, arrivals);
    return arrivals;
}

std::string startingInMiddleOf(int rows, int columns) {
    return fmt::format("dim : ({},{}) give : starts {{ cellPos(0) = {} and cellPos(1) = {} }} ", rows, columns,
                       rows / 2, columns / 2);
}

double cellsPassed(const std::vector<double>& arrivals) {
    return static_cast<double>(std::ranges::count_if(arrivals, [](double minute) { return minute >= 0; }));
}

/// The area that the front covers on squares, as a share of the exact one.
double shareOfExactArea(const WindSpells& spells) {
    return cellsPassed(arrivalsAfterSpells(spells, startingInMiddleOf(245, 245))) / areaOfSummedEllipses(spells);
}

constexpr const char* rollingGround = "1 + 0.4 * sin(cellPos(1) / 5) * cos(cellPos(0) / 6)";

}  // namespace

TEST_CASE("a wind that jumps by 30 degrees or reverses every 10 minutes burns the exact area, to 2%", "[wind]") {
    const double lengthToBreadth = GENERATE(1.5, 2.5, 4.0);
    const double jump = GENERATE(30, 180);
    INFO(lengthToBreadth << " times as long as broad, with jumps of " << jump);
    CHECK(shareOfExactArea(JumpingWind{10, 0, jump, false}.spells(lengthToBreadth)) == Approx(1).epsilon(0.02));
}

TEST_CASE("a wind that swings, turns or jumps in other ways burns the exact area, to 5%", "[wind]") {
    const double lengthToBreadth = GENERATE(1.5, 2.5, 4.0);
    for (const JumpingWind& wind : {JumpingWind{10, 15, -30, true},
                                    {5, 0, 90, true},
                                    {10.3, 25, 90, true},
                                    {9.7, 7, 135, false},
                                    {10, 20, 180, true},
                                    {2, 10, 180, true},
                                    {2, 0, 3, false}}) {
        INFO(lengthToBreadth << " times as long as broad, with jumps of " << wind.jump << " every " << wind.period);
        CHECK(shareOfExactArea(wind.spells(lengthToBreadth)) == Approx(1).epsilon(0.05));
    }
}

TEST_CASE("a wind whose strength changes, with a lull and a standstill, burns the exact area", "[wind]") {
    const WindSpells spells{{13, 10, 3, 1.5},  {11, 70, 1, 0.3}, {17, 100, 2, 1, 1.3}, {9, 200, 2, 0},
                            {14, 250, 4, 1.8}, {12, 330, 1.5},   {15, 330, 1.5, 1, 2}, {19, 140, 2.5, 1, 0.8}};
    CHECK(shareOfExactArea(spells) == Approx(1).epsilon(0.03));
}

TEST_CASE("a wind that jumps burns the exact area on hexagons and triangles", "[wind]") {
    const WindSpells spells = JumpingWind{10, 5, GENERATE(30.0, 180.0), false}.spells(2.5);
    const auto cells = [&](const std::string& keys) { return cellsPassed(arrivalsAfterSpells(spells, keys)); };
    const double area = areaOfSummedEllipses(spells);
    CHECK(cells("lattice : hexagonal " + startingInMiddleOf(161, 161)) * std::sqrt(3) / 2 ==
          Approx(area).epsilon(0.03));
    CHECK(cells("lattice : triangular " + startingInMiddleOf(111, 181)) * 3 * std::sqrt(3) / 4 ==
          Approx(area).epsilon(0.03));
}

TEST_CASE("a wind that hardly changes burns as a steady one does, on ground that varies", "[wind]") {
    const auto cells = [](double jump) {
        return cellsPassed(arrivalsAfterSpells(JumpingWind{1, 22, jump, true}.spells(2.5), startingInMiddleOf(161, 261),
                                               rollingGround));
    };
    CHECK(cells(0.01) == Approx(cells(0)).epsilon(0.05));
}

TEST_CASE("a thin line of barriers holds in a wind that jumps", "[wind]") {
    const std::vector<double> arrivals =
        arrivalsAfterSpells(JumpingWind{1.7, 0, 67, false}.spells(3),
                            startingInMiddleOf(31, 31) + "initialValue : { if(cellPos(0) + cellPos(1) = 36, -2, -1) }");
    for (std::size_t cell = 0; cell < arrivals.size(); ++cell) {
        REQUIRE((arrivals[cell] >= 0) == (cell / 31 + cell % 31 < 36));
    }
}

TEST_CASE("a wind that jumps gives the same arrivals on any threads and engine", "[wind]") {
    const auto arrivalsBy = [](rules::Engine engine) {
        simulation::RunSettings settings;
        settings.engine = engine;
        return arrivalsAfterSpells(JumpingWind{7, 0, 50, false}.spells(2.5), startingInMiddleOf(61, 61), rollingGround,
                                   settings);
    };
    const std::vector<double> interpreted = arrivalsBy(rules::Engine::Interpreter);
    withThreads(3, [&] { CHECK(arrivalsBy(rules::Engine::Native) == interpreted); });
}

}  // namespace tessera::test
