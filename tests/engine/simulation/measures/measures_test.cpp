#include "tests/support/measures.h"

#include <fmt/format.h>

#include "tests/support/catch.h"
#include "tests/support/engines.h"
#include "tests/support/graphs.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

/// A 1 moves along each row at a cell a second, and leaves 1s behind it.
Files spreadingOnes(const std::string& measures, const std::string& keys = "") {
    return {{"m.ma", cellModel("dim : (6,40) neighbors : (0,-1) (0,0) initialRange : (0,0)..(5,0) 1 " + keys,
                               "rule : 1 1000 { (0,-1) = 1 }\nrule : { } 0 { t }\n[measures]\n" + measures)}};
}

}  // namespace

TEST_CASE("sums go over a space, a region, a zone and a shape", "[measures]") {
    const Files files = spreadingOnes(
        "measure : ones { sum(n for n in c) } measure : share { mean(n for n in c) }\n"
        "measure : front { max(cellPos(1) for n in c where n = 1) } measure : none { sum(1 for n in c where n = 2) }\n"
        "measure : inBox { sum(n for n in box) } measure : zoned { sum(1 for n in rest) }\n"
        "measure : inside { sum(cellArea for n in field) } measure : along { sum(1 for n in fence) }\n"
        "[rest] rule : { } 0 { t }",
        "region : box { (0,2)..(1,9) } zone : rest { (5,30)..(5,39) } region : field polygon (0,0) (4,0) (4,-3) (0,-3) "
        "region : fence line (0.5,-0.5) (9.5,-0.5)");
    CHECK(measuresAt(files, 4) == std::map<std::string, double>{{"ones", 30},
                                                                {"share", 0.125},
                                                                {"front", 4},
                                                                {"none", 0},
                                                                {"inbox", 6},
                                                                {"zoned", 10},
                                                                {"inside", 12},
                                                                {"along", 10}});
    checkEverywhere(files, 20);
}

TEST_CASE("functions over time give the peak, its time, the integral and the first time", "[measures]") {
    const Files files = spreadingOnes(
        "measure : ones { sum(n for n in c) / 6 } let : hump { ones * (10 - ones) }\n"
        "measure : top { peak(hump) } measure : when { timeOfPeak(hump) } measure : area { integral(ones) }\n"
        "measure : three { firstTime(ones >= 3) } measure : never { firstTime(ones > 99) }");
    auto found = measuresAt(files, 7.5);
    CHECK(found["top"] == 25);
    CHECK(found["when"] == 4000);
    CHECK(found["area"] == 1 + 2 + 3 + 4 + 5 + 6 + 7 + 8 * 0.5);
    CHECK(found["three"] == 2000);
    CHECK(std::isnan(found["never"]));
    checkEverywhere(files, 20);
}

TEST_CASE("a condition stops the run at the end of the instant at which it holds", "[measures]") {
    const Files files = spreadingOnes("measure : ones { sum(n for n in c) } stop : { time > 2s and ones >= 12 }");
    simulation::Simulation run(loadValid(files), {});
    run.runUntil(Time::infinity());
    CHECK(run.now() == Time::fromSeconds(3));
    CHECK(run.stopCondition() != nullptr);
    CHECK(run.measures() == std::vector{24.0});
    checkEverywhere(files, 20);
}

TEST_CASE("a sleeping cell wakes when a measure that it reads changes", "[measures]") {
    const Files files{
        {"m.ma", cellModel("dim : (6,9) neighbors : (0,-1) (0,0) initialRange : (0,0) 1 zone : alarm { (5,8) }",
                           "rule : 1 100 { (0,-1) = 1 }\nrule : { } 0 { t }\n"
                           "[alarm] rule : 7 10 { ones >= 3 } rule : { } 0 { t }\n"
                           "[measures] measure : ones { sum(1 for n in c where n = 1) }")}};
    CHECK_THAT(run(files, 250).outputs, has("200 (0,2) 1") && has("210 (5,8) 7"));
    checkEverywhere(files, 2);
}

TEST_CASE("a total that is kept up has the bits of one that is counted afresh", "[measures]") {
    const std::string lattice = GENERATE("square neighbors : moore(1)", "hexagonal", "triangular");
    const auto modelWith = [&](const std::string& more) {
        return Files{
            {"m.ma",
             cellModel(
                 "dim : (60,60) arithmetic : standard delay : inertial stateVariables : v stateValues : 0 initialRange "
                 ": (30,30) 1 lattice : " +
                     lattice,
                 "rule : { exp(uniform(-30, 30)) } { $v := random; } { uniform(1, 99) } { self = 0 and any(n > 0 for "
                 "n) }\n"
                 "rule : { -self / 3 } { uniform(200, 300) } { self > 1 }\nrule : { } 0 { t }\n"
                 "[measures] measure : all { sum(x for x in c) } measure : most { max(x for x in c) }\n"
                 "measure : least { min(x * $v for x in c) } measure : near { sum(x * mean(n for n) for x in c) }\n"
                 "measure : area { sum(0.1 for x in c where x > 1) }\n" +
                     more)}};
    };
    const Files followed = modelWith("stop : { all + most + least + near + area = 12345 }");
    for (const double seconds : {0.2, 0.55, 0.9}) {
        CHECK(measuresAt(followed, seconds) == measuresAt(modelWith(""), seconds));
    }
    CHECK(measuresAt(followed, 0.9)["least"] < -1);
    checkEverywhere(followed, 0.5);
}

TEST_CASE("a sum that a kernel adds up on its way has the bits of the interpreter's", "[measures]") {
    const auto [keys, rule] = GENERATE(
        table<std::string, std::string>({{"", "rule : { self * growth + 0.1 * sum(n - self for n) } 1 { t }"},
                                         {"every : 1ms", "flux : out { 100 * (self - n) } next : { self * growth }"}}));
    // In the three cases, the terms keep their size, outgrow the room that the sum has, or differ too much for that
    // room.
    const auto [values, growth] = GENERATE(table<std::string, std::string>(
        {{"uniform(-1, 1000)", "1.001"}, {"uniform(1, 2)", "3"}, {"exp(uniform(-9, 9) + cellPos(0))", "1.1"}}));
    const Files files{
        {"m.ma", cellModel("dim : (70,45) arithmetic : standard neighbors : vonNeumann(1) initialValue : { " + values +
                               " } " + keys,
                           "let : growth { " + growth + " }\n" + rule +
                               "\n[measures] measure : all { sum(x for x in c) } "
                               "measure : held { integral(all) }")}};
    const std::string flags = " --intervene 20ms@c(3,3)=7";
    for (const double seconds : {0.007, 0.02, 0.04}) {
        const auto course = [&](rules::Engine engine) {
            simulation::RunSettings settings = settingsOf(flags);
            settings.engine = engine;
            simulation::Simulation run(loadValid(files), settings);
            run.runUntil(Time::fromSeconds(seconds));
            return run.measures();
        };
        CHECK(course(rules::Engine::Native) == course(rules::Engine::Interpreter));
    }
}

TEST_CASE("measures read arrays, graphs, integrators and the outputs of top", "[measures]") {
    Scratch scratch;
    const Files graph = onDisk(
        scratch,
        graphModel(
            "cells : cells.csv edges : edges.csv neighborPorts : s[2] initialPortValue : s [1, 2]",
            "rule : { ~s := 2 * ~s; } 1000 { t } [measures] measure : all { sum(sum(n~s) * n~people for n in c) }"),
        {{"cells.csv", "name,people\na,10\nb,100\nd,1000\n"}, {"edges.csv", "from,to\na,b\nb,d\n"}});
    CHECK(measuresAt(graph, 2)["all"] == 3 * 4 * 1110);
    checkEverywhere(graph, 3);

    const Files decaying{
        {"m.ma", cellModel("dim : (6,2) initialValue : 1",
                           "derivative : { -self } { t } [measures] measure : gone { integral(mean(n for n in c)) }")}};
    CHECK(measuresAt(decaying, 2, "-q0.0001")["gone"] == Approx(1 - std::exp(-2)).epsilon(1e-3));

    const Files linked{
        {"m.ma", "[top] out : o link : o@c o\n" +
                     cellModel("out : o link : out@c(0,0) o",
                               "rule : { self + 1 } 1000 { t } [measures] measure : last { portValue(o) }")}};
    CHECK(measuresAt(linked, 3)["last"] == 3);
}

TEST_CASE("mistakes in measures are named", "[measures]") {
    const auto problems = [](const std::string& measures) { return problemsOf(spreadingOnes(measures)); };
    CHECK_THAT(problems("measure : a { sum(n for n in nowhere) }"), has("m.ma:10:") && has("error") && has("nowhere"));
    CHECK_THAT(problems("measure : a { b } measure : b { a }"), has("error") && has("itself"));
    CHECK_THAT(problems("measure : a { 1 } measure : a { 2 }"), has("is a measure already"));
    CHECK_THAT(problems("measure : a { (0,1) }"), has("error"));
    CHECK_THAT(problems("measure : a { random }"), has("error"));
    CHECK_THAT(problems("measure : a { [1, 2] }"), has("error"));
    CHECK_THAT(problemsOf({{"m.ma", cellModel("", "rule : { peak(self) } 1 { t }")}}), has("error") && has("measure"));
}

}  // namespace tessera::test
