#include "engine/base/polynomial.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

struct Solution {
    double value;
    double outputs;
};

/// Integrates a model, and returns the solution for the first cell's `out`.
Solution integrate(const std::string& keys, const std::string& derivatives, double seconds, const std::string& flags) {
    simulation::Simulation simulation(loadValid({{"m.ma", cellModel("arithmetic : standard " + keys, derivatives)}}),
                                      settingsOf(flags));
    simulation.runUntil(Time::fromSeconds(seconds));
    REQUIRE_FALSE(simulation.error());
    return {simulation.value(0, 0, {0}, Time::fromSeconds(seconds)),
            static_cast<double>(simulation.statistics().outputs)};
}

const std::string decay = "derivative : { -(0,0) } { t }";

}  // namespace

TEST_CASE("the error of a decay and of an oscillator shrinks with the quantum") {
    const std::string method = GENERATE(as<std::string>(), "qss1", "qss2", "qss3", "liqss1", "liqss2");
    for (const double quantum : {1e-2, 1e-3, 1e-4}) {
        const std::string flags = fmt::format("--integrator {} -q{}", method, quantum);
        INFO(flags);
        CHECK(integrate("initialValue : 1", decay, 2, flags).value == Approx(std::exp(-2)).margin(2 * quantum));
        // Five periods, with the velocity in a variable and then in a port. Nothing damps the error, so it grows with
        // time.
        CHECK(integrate("initialValue : 1 stateVariables : v stateValues : 0",
                        "derivative : { ~out := $v; $v := -(0,0); } { t }", 31, flags)
                  .value == Approx(std::cos(31)).margin(31 * quantum));
        CHECK(integrate("initialValue : 1 neighborPorts : v initialPortValue : v 0",
                        "derivative : { ~out := (0,0)~v; ~v := -(0,0) } { t }", 31, flags)
                  .value == Approx(std::cos(31)).margin(31 * quantum));
    }
}

TEST_CASE("outputs grow as 1/D in QSS1, as its root in the second order, and as its cube root in QSS3") {
    const auto growth = [](const std::string& method) {
        return integrate("initialValue : 1", decay, 5, method + " -q1e-6").outputs /
               integrate("initialValue : 1", decay, 5, method + " -q1e-4").outputs;
    };
    CHECK(growth("--integrator qss1") == Approx(100).epsilon(0.02));
    CHECK(growth("--integrator qss2") == Approx(10).epsilon(0.02));
    CHECK(growth("--integrator liqss2") == Approx(10).epsilon(0.1));
    CHECK(growth("--integrator qss3") == Approx(std::cbrt(100)).epsilon(0.1));
}

TEST_CASE("LIQSS1 settles where QSS1 oscillates") {
    // The equilibrium lies between two quantized levels.
    const std::string stiff = "derivative : { -1000 * ((0,0) - 1.05) } { t }";
    CHECK(integrate("", stiff, 10, "-q0.1").outputs > 4000);
    const Solution settled = integrate("", stiff, 10, "-q0.1 --integrator liqss1");
    CHECK(settled.outputs < 15);
    CHECK(settled.value == Approx(1.05));
}

TEST_CASE("LIQSS2 follows a slow solution that holds QSS2 to the fast time") {
    // After the first milliseconds, the solution is t - 0.001.
    const std::string stiff = "derivative : { ~out := -1000 * (self - $clock); $clock := 1; } { t }";
    const std::string keys = "initialValue : 1 stateVariables : clock stateValues : 0";
    const Solution settled = integrate(keys, stiff, 100, "-q0.001 --integrator liqss2");
    CHECK(settled.value == Approx(99.999).margin(0.002));
    CHECK(settled.outputs < 50);
    CHECK(integrate(keys, stiff, 100, "-q0.001 --integrator qss2").outputs > 10'000);
}

TEST_CASE("QSS3 follows a parabola with no further output") {
    const Solution thrown = integrate("stateVariables : v stateValues : 50",
                                      "derivative : { ~out := $v; $v := -10; } { t }", 8, "-q0.001 --integrator qss3");
    CHECK(thrown.value == Approx(80).margin(0.01));
    CHECK(thrown.outputs < 5);
}

TEST_CASE("the cubic's first excursion is that of any polynomial") {
    for (std::uint64_t draw = 0; draw < 20'000; ++draw) {
        RandomStream random({draw, 0, 0, Time()});
        std::array<double, 4> p{random.uniform(-1, 1)};
        std::generate(p.begin() + 1, p.end(), [&] {
            return random.unit() < 0.1 ? 0 : random.normal(0, 1) * std::pow(10, random.uniform(-4, 4));
        });
        const double expected = firstExcursion(p, 1);
        REQUIRE((std::isinf(expected) ? std::isinf(firstExcursionOfCubic(p, 1))
                                      : firstExcursionOfCubic(p, 1) == Approx(expected).epsilon(1e-7)));
    }
}

TEST_CASE("a relative quantum follows the size of the value") {
    const Solution growth =
        integrate("initialValue : 1", "derivative : { (0,0) } { t }", 20, "-q1e-9 --relative-quantum 1e-3");
    CHECK(growth.outputs == Approx(20'000).margin(1));
    CHECK(growth.value == Approx(std::exp(20)).epsilon(0.02));
}

TEST_CASE("Euler's methods take their textbook steps, and only the implicit one survives a long step") {
    CHECK(integrate("initialValue : 1", decay, 1, "--integrator euler --step 100ms").value ==
          Approx(std::pow(0.9, 10)));
    CHECK(integrate("initialValue : 1", decay, 1, "--integrator implicit-euler --step 100ms").value ==
          Approx(std::pow(1.1, -10)));
    const std::string ring = "dim : (1,4) border : wrapped neighbors : (0,-1) (0,0) (0,1) initialRange : (0,0) 4";
    const std::string conduct = "derivative : { 100 * ((0,-1) + (0,1) - 2 * (0,0)) } { t }";
    CHECK(integrate(ring, conduct, 1, "--integrator implicit-euler --step 100ms").value == Approx(1));
    CHECK(integrate(ring, conduct, 1, "--integrator euler --step 100ms").value > 1e10);
    CHECK(integrate(ring, conduct, 1, "--integrator qss2 -q1e-4").value == Approx(1).margin(1e-3));
}

TEST_CASE("an input sets an integrated cell, which goes on from there") {
    const std::string flags =
        GENERATE(as<std::string>(), "-q1e-4", "-q1e-4 --integrator qss2", "-q1e-4 --integrator qss3",
                 "-q1e-4 --integrator liqss2", "--integrator euler --step 0.1ms");
    const Files files{{"m.ma", cellModel("in : x link : x x@c(0,0)", decay) + "[top] in : x link : x x@c"},
                      {"m.ev", "1s x 2"}};
    simulation::Simulation simulation(loadValid(files), settingsOf(flags));
    simulation.runUntil(Time::fromSeconds(2));
    CHECK(simulation.value(0, 0, {0}, Time::fromSeconds(2)) == Approx(2 / std::exp(1)).margin(0.01));
}

TEST_CASE("a derivative that uses the time is kept up by a keep-alive time, and warned of without one") {
    const std::string forced = "derivative : { if(time < 1000, 0, 1) } { t }";
    CHECK(integrate("", forced, 3, "-q0.001 -c10ms").value == Approx(2).margin(0.002));
    CHECK_THAT(run("", forced).problems, has("warning: these derivatives use the time"));
}

TEST_CASE("a mistake in derivatives is located") {
    const auto problems = [](const std::string& keys, const std::string& rules) {
        return problemsOf({{"m.ma", cellModel(keys, rules)}});
    };
    CHECK_THAT(problems("", "derivative : 1 100 { t }"), has("7:16: error") && has("a derivative has no delay"));
    CHECK_THAT(problems("", "derivative : { random } { t }"), has("no random draws"));
    CHECK_THAT(problems("zone : z { (0,0) }", decay + "\n[z] rule : 1 1 { t }"), has("this section needs them too"));
    CHECK_THAT(run("neighbors : (0,1)", "derivative : { (0,1) } { t }").problems,
               has("7:16: error: at 00:00:00:000, this derivative is ?; in c(0,0)"));
    CHECK_THAT(run("", decay, 10, settingsOf("-Q1")).problems, has("an integrator has its own hysteresis"));
}

}  // namespace tessera::test
