#include <numbers>

#include <fmt/format.h>

#include "engine/model/geometry/ground.h"
#include "tests/support/catch.h"
#include "tests/support/examples.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

constexpr double degree = std::numbers::pi / 180;

/// Chaparral without a map, in which a spacing is a metre and the shape is plain to work out. `more` comes first, and
/// so overrides the rest.
class EvenFire {
public:
    EvenFire(const std::string& lattice, Point size, Point spark, const std::string& more, const Files& files = {}) {
        const Lattice kind(
            static_cast<Lattice::Kind>(std::ranges::find(Lattice::names, lattice) - Lattice::names.begin()));
        const RowColumn far = kind.cellAt({size.x * kind.spacing(), size.y * kind.spacing()});
        Files all = files;
        all["m.ma"] = fmt::format(
            "{}\n[parameters] windSpeed : 0 windFrom : 0 slope : 0\n"
            "[top] components : land [land] lattice : {} dim : ({},{}) use : tessera/wildfire tessera/place\n"
            "give : fuel {{ if(barred, 99, 4) }} give : windSpeed give : windFrom replace : gradient {{ [slope, 0] }}\n"
            "give : pointX {{ {} }} give : pointY {{ {} }} give : ignites isNearest\n"
            "replace : lengthToBreadth(wind) {{ 1 + wind / 4 }}\n{}",
            more, lattice, far.row, far.column, spark.x, spark.y,
            more.find("barred") == std::string::npos ? "[functions] function : barred { f }" : "");
        run.emplace(loadValid(all), simulation::RunSettings());
        run->runUntil(Time());
        const auto& space = run->model().spaces[0];
        forEachCell(space.shape.all(), [&](const Coordinates& cell) {
            places.push_back(model::Ground(space).position({cell[0], cell[1]}));
            if (at(places.size() - 1) == 0) {
                origin = places.back();
                headRate = at(places.size() - 1, "rate");
            }
        });
    }

    [[nodiscard]] double at(std::size_t cell, const std::string& port = "out") const {
        const auto& ports = run->model().spaces[0].ports;
        return run->value(0, std::ranges::find(ports, port) - ports.begin(), {cell});
    }
    [[nodiscard]] std::size_t cellNear(Point place) const {
        return std::ranges::min_element(places, {},
                                        [&](Point each) { return std::hypot(each.x - place.x, each.y - place.y); }) -
               places.begin();
    }
    [[nodiscard]] double burnt() const {
        double count = 0;
        for (std::size_t cell = 0; cell < places.size(); ++cell) {
            count += at(cell) >= 0 ? 1 : 0;
        }
        return count;
    }
    void runFor(double minutes) { run->runUntil(Time::fromSeconds(60 * minutes)); }

    std::optional<simulation::Simulation> run;
    std::vector<Point> places;
    Point origin;
    double headRate = 0;
};

/// The wind at 10 m, in km/h, that gives a fire in fuel 6 ft deep this ratio of length to breadth.
double windForRatio(double ratio) {
    return (ratio - 1) * 4 * 1.609344 * 1.15 * std::log((20 + 0.36 * 6) / (0.13 * 6)) / 1.83;
}

/// The minutes that an elliptical fire takes from its focus, `from`, to the point `to`.
double ellipseMinutes(Point from, Point to, double rate, double ratio, double windFrom) {
    const double eccentricity = std::sqrt(1 - 1 / (ratio * ratio));
    const Point way{to.x - from.x, to.y - from.y};
    return (std::hypot(way.x, way.y) +
            eccentricity * (way.x * std::sin(windFrom * degree) + way.y * std::cos(windFrom * degree))) /
           (rate * (1 - eccentricity));
}

}  // namespace

TEST_CASE("in even fuel the wildfire is its ellipse, at any heading and on every lattice") {
    const std::string lattice = GENERATE("square", "hexagonal", "triangular");
    for (const auto& [ratio, from] : {std::pair{1.0, 0.0}, {2.25, 247.5}, {3.5, 10.0}, {3.5, 202.5}, {3.5, 135.0}}) {
        INFO(lattice << ", " << ratio << " from " << from);
        EvenFire fire(lattice, {84, 84}, {42, -42},
                      fmt::format("[parameters] windSpeed : {} windFrom : {}", windForRatio(ratio), from));
        const double minutes = 40 / fire.headRate;
        fire.runFor(minutes);
        double inside = 0;
        double worst = 0;
        for (std::size_t cell = 0; cell < fire.places.size(); ++cell) {
            const double exact = ellipseMinutes(fire.origin, fire.places[cell], fire.headRate, ratio, from);
            inside += exact <= minutes ? 1 : 0;
            worst = std::max(worst, fire.at(cell) >= 0 ? std::abs(fire.at(cell) - exact) / minutes : 0);
        }
        CHECK(fire.burnt() == Approx(inside).epsilon(0.01));
        CHECK(worst < 1e-4);
    }
}

TEST_CASE("on a slope its rate is that along the ground") {
    EvenFire fire("square", {50, 20}, {5.5, -10.5}, "[parameters] slope : 0.75");
    const EvenFire level("square", {9, 9}, {5.5, -5.5}, "");
    fire.runFor(1000);
    const double packing = (0.23 + 0.184 + 0.092 + 0.23) / 6 / 32;
    CHECK(fire.headRate == Approx(level.headRate * (1 + 5.275 * std::pow(packing, -0.3) * 0.75 * 0.75)));
    CHECK(fire.at(fire.cellNear({45.5, -10.5})) == Approx(40 * 1.25 / fire.headRate));
    CHECK(fire.at(fire.cellNear({45.5, -10.5}), "rate") == Approx(fire.headRate));
}

TEST_CASE("it takes the exact time round a wall, to 3%") {
    const std::string lattice = GENERATE("square", "hexagonal", "triangular");
    const double ratio = GENERATE(1, 2.25);
    EvenFire fire(lattice, {100, 90}, {10, -70},
                  fmt::format("[parameters] windSpeed : {} windFrom : 250 [functions] function : barred {{ abs(mapX - "
                              "50) < 0.9 and mapY < -35 }}",
                              windForRatio(ratio)));
    fire.runFor(1e5);
    Point west{100, -100};
    double east = 0;
    for (std::size_t cell = 0; cell < fire.places.size(); ++cell) {
        const Point place = fire.places[cell];
        west = fire.at(cell) == -2 ? Point{std::min(west.x, place.x - 0.5), std::max(west.y, place.y + 0.5)} : west;
        east = fire.at(cell) == -2 ? std::max(east, place.x + 0.5) : east;
    }
    for (const Point target : {Point{90, -70}, {70, -80}, {95, -30}}) {
        const std::size_t cell = fire.cellNear(target);
        const auto minutes = [&](Point from, Point to) { return ellipseMinutes(from, to, fire.headRate, ratio, 250); };
        INFO(lattice << ", " << ratio << " to " << target.x << ',' << target.y);
        CHECK(fire.at(cell) == Approx(minutes(fire.origin, west) + minutes(west, {east, west.y}) +
                                      minutes({east, west.y}, fire.places[cell]))
                                   .epsilon(0.03));
    }
}

TEST_CASE("an unbroken line of unburnable cells holds it at any angle") {
    const std::string lattice = GENERATE("square", "hexagonal", "triangular");
    for (const double angle : {0.0, 17.0, 30.0, 45.0, 60.0, 108.0, 135.0}) {
        // The thinnest line there is: the cells on one side that share an edge with a cell on the other.
        const Point normal{std::cos(angle * degree), std::sin(angle * degree)};
        EvenFire fire(
            lattice, {30, 30}, {15 - 8 * normal.x, -15 - 8 * normal.y},
            fmt::format("[parameters] windSpeed : 60 windFrom : {} [functions] function : side(n) {{ (mapX + east(n) - "
                        "15.1) * {} + (mapY + north(n) + 15.2) * {} }}\n"
                        "function : barred {{ side(self) > 0 and any(side(n) <= 1e-7 for n where distance(n) < 1.1) }}",
                        270 - angle, normal.x, normal.y));
        fire.runFor(1e5);
        std::array<int, 2> burnt{};
        for (std::size_t cell = 0; cell < fire.places.size(); ++cell) {
            burnt[(fire.places[cell].x - 15.1) * normal.x + (fire.places[cell].y + 15.2) * normal.y > 0 ? 1 : 0] +=
                fire.at(cell) >= 0 ? 1 : 0;
        }
        INFO(lattice << " at " << angle);
        CHECK((burnt[0] > 200 && burnt[1] == 0));
    }
}

TEST_CASE("a change of wind turns it, into the sum of the ellipses") {
    const int turns = GENERATE(2, 60);
    constexpr double ratio = 2.5;
    const double rate =
        EvenFire("square", {5, 5}, {2, -2}, fmt::format("[parameters] windSpeed : {}", windForRatio(ratio))).headRate;
    const double minutes = 150 / rate / turns;
    std::string weather = "time (min),from\n";
    for (int turn = 0; turn < turns; ++turn) {
        weather += fmt::format("{},{}\n", turn * minutes, 270 - 180.0 * turn / turns);
    }
    EvenFire fire("square", {220, 220}, {90, -140},
                  fmt::format("[parameters] windSpeed : {} [land] series : w w.csv let : windFrom {{ w.from }}",
                              windForRatio(ratio)),
                  {{"w.csv", weather}});
    fire.runFor(turns * minutes);
    // The area of a convex shape follows from how far it reaches in each direction.
    const double major = rate * minutes / (1 + std::sqrt(1 - 1 / (ratio * ratio)));
    const auto reach = [&](double degrees) {
        double sum = 0;
        for (int turn = 0; turn < turns; ++turn) {
            const double off = (degrees - 180.0 * turn / turns) * degree;
            sum += std::hypot(major * std::cos(off), major / ratio * std::sin(off)) +
                   (rate * minutes - major) * std::cos(off);
        }
        return sum;
    };
    double area = 0;
    for (int degrees = 0; degrees < 360; ++degrees) {
        area += (std::pow(reach(degrees), 2) - std::pow((reach(degrees + 0.5) - reach(degrees - 0.5)) / degree, 2)) *
                degree / 2;
    }
    CHECK(fire.burnt() == Approx(area).epsilon(0.03));
}

TEST_CASE("a cell that the fire reaches only across a corner beside a barrier outlasts a change of weather") {
    std::string weather = "time (min),from\n";
    for (int turn = 0; turn < 200; ++turn) {
        weather += fmt::format("{},{}\n", 0.1 * turn, 37 * turn % 360);
    }
    EvenFire fire("square", {30, 30}, {15.5, -15.5},
                  "[parameters] windSpeed : 8 [land] series : w w.csv let : windFrom { w.from } [functions] "
                  "function : barred { remainder(cellPos(0), 4) = 0 and remainder(cellPos(1), 4) = 0 }",
                  {{"w.csv", weather}});
    fire.runFor(1000);
    CHECK(fire.burnt() == 30 * 30 - 8 * 8);
}

TEST_CASE("damp fuel holds it until it dries, and a painted cell is lit at that time") {
    EvenFire fire("square", {40, 5}, {0.5, -2.5},
                  "[land] series : w w.csv give : dead1 w.dead give : dead10 w.dead give : dead100 w.dead "
                  "give : woody { 5 * w.dead }",
                  {{"w.csv", "time (min),dead\n0,6\n2,60\n100,6\n"}});
    fire.runFor(2);
    const double before = fire.burnt();
    fire.runFor(99);
    CHECK(fire.burnt() == before);
    fire.run->intervene(simulation::Intervention::parse("101min@land(2,39)=0"));
    fire.runFor(1000);
    CHECK(fire.at(fire.cellNear({12.5, -2.5})) == Approx(98 + 12 / fire.headRate));
    CHECK(fire.at(fire.cellNear({37.5, -2.5})) == Approx(101 + 2 / fire.headRate));
}

TEST_CASE("a change of weather gives no cell an arrival from before it") {
    recording::Replay run(example("wildfire", "-t6h"));
    const Box land = run.simulation().model().spaces[0].shape.all();
    const std::vector<double> before = valuesAt(run, land, 240 * 60'000 - 1);
    const std::vector<double> after = valuesAt(run, land, 360 * 60'000);
    std::vector<double> arrivals;
    for (std::size_t cell = 0; cell < before.size(); ++cell) {
        if (before[cell] == -1 && after[cell] != -1) {
            arrivals.push_back(after[cell]);
        }
    }
    REQUIRE(arrivals.size() > 500);
    CHECK(std::ranges::min(arrivals) >= 240);
}

}  // namespace tessera::test
