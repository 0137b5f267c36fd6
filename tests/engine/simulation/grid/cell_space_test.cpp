#include <random>

#include <fmt/ranges.h>

#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

/// Life, written plainly.
std::vector<int> nextGeneration(const std::vector<int>& cells, int rows, int columns, bool wrapped) {
    std::vector<int> next(cells.size());
    for (int cell = 0; cell < rows * columns; ++cell) {
        int alive = 0;
        for (int neighbour = 0; neighbour < 9; ++neighbour) {
            const int row = cell / columns + neighbour / 3 - 1;
            const int column = cell % columns + neighbour % 3 - 1;
            if (wrapped || (row >= 0 && row < rows && column >= 0 && column < columns)) {
                alive += cells[(row + rows) % rows * columns + (column + columns) % columns];
            }
        }
        next[cell] = alive == 3 || (alive == 4 && cells[cell] == 1) ? 1 : 0;
    }
    return next;
}

}  // namespace

TEST_CASE("Life agrees with a plain loop, through dense rounds and sparse ones") {
    const bool wrapped = GENERATE(false, true);
    const std::string delay = GENERATE(as<std::string>(), "transport", "inertial");
    constexpr int rows = 37;
    constexpr int columns = 53;
    std::mt19937 random(5);
    std::vector<int> cells(std::size_t{rows} * columns);
    std::ranges::generate(cells, [&] { return random() % 3 == 0 ? 1 : 0; });
    const Files files{
        {"m.ma",
         cellModel(fmt::format("dim : ({},{}) border : {} delay : {} initialMapValue : soup neighbors : (-1,-1) (-1,0) "
                               "(-1,1) (0,-1) (0,0) (0,1) (1,-1) (1,0) (1,1)",
                               rows, columns, wrapped ? "wrapped" : "nowrapped", delay),
                   "rule : 1 1 { trueCount = 3 or (trueCount = 4 and (0,0) = 1) }\nrule : 0 1 { t }")},
        {"soup", fmt::format("{}", fmt::join(cells, "\n"))}};
    for (int generation = 0; generation < 300; ++generation) {
        cells = nextGeneration(cells, rows, columns, wrapped);
    }
    CHECK(run(files, 300).finalValues == fmt::format("{}", fmt::join(cells, " ")));
}

TEST_CASE("offsets wrap on every axis, at any distance") {
    const std::string position = "rule : { cellPos(0) * 4 + cellPos(2) * 2 + cellPos(3) } 1 { time = 0 }\n";
    CHECK(run("dim : (2,1,2,2) border : wrapped neighbors : (0,0,0,0) (-3,7,2,1)",
              position + "rule : { (-3,7,2,1) } 1 { t }", 2)
              .finalValues == "5 4 7 6 1 0 3 2");
}

TEST_CASE("the last zone listed wins, on the border too") {
    CHECK(run("dim : (2,3) zone : a { (0,0)..(1,1) } zone : b{(1, 1) .. (9,9) (0,0)}",
              "rule : 1 1 { t }\n[a] rule : 2 1 { t }\n[b] rule : 3 1 { t }")
              .finalValues == "3 2 1 2 3 3");
}

TEST_CASE("idle cells are not evaluated") {
    const Outcome outcome =
        run("dim : (1,10000) neighbors : (0,0) (0,-1)", "rule : 1 1 { (0,-1) != 0 }\nrule : 0 1 { t }", 100);
    CHECK(outcome.statistics.outputs == 100);
    CHECK(outcome.statistics.evaluations == 10'000 + 2 * 100);
}

TEST_CASE("cells for which no rule holds are reported together, with the time and a neighbourhood") {
    CHECK(run("dim : (2,2) neighbors : (0,0) (0,1)", "rule : 5 30 { (0,0) = 0 }").problems ==
          "m.ma:6:1: error: at 00:00:00:030, no rule of [r] holds for 4 cells, such as in c(0,0), where (0,0) = 5, "
          "(0,1) = 5\n");
}

TEST_CASE("an undefined condition leaves the cell as it is, with one warning") {
    const Outcome outcome = run("dim : (1,2) neighbors : (0,0) (0,1)", "rule : { (0,0) + 1 } 1 { (0,1) >= 0 }", 5);
    CHECK(outcome.finalValues == "5 0");
    CHECK(std::ranges::count(outcome.problems, '\n') == 1);
    CHECK_THAT(outcome.problems, has("warning: at 00:00:00:000, no rule of [r] holds in c(0,1)"));
}

TEST_CASE("rules that hold together get a warning if they agree and an error if not") {
    simulation::RunSettings settings;
    settings.checkRules = true;
    const Outcome agreeing =
        run("stateVariables : n stateValues : 0",
            "rule : { $n } { $n := $n + 1; } 1 { t }\nrule : { $n } { $n := 1 + $n; } 1 { t }", 3, settings);
    CHECK(agreeing.finalValues == "3");
    CHECK(agreeing.problems ==
          "m.ma:8:8: warning: at 00:00:00:000, this rule and the one on line 7 both hold, and they agree, in c(0,0), "
          "where (0,0) = 0, $n = 0\n");
    CHECK_THAT(run("", "rule : 1 1 { t }\nrule : 2 1 { time = 1 }", 3, settings).problems,
               has("8:8: error: at 00:00:00:001") && has("disagree"));
    CHECK(run("", "rule : 1 1 { random < 2 }\nrule : 2 1 { t }", 3, settings).problems.empty());
}

TEST_CASE("an endless zero-delay loop is reported at its rule, and a long finite one is not") {
    CHECK_THAT(run("", "rule : 1 50 { time = 0 }\nrule : { 1 - (0,0) } 0 { t }").problems,
               has("8:8: error: at 00:00:00:050, time is not advancing") && has("in c(0,0), where (0,0) = "));
    CHECK(run("", "rule : { min((0,0) + 1, 200000) } 0 { t }").finalValues == "200000");
    simulation::RunSettings settings;
    settings.mostRounds = 10;
    CHECK_THAT(run("", "rule : { min((0,0) + 1, 20) } 0 { t }", 1, settings).problems, has("10 rounds have passed"));
}

TEST_CASE("a space that cannot fit in memory is refused before it is allocated") {
    std::string ports;
    for (int port = 0; port < 1000; ++port) {
        ports += fmt::format(" p{}", port);
    }
    CHECK_THAT(run("dim : (40000,40000) neighborPorts :" + ports, "rule : 1 1 { t }").problems,
               has("3:1: error: [c] needs about"));
}

TEST_CASE("inf is one value, wherever it comes from") {
    const std::string rule =
        "rule : { if(self = inf and $v = inf and not(self < inf), 1, 2) } 1 { self > 2 } rule : { self } 1 { t }";
    for (const std::string arithmetic : {"standard", "cdpp"}) {
        const std::string keys = "arithmetic : " + arithmetic + " stateVariables : v stateValues : inf ";
        CHECK(run(keys + "initialValue : inf", rule).finalValues == "1");
        CHECK(run(keys + "initialRange : (0,0) inf", rule).finalValues == "1");
        CHECK(run(keys, rule, 1000, settingsOf("--intervene 5ms@c(0,0)=inf")).finalValues == "1");
    }
}

}  // namespace tessera::test
