#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

TEST_CASE("an intervention takes the place of what a cell had pending, and wakes its neighbours") {
    const std::string delay = GENERATE("transport", "inertial");
    const std::string keys = "dim : (1,3) neighbors : (0,-1) (0,0) initialRange : (0,0) 1 dialect : 4 delay : " + delay;
    const std::string rules = "rule : 1 100 { (0,0) = 0 and (0,-1) = 1 } rule : { } 0 { t }";
    CHECK(run(keys, rules).outputs == "100 (0,1) 1; 200 (0,2) 1");
    CHECK(run(keys, rules, 1000, settingsOf("--intervene 50ms@c(0,1)=-2")).outputs == "50 (0,1) -2");
    CHECK(run(keys, rules, 1000, settingsOf("--intervene 50ms@c(0,1)=-2 --intervene 300ms@c(0,0)..(0,1)=1")).outputs ==
          "50 (0,1) -2; 300 (0,0) 1; 300 (0,1) 1; 400 (0,2) 1");
}

TEST_CASE("an intervention restarts an integrator from its value") {
    const std::string method = GENERATE("qss1 -q0.001", "qss2 -q0.001", "qss3 -q0.001", "liqss1 -q0.001",
                                        "liqss2 -q0.001", "euler --step 1ms", "implicit-euler --step 1ms");
    // The second intervention only makes the run last until 1 s, since a straight line needs no events.
    const Outcome outcome =
        run("dim : (1,2) arithmetic : standard", "derivative : 1 { t }", 1000,
            settingsOf("--intervene 500ms@c(0,0)=10 --intervene 1s@c(0,1)=0 --integrator " + method));
    CHECK(std::stod(outcome.finalValues) == Approx(10.5).margin(0.003));
}

TEST_CASE("a saved run repeats its interventions, and one that fits no cell is refused") {
    Scratch scratch;
    scratch.write("a.ma", cellModel("", "rule : { (0,0) + 1 } 100 { t }"));
    scratch.output(
        "tessera run a.ma -t300ms --intervene '250ms@c(0,0)=50' --intervene '550ms@c(0,0)=90' --record a.tsr && "
        "tessera resume a.tsr -t700ms");
    CHECK_THAT(scratch.output("tessera extract a.tsr --at 500ms"), has(",52"));
    CHECK_THAT(scratch.output("tessera extract a.tsr --at 700ms"), has(",91"));
    const ProgramResult refused = scratch.shell("tessera run a.ma -t1s --intervene '1s@c(4,0)=1'");
    CHECK(refused.status == 2);
    CHECK_THAT(refused.err, has("(4,0) is not within [c]"));
}

}  // namespace tessera::test
