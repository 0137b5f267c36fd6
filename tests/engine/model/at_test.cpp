#include <fmt/ranges.h>

#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

TEST_CASE("at gives what a neighbour has worked out, on every lattice") {
    const std::string keys = fmt::format(
        "lattice : {} dim : (6,8) neighbors : vonNeumann(1) arithmetic : standard attribute : z {{ sin(3 * cellPos(0) "
        "+ cellPos(1) ^ 2) }} "
        "let : slope {{ sum((n~z - ~z) * offset(n) for n) + mapX }} attribute : kept[2] {{ slope }} ",
        GENERATE("square", "hexagonal", "triangular"));
    const Outcome outcome = run(keys + "attribute : a { sum(dot(at(n, slope) - n~kept, [1, 2]) ^ 2 for n) + 1 }",
                                "rule : { ~a } 1 { t }", 1);
    CHECK(outcome.problems.empty());
    CHECK(outcome.finalValues == fmt::format("{}", fmt::join(std::vector(48, 1), " ")));
}

TEST_CASE("on triangles, at leaves a measure reading the cell itself") {
    simulation::Simulation run(
        loadValid({{"m.ma",
                    "[top] components : c [c] type : cell lattice : triangular dim : (4,6) neighbors : vonNeumann(1) "
                    "initialValue : 1 every : 1s localTransition : r measure : total { sum(c for c in cells) } "
                    "[r] next : { sum(at(n, sum(m for m)) for n) }"}}),
        {});
    run.runUntil(Time::fromSeconds(0.5));
    CHECK(run.measures().at(0) == 24);
}

TEST_CASE("at cannot read a neighbour's variable") {
    CHECK_THAT(problemsOf({{"m.ma", cellModel("dim : (2,2) neighbors : moore(1) stateVariables : v",
                                              "rule : { sum(at(n, $v) for n) } 1 { t }")}}),
               Catch::Contains("cannot know this of its neighbour"));
}

TEST_CASE("a sum with outside goes beyond the border") {
    CHECK(run("dim : (1,3) neighbors : vonNeumann(1)", "rule : { count(n = ? for n with outside) } 1 { t }", 1)
              .finalValues == "3 2 3");
}

TEST_CASE("an output of the model can carry a measure") {
    const std::string text =
        "[top] components : c out : o [measures] measure : all { sum(c for c in c) } output : o all "
        "[c] dim : (1,3) initialValue : 0 localTransition : r [r] rule : { min(2, (0,0) + 1) } 10 { t }";
    CHECK_THAT(run({{"m.ma", text}}, 100).topOutputs, Catch::EndsWith("10 o 3; 20 o 6"));
}

}  // namespace tessera::test
