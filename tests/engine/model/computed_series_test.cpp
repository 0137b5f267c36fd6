#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

TEST_CASE("a series with an expression carries a value from row to row") {
    const auto outcomeOf = [](const std::string& series) {
        return run(
            {{"m.ma", cellModel("arithmetic : standard series : w w.csv " + series, "rule : { total.value } 0 { t }")},
             {"w.csv", "time (s),rate\n0,2\n1,3\n4,3\n5,0\n"}},
            9000);
    };
    // A series that is declared later is read at the row before, and one that is declared earlier at this row.
    CHECK(outcomeOf("series : total { if(time = 0, 0, total.value + last.value * dt) } series : last { w.rate }")
              .outputs == "1000 (0,0) 2; 4000 (0,0) 11; 5000 (0,0) 14");
    CHECK(outcomeOf("series : last { w.rate } series : total { 10 * last.value }").outputs ==
          "0 (0,0) 20; 1000 (0,0) 30; 5000 (0,0) 0");
}

TEST_CASE("a series is the same in all cells") {
    CHECK_THAT(problemsOf({{"m.ma", cellModel("series : s { cellPos(0) }", "rule : { s.value } 0 { t }")}}),
               Catch::Contains("a series is one number for the whole space"));
}

TEST_CASE("startDay counts from the first of January") {
    CHECK(valueOf("startDay", "start : 2024-03-01 06:00") == "61.25");
    CHECK(valueOf("startDay") == "?");
}

}  // namespace tessera::test
