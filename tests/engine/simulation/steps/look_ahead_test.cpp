#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

TEST_CASE("looking ahead gives the outputs of taking every step, however the neighbours interrupt") {
    const std::string delay = GENERATE(as<std::string>(), "transport", "inertial");
    const std::string method =
        GENERATE(as<std::string>(), "-q1", "-Q0.7 -y0.5", "-q1 --hysteresis 0.5", "-q1 -i(S,N:2)");
    const std::string rules =
        GENERATE(as<std::string>(), "rule : { (0,0) + 0.01 * (1 + cellPos(1)) + 0.02 * ((0,1) - (0,-1)) } 10 { t }",
                 // Delays other than the step, and none; time, draws, variables and a second port.
                 "rule : { ~out := 3 * sin(time / 300 + cellPos(1)) + (0,1)~a / 4; ~a := $n / 20 + random / 5; } { $n "
                 ":= $n + 1; } { 3 * cellPos(1) } { t }",
                 "rule : { (0,0) + 0.3 } 25 { (0,0) < (0,-1) + 4 and (0,0) < 20 }\nrule : { (0,0) } 5 { t }");
    const Files files{
        {"m.ma",
         cellModel(
             "dim : (1,6) border : wrapped arithmetic : standard neighbors : (0,-1) (0,0) (0,1) neighborPorts : a "
             "stateVariables : n stateValues : 0 in : x link : x x@c(0,3) delay : " +
                 delay,
             rules) +
             "[top] in : x link : x x@c"},
        {"m.ev", "777ms x -5  1500ms x 2.5"}};
    const Outcome stepped = run(files, 3000, settingsOf(method + " -c10ms"));
    const Outcome planned = run(files, 3000, settingsOf(method + " -c10ms --look-ahead"));
    INFO(delay << " " << method << " " << rules);
    CHECK(stepped.statistics.outputs > 20);
    CHECK(planned.outputs == stepped.outputs);
    CHECK(planned.problems == stepped.problems);
    CHECK(planned.statistics.evaluations < stepped.statistics.evaluations);
}

TEST_CASE("without a keep-alive time, looking ahead steps by the rule's own delay") {
    const std::string ramp = "rule : { (0,0) + 0.375 } 10 { t }";
    CHECK(run("", ramp, 100, settingsOf("-q1 --look-ahead")).outputs == "30 (0,0) 1.125; 60 (0,0) 2.25; 80 (0,0) 3");
}

TEST_CASE("a cell that has come to rest is not looked ahead for again") {
    const Outcome outcome =
        run("", "rule : { min((0,0) + 0.125, 0.5) } 10 { t }", 1e7, settingsOf("-q1 -c10ms --look-ahead"));
    CHECK(outcome.statistics.rounds == 1);
    CHECK(outcome.statistics.lookAheadEvaluations < 10);
}

TEST_CASE("a fault that looking ahead foresees is reported at its own time, or not at all") {
    const std::string rules =
        "rule : 50 35 { cellPos(1) = 1 }\nrule : { (0,0) + 0.125 } 10 { (0,0) < 0.6 or (0,1) = 50 }";
    CHECK(
        run("dim : (1,2) neighbors : (0,0) (0,1)", rules, 100, settingsOf("-q1 -c10ms --look-ahead")).problems.empty());
    CHECK_THAT(run("", "rule : { (0,0) + 0.125 } 10 { (0,0) < 0.6 }", 100, settingsOf("-q1 --look-ahead")).problems,
               has("at 00:00:00:050, no rule"));
}

TEST_CASE("what a cell sends while looking ahead leaves once, on time") {
    const Files files{
        {"m.ma", cellModel("out : o link : o@c(0,0) o", "rule : { (0,0) + 0.125 + send(o, time) } 10 { t }") +
                     "[top] out : o link : o@c o"}};
    CHECK(run(files, 20, settingsOf("-q1 --look-ahead")).topOutputs == "0 o 0; 10 o 10; 20 o 20");
}

}  // namespace tessera::test
