#include <fmt/format.h>

#include "tests/support/catch.h"
#include "tests/support/examples.h"
#include "tests/support/graphs.h"
#include "tests/support/measures.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

Files stepping(const std::string& keys, const std::string& rules, const std::string& measures = "") {
    return {{"m.ma",
             cellModel(keys, rules + "\n[measures] measure : total { sum(x for x in c where x != ?) }\n" + measures)}};
}

}  // namespace

TEST_CASE("cells with every step together, from the values before the step, and sleep when nothing changes",
          "[steps]") {
    CHECK(run("dim : (1,3) neighbors : (0,-1) (0,0) every : 100ms initialRange : (0,0) 1",
              "next : { (0,-1) } { (0,-1) != ? }")
              .outputs == "100 (0,1) 1; 200 (0,2) 1");
    const Outcome front = run("dim : (100,100) neighbors : (0,-1) (0,0) every : 1ms initialRange : (0,0) 1",
                              "next : 1 { (0,-1) = 1 }", 1e6);
    CHECK(front.statistics.outputs < 10'100);
    CHECK(front.statistics.evaluations < 11'000);
    // A change far below the tolerance is emitted too.
    CHECK(measuresAt(stepping("every : 1s", "next : { self + 1e-12 }"), 4)["total"] == 4e-12);
    // Cells that read the time, or draw, stay awake.
    CHECK(run("every : 100ms", "next : 1 { time >= 300 }").outputs == "400 (0,0) 1");
    CHECK(measuresAt(stepping("dim : (9,9) every : 1s", "next : 1 { self = 0 and random < 0.05 }"), 1000)["total"] ==
          81);
}

TEST_CASE("steps end on the rows of a series and on the stop time", "[steps]") {
    Files files = stepping("every : 10s series : w w.csv", "next : { self + dt * w.rain }");
    files["w.csv"] = "time (s),rain\n0,1\n13,100\n14,0\n27,2\n";
    CHECK(run(files, 30'000).outputs == "10000 (0,0) 10; 13000 (0,0) 13; 14000 (0,0) 113; 30000 (0,0) 119");
    CHECK(measuresAt(files, 31.5)["total"] == 122);
}

TEST_CASE("a step can follow a measure, and one that is not above 0 names the time and the measure", "[steps]") {
    const Files halving = stepping("dim : (6,1) initialValue : 1 every : { 6s / total }", "next : { 2 * self }");
    CHECK(measuresAt(halving, 1.8)["total"] == 6 * 8);
    checkEverywhere(halving, 1.9);
    const std::string length = GENERATE("2 - total", "1.5 - total", "if(total < 2, 1, ?)");
    CHECK_THAT(
        run(stepping("every : { 1s * (" + length + ") }", "next : { self + 1 }"), 9000).problems,
        has("m.ma:5:") && has("error") && has("the step of [c] is") && has("where total is 2") && has("00:00:0"));
}

TEST_CASE("heat as a flux keeps its total on every lattice, and on districts", "[steps]") {
    const std::string space =
        GENERATE(as<std::string>(), "dim : (30,30) neighbors : vonNeumann(1)",
                 "dim : (12,12) neighbors : moore(1) border : wrapped", "dim : (8,8,4) neighbors : vonNeumann(1)",
                 "dim : (30,30) lattice : hexagonal", "dim : (30,30) lattice : triangular",
                 "lattice : graph cells : " + projectFile("models/districts/districts.geojson").string());
    INFO(space);
    const std::string model =
        "[top] components : c [c] type : cell localTransition : r every : 1s " + space +
        "\ninitialValue : { 1000 * random ^ 4 } attribute : mass { 1 + random }\n"
        "[r] flux : out { 0.05 * (self - n) * min(~mass, n~mass) } capacity : out { ~mass }\n"
        "[measures] measure : heat { sum(x * x~mass for x in c) } measure : hottest { max(x for x in c) }";
    auto start = measuresAt({{"m.ma", model}}, 0);
    auto end = measuresAt({{"m.ma", model}}, 2000);
    CHECK(std::abs(end["heat"] / start["heat"] - 1) < 1e-12);
    CHECK(end["hottest"] < start["hottest"] / 2);
    checkEverywhere({{"m.ma", model}}, 20);
}

TEST_CASE("a flux passes nothing to an undefined cell amid defined ones", "[steps]") {
    const Files files{{"m.ma", cellModel("dim : (20,60) neighbors : vonNeumann(1) every : 1s "
                                         "initialValue : { if(random < 0.02, ?, 1 + random) }",
                                         "flux : out { 0.1 * (self - n) }\n"
                                         "[measures] measure : all { sum(x for x in c where x != ?) }")}};
    CHECK(measuresAt(files, 30)["all"] == Approx(measuresAt(files, 0)["all"]).epsilon(1e-14));
    checkEverywhere(files, 30);
}

TEST_CASE("a flux by the edges' lengths diffuses as the exact solution does", "[steps]") {
    // The mean square distance from a point grows as 4 D t.
    const std::string lattice = GENERATE("square neighbors : vonNeumann(1)", "hexagonal", "triangular");
    auto found =
        measuresAt(stepping("dim : (120,120) every : 100ms initialRange : (60,60) 1 lattice : " + lattice,
                            "flux : out { 0.3 * edgeLength(n) * (self - n) / distance(n) } capacity : out { cellArea }",
                            "measure : spread { sum(x * (mapX ^ 2 + mapY ^ 2) for x in c) - sum(x * mapX for x in c) ^ "
                            "2 - sum(x * mapY for x in c) ^ 2 }"),
                   20);
    CHECK(found["spread"] == Approx(4 * 0.3 * 20).epsilon(1e-6));
}

TEST_CASE("a flux can be an array, leave over the border, and be held back at 0", "[steps]") {
    const std::string keys = "dim : (6,8) neighbors : vonNeumann(1) every : 1s ";
    const Files arrays = stepping(keys + "neighborPorts : s[2] initialPortValue : s { [1, 2] * cellPos(1) }",
                                  "flux : s { [0.2, 0] * (~s - n~s) }",
                                  "measure : mixed { max(x~s!0 for x in c) } measure : kept { max(x~s!1 for x in c) }");
    CHECK(measuresAt(arrays, 2000)["mixed"] == Approx(3.5));
    CHECK(measuresAt(arrays, 2000)["kept"] == 14);
    checkEverywhere(arrays, 10);

    const Files leaking =
        stepping(keys + "initialValue : 1", "flux : out { 0 } borderFlux : out { if(edgeNormal(n)!0 > 0, 0.125, 0) }");
    CHECK(measuresAt(leaking, 2)["total"] == 48 - 6 * 0.25);

    // A current of 0.7 a second towards the east would overdraw the cells at the western wall.
    const Files drifting =
        stepping(keys + "initialValue : 1", "flux : out { 0.7 * edgeNormal(n)!0 } nonNegative : out",
                 "measure : least { -peak(-min(x for x in c)) } measure : most { max(x for x in c) }");
    auto found = measuresAt(drifting, 100);
    CHECK(found["least"] == 0);
    CHECK(found["most"] == Approx(8));
    CHECK(found["total"] == Approx(48).epsilon(1e-14));
    checkEverywhere(drifting, 20);
    checkEverywhere(stepping(keys + "initialValue : { random }", "flux : out { 0.1 * (self - n) }"), 20, "-q0.01");
}

TEST_CASE("a parameter may have the name of a key or a function of steps and measures", "[steps]") {
    const std::string name =
        GENERATE("next", "move", "flux", "every", "measure", "stop", "dt", "peak", "post", "cellArea");
    const Files files{
        {"m.ma", fmt::format("[parameters] {} : 7\n{}", name, cellModel("", "rule : { " + name + " } 1 { t }"))}};
    CHECK(problemsOf(files).empty());
    CHECK(run(files, 2).finalValues == "7");
}

TEST_CASE("mistakes in steps and fluxes are named", "[steps]") {
    const auto problems = [](const std::string& keys, const std::string& rules) {
        return problemsOf(stepping("dim : (4,4) " + keys, rules));
    };
    const std::string usual = "neighbors : vonNeumann(1) every : 1s";
    CHECK_THAT(problems("", "next : 1"), has("error") && has("every"));
    CHECK_THAT(problems(usual, "next : 1 rule : 1 1 { t }"), has("error"));
    CHECK_THAT(problems(usual, "flux : water { self - n }"), has("error") && has("water"));
    CHECK_THAT(problems(usual, "flux : out { 0.1 * self }"), has("warning") && has("does not change its sign"));
    CHECK_THAT(problems(usual, "flux : out { random * (self - n) }"),
               has("error") && has("the neighbour cannot know this"));
    CHECK_THAT(problems("neighbors : (0,1) every : 1s", "flux : out { self - n }"), has("error") && has("mutual"));
    CHECK_THAT(problems("", "rule : { dt } 1 { t }"), has("error") && has("every"));
}

}  // namespace tessera::test
