#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

TEST_CASE("logic has three values") {
    const auto [operation, expected] = GENERATE(table<std::string, std::string>(
        {{"and", "TFUFFFUFU"}, {"or", "TTTTFUTUU"}, {"xor", "FTUTFUUUU"}, {"imp", "TFUTTTTUU"}, {"eqv", "TFFFTFFFT"}}));
    std::string results;
    for (const char* a : {"t", "1 = 0", "1 < ?"}) {
        for (const char* b : {"t", "1 = 0", "1 < ?"}) {
            results += truthOf(fmt::format("({}) {} ({})", a, operation, b));
        }
    }
    CHECK(results == expected);
    CHECK(truthOf("not 1 < ?") == "U");
}

TEST_CASE("comparisons treat undefined values and the tolerance as CD++ does") {
    // The columns compare 1 with 2, with a value just above 1, and with ?, and then ? with ?.
    const auto [operation, expected] = GENERATE(table<std::string, std::string>(
        {{"=", "FTFT"}, {"!=", "TFTF"}, {"<", "TTUF"}, {">", "FFUF"}, {"<=", "TTUT"}, {">=", "FTUT"}}));
    std::string results;
    for (const char* pair : {"1 {} 2", "1 {} 1 + 1e-9", "1 {} ?", "? {} ?"}) {
        results += truthOf(fmt::format(fmt::runtime(pair), operation));
    }
    CHECK(results == expected);
}

TEST_CASE("counts cover the listed neighbourhood, with undefined cells beyond the border") {
    const std::string keys = "dim : (1,3) initialRowValue : 0 110 neighbors : (0,-1) (0,1) (5,5)";
    const std::string rule = "rule : { 1000 * trueCount + 100 * falseCount + 10 * undefCount + stateCount(1) } 1 { t }";
    CHECK(run(keys + " (0,0)", rule, 1).finalValues == "2022 2112 1121");
    CHECK(run(keys, rule, 1).finalValues == "1021 1111 1021");
}

TEST_CASE("the delay sees the old variables and the result sees the new ones") {
    CHECK(run("stateVariables : a b stateValues : 10 0",
              "rule : { $b } { $a := $a + 1; $b := $a * 2; } { $a } { time < 15 }\n"
              "rule : { (0,0) } 0 { t }")
              .outputs == "10 (0,0) 22; 21 (0,0) 24");
}

TEST_CASE("port assignments all read the values from before the rule") {
    CHECK(run("neighborPorts : a initialValue : 1",
              "rule : { ~a := 5; } 1 { time = 0 }\n"
              "rule : { ~out := (0,0)~a; ~a := (0,0); } 1 { time = 1 }\nrule : { } 0 { t }")
              .outputs == "1 (0,0)~a 5; 2 (0,0) 5; 2 (0,0)~a 1");
}

TEST_CASE("tuples are built, compared, indexed and counted") {
    CHECK(valueOf("[1, 2 + 3, ?]") == "[1, 5, ?]");
    CHECK(valueOf("[4, 5]!1") == "5");
    CHECK(valueOf("(0,0)!0") == "?");
    CHECK(truthOf("[1, 2] = [1, 2] and [1, 2] != [1, 2, 3] and [1] != 1 and [?] != ?") == "T");
    CHECK(valueOf("trueCount", "neighbors : (0,0) initialValue : [1,7]") == "1");
    CHECK_THAT(run("initialValue : [1, 2]", "rule : { self!2 } 1 { t }").problems,
               has("error: at 00:00:00:000, this tuple has elements 0 to 1, and no element 2"));
    CHECK_THAT(run("initialValue : [1, 2]", "rule : { self + 1 } 1 { t }").problems,
               has("needs a number but gets a tuple"));
}

TEST_CASE("tuples that nothing holds are freed, and the others keep their elements") {
    const auto model = loadValid(
        {{"m.ma", cellModel("initialValue : [0,9] stateVariables : first",
                            "rule : { [(0,0)!0 + 1, $first!1] } { $first := if(time = 0, (0,0), $first); } 1 { t }")}});
    simulation::Simulation simulation(model, {});
    simulation.runUntil(Time::fromSeconds(50));
    const auto elements = simulation.tuples().elements(simulation.value(0, 0, {0}));
    CHECK(std::vector(elements.begin(), elements.end()) == std::vector<double>{50'000, 9});
    CHECK(simulation.tuples().size() < 5000);
}

TEST_CASE("only the classic dialect skips the right side of a settled condition") {
    const std::string rules = "rule : 1 1 { 1 = 0 and (5,5) = 1 }\nrule : 2 1 { t or (t and (5,5) = 1) }";
    CHECK(run("dialect : classic", rules).outputs == "1 (0,0) 2");
    CHECK_THAT(run("dialect : 4", rules).problems,
               has("7:24: error: at 00:00:00:000, (5,5) is not among the neighbors of [c]; in c(0,0)"));
    CHECK_THAT(run("dialect : classic", "rule : 1 1 { t and (5,5) = 1 }").problems, has("error"));
}

TEST_CASE("a cell sees its own setArg at once, and others see it in the next round") {
    CHECK(valueOf("getArg(1) + setArg(1, 5) + 10 * getArg(1)") == "50");
    CHECK(valueOf("if(1 = 0, setArg(1, 5), setArg(2, 7)) + getArg(1) + getArg(2)") == "7");
    CHECK(run("dim : (1,2)", "rule : { 1 + setArg(9, 40) } 1 { cellPos(1) = 0 }\nrule : { getArg(9) + 2 } 1 { t }")
              .outputs == "1 (0,0) 1; 1 (0,1) 2; 2 (0,1) 42");
}

TEST_CASE("a polynomial starts when it is emitted, and neighbours read it at the current time") {
    const Outcome outcome = run("dim : (1,2) neighbors : (0,0) (0,-1) delay : inertial",
                                "rule : { poly(1, 2, 3) } 10 { cellPos(1) = 0 and time = 0 }\n"
                                "rule : { (0,-1) } 5 { cellPos(1) = 1 and time > 0 }\nrule : { (0,0) } 1 { t }",
                                25);
    CHECK(outcome.outputs == "10 (0,0) 1; 15 (0,1) 1; 20 (0,1) 86; 25 (0,1) 321");
    CHECK(outcome.finalValues == "706 321");
    CHECK_THAT(valueOf("poly(1, 2) + 1"), has("not part of a calculation"));
}

TEST_CASE("a polynomial that continues the last one is no change") {
    CHECK(run("", "rule : { poly(time + 10, 1) } 10 { t }").outputs == "10 (0,0) 10");
}

TEST_CASE("a seed fixes every draw, and each cell and call has its own") {
    const auto draw = [](std::uint64_t seed, const std::string& expression) {
        simulation::RunSettings settings;
        settings.seed = seed;
        return run("dim : (1,4)", "rule : { " + expression + " } 1 { t }", 3, settings).finalValues;
    };
    CHECK(draw(1, "random") == draw(1, "random"));
    CHECK(draw(1, "random") != draw(2, "random"));
    CHECK(draw(1, "if(random = random, 1, 0)") == "0 0 0 0");
    const std::string values = draw(1, "random");
    CHECK(values.substr(0, 10) != values.substr(values.find(' ') + 1, 10));
}

}  // namespace tessera::test
