#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

TEST_CASE("cells that rest are left alone, and the run stays the same") {
    const std::string rules =
        GENERATE("rule : 1 10 { (0,0) = 0 and (0,-1) = 1 and w.open = 1 }",
                 "rule : 1 10 { (0,0) = 0 and (cellPos(1) = 7 and w.open = 0 or (0,-1) = 1 and time > 30) }",
                 // The rule that does nothing cancels the pending output at the next row.
                 "rule : { ~out := 5; } { $done := 1; } 100 { (0,0) = 1 and $done = 0 and w.open = 1 }",
                 "rule : 2 10 { (0,1) = ? and (0,0) = 0 and not (w.open = 1) }");
    const auto outcomeWith = [&](const std::string& last) {
        return run({{"m.ma", cellModel("dim : (1,40) neighbors : (0,-1) (0,0) (0,1) delay : inertial series : w w.csv "
                                       "stateVariables : done stateValues : 0 initialRange : (0,0) 1",
                                       rules + last)},
                    {"w.csv", "time (ms),open\n0,1\n25,0\n45,1\n70,0\n"}},
                   500);
    };
    const Outcome resting = outcomeWith(" rule : { } 0 { t }");
    const Outcome awake = outcomeWith(" rule : { } 0 { time >= 0 }");
    REQUIRE(resting.problems.empty());
    CHECK(resting.outputs == awake.outputs);
    CHECK(resting.statistics.evaluations + 100 < awake.statistics.evaluations);
}

}  // namespace tessera::test
