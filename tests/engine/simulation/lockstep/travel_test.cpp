#include <fmt/format.h>

#include "tests/support/catch.h"
#include "tests/support/graphs.h"
#include "tests/support/measures.h"
#include "tests/support/scratch.h"

namespace tessera::test {

TEST_CASE("walkers keep their numbers and their variables, on every lattice", "[travel]") {
    const std::string space =
        GENERATE(as<std::string>(), "dim : (18,18) neighbors : moore(1)",
                 "dim : (18,18) neighbors : vonNeumann(1) border : wrapped", "dim : (18,18) lattice : hexagonal",
                 "dim : (18,18) lattice : triangular",
                 "lattice : graph cells : " + projectFile("models/districts/districts.geojson").string());
    INFO(space);
    const Files files{
        {"m.ma",
         "[top] components : c [c] type : cell localTransition : r every : 1s " + space +
             "\ninitialValue : { if(random < 0.5, 1 + cellNumber, 0) } stateVariables : twice "
             "stateValues : 0\n"
             "[r] move : pick(1 for n where n = 0) { self > 0 } next : { } { $twice := 2 * self; } { time = 0 }\n"
             "[measures] measure : squares { sum(x ^ 2 for x in c) } measure : walkers { sum(1 "
             "for x in c where x > 0) }\n"
             "measure : parted { sum(abs($twice - 2 * x) for x in c) } measure : home { sum(1 "
             "for x in c where x = 1 + cellNumber) }"}};
    auto start = measuresAt(files, 0);
    auto end = measuresAt(files, 100);
    CHECK(end["squares"] == start["squares"]);
    CHECK(end["walkers"] == start["walkers"]);
    CHECK(end["parted"] == 0);
    CHECK(end["home"] < start["home"] / 3);
    checkEverywhere(files, 15);
}

TEST_CASE("of several that want one cell, each wins as often", "[travel]") {
    // In each block of 3 by 3, the four cells at the edges want the middle.
    const Files files{{"m.ma", cellModel("dim : (300,300) neighbors : vonNeumann(1) every : 1s attribute : place { 3 * "
                                         "remainder(cellPos(0), 3) + remainder(cellPos(1), 3) }\n"
                                         "initialValue : { if(odd(~place), ~place, 0) }",
                                         "move : argmax(if(n~place = 4, 1, 0) for n) { odd(~place) and time = 0 "
                                         "}\n[measures] let : inMiddle { 4 }\n"
                                         "measure : a { sum(1 for x in c where x~place = 4 and x = 1) } measure : b { "
                                         "sum(1 for x in c where x~place = 4 and x = 3) }\n"
                                         "measure : d { sum(1 for x in c where x~place = 4 and x = 5) } measure : g { "
                                         "sum(1 for x in c where x~place = 4 and x = 7) }")}};
    double all = 0;
    for (const auto& [name, wins] : measuresAt(files, 1)) {
        CHECK(wins == Approx(2500).margin(4 * std::sqrt(10'000 * 0.25 * 0.75)));
        all += wins;
    }
    CHECK(all == 10'000);
}

TEST_CASE("a post reaches a far cell after its delay, and those that arrive together are combined", "[travel]") {
    const auto [combination, value] = GENERATE(table<std::string, int>({{"sum", 6}, {"min", 1}, {"max", 3}}));
    const Files files{
        {"m.ma",
         cellModel(
             "dim : (9,9) arithmetic : standard initialRange : (0,0) 1 (0,1) 2 (0,2) 3 inbox : $ember " + combination,
             "rule : { 0 + post($ember, cellOffset(8, 5 - self), self, 250) } 10 { self > 0 and cellPos(0) = 0 }\n"
             "rule : { $ember } 1 { $ember > 0 }\nrule : { } 0 { t }")}};
    CHECK_THAT(run(files, 1000).outputs, has(fmt::format("251 (8,4) {}", value)));
    checkEverywhere(files, 1);
}

TEST_CASE("what a step posts arrives once, however many ranks there are", "[travel]") {
    const Files files{{"m.ma", cellModel("dim : (6,6) every : { 100ms } inbox : $got sum",
                                         "next : { self + $got + post($got, 35 - cellNumber, dt, 0) }\n"
                                         "[measures] measure : corner { max(x for x in c) }")}};
    CHECK(measuresAt(files, 1)["corner"] == Approx(0.9));
    checkEverywhere(files, 1);
}

TEST_CASE("posts find cells by their place and by their name, also among cells that step together", "[travel]") {
    CHECK(run("dim : (4,4) every : 100ms initialRange : (0,0) 5 inbox : $got sum",
              "next : { post($got, cellAt(2.5, -3.5), self, 120) + post($got, cellAway(1, -1), 1, 0) } { self = 5 and "
              "time = 0 }\nnext : { $got } { $got > 0 }")
              .finalValues == "0 0 0 0 0 1 0 0 0 0 0 0 0 0 5 0");
    Scratch scratch;
    const Files graph = onDisk(scratch,
                               graphModel("cells : cells.csv edges : edges.csv initialRange : a 1 inbox : $got sum",
                                          "rule : { post($got, cellNamed(d), 9, 40) } 1 { self = 1 } rule : { $got } 1 "
                                          "{ $got > 0 } rule : { } 0 { t }"),
                               {{"cells.csv", "name,people\na,10\nb,100\nd,1000\n"}, {"edges.csv", "from,to\na,b\n"}});
    CHECK(run(graph, 100).finalValues == "1 0 9");
    checkEverywhere(graph, 1);
}

TEST_CASE("a walking distance goes round walls, and is ? where there is no way", "[travel]") {
    const std::string rules = "rule : { ~way } 1 { t }";
    const std::string way =
        " arithmetic : standard attribute : way { walkingDistance(cellNumber = 0, not (cellPos(1) = 1 and cellPos(0) < "
        "2) and cellPos(1) != 3) }";
    CHECK(run("dim : (3,5) neighbors : vonNeumann(1)" + way, rules).finalValues == "0 ? 6 ? ? 1 ? 5 ? ? 2 3 4 ? ?");
    const Files open{
        {"m.ma", cellModel("dim : (9,9) neighbors : moore(1) attribute : way { walkingDistance(cellNumber = 0, t) }",
                           rules + " [measures] measure : far { max(x~way for x in c) }")}};
    CHECK(measuresAt(open, 0)["far"] == Approx(8 * std::sqrt(2)));
}

}  // namespace tessera::test
