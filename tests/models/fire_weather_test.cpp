// The wildfires' moistures from the weather, their measures, and their warnings.
#include <numbers>

#include "engine/simulation/closing_report.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

/// The value of an expression at a time, in a space of one cell with these keys and the series `w.csv`.
double weatherValue(const std::string& keys, const std::string& weather, const std::string& expression, double hours) {
    const std::string text = fmt::format(
        "[top] components : c [c] dim : (1,1) {} measure : it {{ max({} for c in cells) }}", keys, expression);
    simulation::Simulation fire(loadValid({{"m.ma", text}, {"w.csv", weather}}), {});
    const Time time = Time::fromSeconds(3600 * hours);
    fire.runUntil(time);
    return fire.measures(time)[0];
}

const std::string calmGrass = "[top] components : c [c] use : tessera/wildfire give : windSpeed 0 give : windFrom 0 ";

}  // namespace

TEST_CASE("dead fuels follow the air with their time lags") {
    std::string weather = "time (h),temperature (degC),rh (%)\n";
    for (int hour = 0; hour <= 12; ++hour) {
        weather += fmt::format("{},30,20\n", hour);
    }
    const std::string keys =
        "use : tessera/wildfire give : fuel 1 give : windSpeed 0 give : windFrom 0 give : dead1 12 "
        "give : dead10 12 give : dead100 12 give : temperature w.csv give : humidity w.csv";
    // Simard's equilibrium at 86 °F and 20%.
    const double dry = 2.22749 + 0.160107 * 20 - 0.014784 * 86;
    const auto [name, lag] =
        GENERATE(table<std::string, double>({{"moisture1", 1}, {"moisture10", 10}, {"moisture100", 100}}));
    CHECK(weatherValue(keys, weather, name, 0) == 12);
    CHECK(weatherValue(keys, weather, name, 5.5) == Approx(dry + (12 - dry) * std::exp(-5 / lag)));
}

TEST_CASE("Canada's codes follow the weather as in the first days of the test data of cffdrs") {
    const std::string weather =
        "date,temp (degC),rh (%),ws (km/h),rain (mm)\n1985-04-12 12:00,17,42,25,0\n1985-04-13 12:00,17,42,25,0\n"
        "1985-04-14 12:00,20,21,25,2.4\n1985-04-15 12:00,8.5,40,17,0\n";
    const std::string keys =
        "start : 1985-04-12 12:00 use : tessera/canadian-fire give : fuel 2 give : ffmc 85 give : dmc 6 give : dc 15 "
        "give : windFrom 0 "
        "give : windSpeed w.csv give : temperature w.csv give : humidity w.csv give : rain w.csv ending";
    const auto [day, ffmc, bui] =
        GENERATE(table<int, double, double>({{1, 87.65, 8.49}, {2, 86.2, 10.36}, {3, 86.91, 11.74}}));
    CHECK(weatherValue(keys, weather, "presentFfmc", 24 * day) == Approx(ffmc).margin(0.01));
    CHECK(weatherValue(keys, weather, "presentBui", 24 * day) == Approx(bui).margin(0.01));
}

TEST_CASE("the perimeter of a round fire is that of its circle, on every lattice") {
    const std::string lattice = GENERATE("square", "hexagonal", "triangular");
    simulation::Simulation fire(
        loadValid({{"m.ma", calmGrass + "give : fuel 4 dim : (120,160) lattice : " + lattice +
                                " give : ignitionX { mapEast / 2 } give : ignitionY { mapSouth / 2 }"}}),
        {});
    fire.runUntil(Time::fromSeconds(60 * 20));
    std::map<std::string, double> measures;
    for (std::size_t place = 0; const double value : fire.measures()) {
        measures[fire.model().measures.named[place++].name] = value;
    }
    REQUIRE(measures["burnt"] > 0.1);
    CHECK(1000 * measures["perimeter"] ==
          Approx(2 * std::sqrt(std::numbers::pi * 1e4 * measures["burnt"])).epsilon(0.02));
}

TEST_CASE("a fire that cannot spread says so") {
    const auto warningsWith = [](const std::string& keys) {
        simulation::Simulation fire(loadValid({{"m.ma", calmGrass + "dim : (5,5) " + keys}}), {});
        fire.runUntil(Time::fromSeconds(600));
        std::string all;
        std::ranges::for_each(simulation::closingReport(fire, Time::fromSeconds(600)),
                              [&](const auto& each) { all += each.message; });
        return all;
    };
    const std::string corner = "give : ignites { cellPos(0) + cellPos(1) = 0 } ";
    CHECK(warningsWith(corner + "give : fuel 1").empty());
    CHECK(warningsWith("give : fuel 1 give : ignitionTime 500").empty());
    for (const std::string& keys :
         {corner + "give : fuel 1 give : dead1 30", corner + "give : fuel 98", std::string("give : fuel 1"),
          corner + "give : fuel 1 give : breaks { cellPos(0) + cellPos(1) = 1 }"}) {
        CHECK_THAT(warningsWith(keys), Catch::Contains("no fire can spread"));
    }
    CHECK_THAT(warningsWith("give : ignites { cellPos(0) = 0 } give : fuel { if(cellPos(1) = 0, 98, 1) }"),
               Catch::StartsWith("some of the cells that are lit have no fuel"));
    CHECK_THAT(warningsWith(corner + "give : fuel 10 give : canopyDensity 0.2 give : canopyHeight 20"),
               Catch::Contains("crowns cannot burn"));
}

TEST_CASE("a small fire evaluates as many cells on a large map as on a small one") {
    const auto evaluationsOn = [](int side) {
        const std::string text = fmt::format(
            "[top] components : c [c] dim : ({0},{0}) use : tessera/wildfire give : fuel {{ if(cellPos(0) = 90, 98, 8) "
            "}} "
            "give : windSpeed w.csv give : windFrom w.csv give : ignitionX 30.5 give : ignitionY {{ -30.5 }}",
            side);
        return run({{"m.ma", text}, {"w.csv", "time (min),ws (km/h),wd\n0,5,270\n10,9,200\n20,7,90\n"}}, 1.8e6)
            .statistics.evaluations;
    };
    const auto few = evaluationsOn(100);
    CHECK(few > 100);
    CHECK(evaluationsOn(400) == few);
}

TEST_CASE("a wildfire takes a wind that no attribute can follow") {
    CHECK(problemsOf({{"m.ma",
                       "[top] components : c [c] dim : (3,3) use : tessera/wildfire give : fuel 1 give : windFrom 0 "
                       "give : windSpeed { time / 1h }"}})
              .empty());
}

}  // namespace tessera::test
