#include <numbers>

#include "tests/support/catch.h"
#include "tests/support/increments.h"
#include "tests/support/measures.h"

namespace tessera::test {

namespace {

const std::string diffusing = "self + 0.2 * sum(n - self for n)";

/// A front that passes each cell in a few steps, between two regions that drift slowly. A cell's store feeds it.
Files sharpFront() {
    return {{"m.ma", cellModel("dim : (10,400) arithmetic : standard neighbors : vonNeumann(1) tolerance : 0 "
                               "stateVariables : store burnt "
                               "stateValues : 1 0 initialRange : (0,0)..(9,3) 1",
                               "let : burning { $store * (0.00002 + 0.3 * exp(-2 / (self + 0.2)) * self) }\n"
                               "rule : { self + $burnt + 0.01 * sum(n - self for n) }\n"
                               "{ $burnt := burning; $store := $store - $burnt; } 1000 { t }\n"
                               "[measures] measure : total { sum(x + $store for x in c) }")}};
}

}  // namespace

TEST_CASE("leaps keep every total, and follow the exact run at all times with far fewer evaluations", "[leap]") {
    for (const auto& [name, files] : conservingModels()) {
        INFO(name);
        const SampledRun exact(files, 2400, "", 48);
        const SampledRun leaping(files, 2400, "-q0.03 --leap", 48);
        CHECK(leaping.warnings.empty());
        CHECK(leaping.driftAgainst(exact) < 1e-12);
        CHECK(leaping.errorAgainst(exact) < 0.005);
        CHECK(leaping.statistics.evaluations < exact.statistics.evaluations / 2);
    }
}

TEST_CASE("leaps give the same run in both engines, across a checkpoint and on ranks", "[leap]") {
    for (const auto& [name, files] : conservingModels()) {
        INFO(name);
        checkEverywhere(files, 1000, "-q0.3 --leap --intervene 1000s@step");
    }
    checkEverywhere(sharpFront(), 2001, "-q0.003 --leap --intervene 2001s@step");
}

TEST_CASE("a leap meets the exact solution of a decaying wave, and its error falls with the quantum", "[leap]") {
    const Files files{
        {"m.ma", cellModel("dim : (1,200) arithmetic : standard border : wrapped neighbors : (0,-1) (0,0) (0,1) "
                           "initialValue : { cos(2 * pi * cellPos(1) / 200) }",
                           "rule : { self + 0.5 * sum(n - self for n) } 1000 { t }")}};
    const double expected = std::pow(std::cos(2 * std::numbers::pi / 200), 4000);
    const auto errorAt = [&](const std::string& quantum) {
        return std::abs(SampledRun(files, 4000, "--leap -q" + quantum, 1).values[0] - expected);
    };
    CHECK(errorAt("0.001") < 0.002);
    CHECK(errorAt("0.00001") < errorAt("0.001") / 10);
}

TEST_CASE("cells at a front step plainly while the others leap, with no leak between them", "[leap]") {
    const SampledRun exact(sharpFront(), 6000, "");
    const SampledRun mixed(sharpFront(), 6000, "-q0.003 --leap");
    CHECK(exact.values[exact.values.size() - 350] > 0.9);
    // An ordinary rule sets its variables a step before its ports, so the exact run shows no constant total.
    CHECK(std::ranges::all_of(mixed.firstMeasure, [](double total) { return std::abs(total / 4040 - 1) < 1e-12; }));
    CHECK(mixed.errorAgainst(exact) < 0.02);
    CHECK(mixed.statistics.evaluations < exact.statistics.evaluations / 2);
}

TEST_CASE("swift transport steps plainly and says so, while the cells away from it sleep without a leak", "[leap]") {
    const Files files{
        {"m.ma",
         cellModel("dim : (3,900) arithmetic : standard border : wrapped neighbors : (0,-1) (0,0) tolerance : 0 "
                   "initialRange : (0,10)..(2,19) 100",
                   "rule : { self + 0.95 * ((0,-1) - self) } 1000 { t }\n"
                   "[measures] measure : total { sum(x for x in c) }")}};
    const SampledRun exact(files, 800, "");
    const SampledRun leaping(files, 800, "-q0.1 --leap");
    CHECK_THAT(leaping.warnings, has("of its steps plainly"));
    CHECK(leaping.driftAgainst(exact) < 1e-12);
    CHECK(leaping.errorAgainst(exact) < 0.001);
    CHECK(leaping.statistics.evaluations < exact.statistics.evaluations);
}

TEST_CASE("a sharp spill under the shipped plume is within the quantum at every step", "[leap]") {
    const Files files{{"m.ma",
                       "[top] components : water [water] use : tessera/plume-unbent\ndim : (60,90)\n"
                       "initialRange : (25,10)..(34,19) 10\ngive : depth 4\ngive : currentEast 0.005\n"
                       "give : currentNorth 0.001\ngive : diffusivity 0.00125\n"}};
    const SampledRun exact(files, 6000, "", 200);
    const SampledRun leaping(files, 6000, "-q0.02 --leap", 200);
    CHECK(leaping.errorAgainst(exact) < 0.005);
    CHECK(std::ranges::min(leaping.values) >= 0);
}

TEST_CASE("inputs and interventions fall on their times within a leap", "[leap]") {
    const std::string method = GENERATE("-q0.03 --leap", "-q0.01 --conserve");
    const auto [keys, rules] = GENERATE(table<std::string, std::string>(
        {{"every : 1s", "flux : out { 0.2 * (self - n) }"},
         {"defaultDelayTime : 1000", "rule : { " + diffusing + " } 1000 { t }"},
         {"portInTransition : put@c(4,4) add",
          "rule : { " + diffusing + " } 1000 { t } [add] rule : { self + portValue(thisPort) } 1000 { t }"}}));
    const Files files{
        {"m.ma",
         "[top] components : c in : put link : put put@c\n[c] type : cell dim : (30,30) arithmetic : standard "
         "neighbors : vonNeumann(1) in : put link : put put@c(4,4) initialRange : (20,20)..(25,25) 10 "
         "localTransition : r " +
             keys + "\n[r] " + rules}};
    const std::string events = " --intervene 700s@put=500 --intervene 1310s@c(10,10)..(12,12)=40";
    // Each second is sampled, so a step too early or too late would show.
    const SampledRun exact(files, 1500, events, 1500);
    CHECK(SampledRun(files, 1500, method + events, 1500).errorAgainst(exact) < 0.001);
    checkEverywhere(files, 1400, method + events);
}

TEST_CASE("a model that a linked cell controls switches at the right time within a leap", "[leap]") {
    const Files files{
        {"m.ma",
         "[top] components : c switch out : on link : level@c level@switch link : on@switch on\n"
         "[switch] type : graph in : level out : on state : waiting inf state : acting 1s state : done inf\n"
         "external : waiting acting level { portValue(level) > 5 }\ninternal : acting done { ~on := 1; }\n"
         "[c] type : cell dim : (20,20) neighbors : vonNeumann(1) every : 1s out : level "
         "link : out@c(19,19) level localTransition : r\n"
         "[r] flux : out { 0.2 * (self - n) }\n"
         "next : { self + dt * if(cellPos(0) = 0 and isOn = 0, 0.05, 0) }\n"
         "[measures] measure : when { firstTime(isOn = 1) } measure : isOn { if(portValue(on) = 1, 1, 0) }"}};
    const SampledRun exact(files, 4000, "");
    const SampledRun leaping(files, 4000, "-q0.1 --leap");
    CHECK(leaping.firstMeasure.back() == Approx(exact.firstMeasure.back()).margin(3000));
    CHECK(leaping.statistics.evaluations < exact.statistics.evaluations / 4);
}

TEST_CASE("an integral over the cells and a rule that reads the time follow a leap", "[leap]") {
    const Files files{{"m.ma", cellModel("dim : (20,20) neighbors : vonNeumann(1) every : 1s",
                                         "flux : out { 0.2 * (self - n) }\n"
                                         "next : { self + dt * if(cellPos(0) = 0, 0.1 * sin(time / 500s), 0) }\n"
                                         "[measures] measure : dose { integral(sum(x for x in c)) }")}};
    const SampledRun exact(files, 4000, "");
    const SampledRun leaping(files, 4000, "-q0.01 --leap");
    CHECK(leaping.errorAgainst(exact) < 0.003);
    CHECK(leaping.driftAgainst(exact) < 0.01);
    CHECK(leaping.statistics.evaluations < exact.statistics.evaluations / 3);
}

TEST_CASE("a run of leaps ends by itself when all is still", "[leap]") {
    simulation::Simulation pond(
        loadValid({{"m.ma", cellModel("dim : (12,12) arithmetic : standard neighbors : vonNeumann(1) "
                                      "initialRange : (0,0) 144",
                                      "rule : { " + diffusing + " } 1000 { t }")}}),
        settingsOf("-q0.1 --leap"));
    pond.runUntil(Time::fromSeconds(1e6));
    CHECK(pond.nextTime().isInfinite());
    CHECK(pond.value(0, 0, {143}) == Approx(1).margin(1e-3));
}

TEST_CASE("rules that cannot leap run exactly, and the run says why", "[leap]") {
    const auto [rules, reason] = GENERATE(table<std::string, std::string>(
        {{"rule : 1 100 { trueCount > 1 } rule : 0 100 { t }", "~out jumps between whole numbers"},
         {"rule : { self + 0.1 } { $v := $v + 1; } 100 { t }", "$v jumps between whole numbers"},
         {"rule : { self + random } 100 { t }", "a rule makes a random draw"},
         {"rule : { self / 2 } 100 { self > 0.3 } rule : { self + 0.5 } 70 { t }",
          "do not all step by one constant delay"},
         {"rule : { [0.5, 1] } 100 { t }", "tuples"}}));
    const Files files{
        {"m.ma", cellModel("dim : (5,5) neighbors : moore(1) arithmetic : standard stateVariables : v stateValues : 0 "
                           "initialRange : (1,1)..(2,2) 1",
                           rules)}};
    const Outcome leaping = run(files, 1000, settingsOf("-q0.5 --leap"));
    CHECK_THAT(leaping.problems, has("--leap does not apply to [c]") && has(reason));
    CHECK(leaping.outputs == run(files, 1000).outputs);
}

TEST_CASE("a cell for which no rule holds is an error under leaps too", "[leap]") {
    const Files files{{"m.ma", cellModel("arithmetic : standard", "rule : { self + 0.01 } 1000 { self < 5 }")}};
    CHECK_THAT(run(files, 2e6, settingsOf("-q0.1 --leap")).problems, has("no rule of [r] holds") && has("00:08:2"));
}

}  // namespace tessera::test
