#include <fmt/format.h>

#include "tests/support/catch.h"
#include "tests/support/launcher.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

std::string onRanks(int ranks) {
    return fmt::format("timeout -s KILL 120 {} -n {} tessera ", localLauncher("\"$PWD\""), ranks);
}

const std::string noise = cellModel("dim : (60,50) neighbors : moore border : wrapped",
                                    "rule : { ((0,1) + (-1,0) + (1,-1)) / 3 + random } 10 { t }");

}  // namespace

TEST_CASE("ranks under mpirun write the log, the outputs and the recording of one process", "[mpi]") {
    const auto [name, ranks, until] = GENERATE(table<std::string, int, std::string>({{"traffic", 2, "60s"},
                                                                                     {"fire-hexagonal", 3, "30min"},
                                                                                     {"lagoon", 4, "20min"},
                                                                                     {"districts", 3, "50d"},
                                                                                     {"vaccination", 2, "30d"}}));
    Scratch scratch;
    const std::string run =
        fmt::format("run '{}' -t{} -w0-30 ", projectFile(fmt::format("models/{0}/{0}.ma", name)).string(), until);
    const std::string said = scratch.output("tessera " + run + "-lone.log -oone.out --record one.tsr");
    CHECK(scratch.output(onRanks(ranks) + run + "-lmany.log -omany.out --record many.tsr") == said);
    CHECK(scratch.shell("cmp one.log many.log && cmp one.out many.out").status == 0);
    CHECK(scratch.output("tessera extract many.tsr --at " + until) ==
          scratch.output("tessera extract one.tsr --at " + until));
}

TEST_CASE("ranks draw the initial values of one process, and agree on changes that are lost", "[mpi][initial]") {
    Scratch scratch;
    scratch.write("a.ma", cellModel("dim : (9,8) neighbors : moore border : wrapped neighborPorts : near\n"
                                    "initialValue : { random } initialPortValue : near { sum(n for n) }",
                                    "rule : { mean(n~near for n) + (1,0) } 10 { t }"));
    scratch.output("tessera run a.ma -t20ms --seed 3 -w0-17 -lone.log");
    scratch.output(onRanks(2) + "run a.ma -t20ms --seed 3 -w0-17 -lmany.log");
    CHECK(scratch.shell("cmp one.log many.log").status == 0);
    scratch.write("b.ma", cellModel("dim : (8,2) initialRange : (7,0) 1e-9", "rule : { 2 * self } 10 { t }"));
    CHECK_THAT(scratch.shell(onRanks(2) + "run b.ma").err, has("their changes, of up to 1e-09"));
}

TEST_CASE("a mistake that one rank finds is reported once, and ends all", "[mpi]") {
    Scratch scratch;
    scratch.write("a.ma", cellModel("dim : (8,2)", "rule : 1 10 { cellPos(0) < 7 or time = 0 }"));
    const ProgramResult result = scratch.shell(onRanks(2) + "run a.ma");
    CHECK(result.status == 1);
    CHECK_THAT(result.err,
               has("a.ma:6:1: error: at 00:00:00:010, no rule of [r] holds for 2 cells, such as in c(7,0)"));
    CHECK(result.err.find("no rule") == result.err.rfind("no rule"));
}

TEST_CASE("after a rank is killed, the recording opens and resumes", "[mpi]") {
    Scratch scratch;
    scratch.write("a.ma", noise);
    const ProgramResult killed = scratch.shell(
        onRanks(2) +
        "run a.ma -t10d --record a.tsr & launcher=$!; "
        "until tessera extract a.tsr --at 10ms >/dev/null 2>&1 || ! kill -0 $launcher; do sleep 0.05; done; "
        "kill -9 $(pgrep -x tessera -P $(pgrep -P $launcher) | tail -1); wait $launcher");
    CHECK(killed.status != 0);
    CHECK_THAT(killed.err, has("rank 1") && has("signal 9"));
    const std::string last = scratch.output("tessera extract a.tsr --cells 0,0 | tail -1 | cut -d, -f1");
    const std::string until = formatTime(
        parseTime(last).value_or(Time::fromSeconds(std::strtod(last.c_str(), nullptr))) + Time::fromSeconds(1));
    scratch.output(onRanks(2) + "resume a.tsr -t" + until + " && tessera run a.ma --record b.tsr -t" + until);
    CHECK(scratch.output("tessera extract a.tsr --at " + until) ==
          scratch.output("tessera extract b.tsr --at " + until));
}

TEST_CASE("ranks share the runs of a sweep and of an ensemble, and a sweep goes on where it stopped", "[mpi]") {
    Scratch scratch;
    scratch.write("a.ma", noise);
    const std::string sweep = "sweep a.ma -t300ms -c10ms --quanta 0.5,1,2,4 -o ";
    scratch.output("tessera " + sweep + "one.csv && " + onRanks(3) + sweep + "many.csv");
    CHECK(scratch.output("cut -d, -f1-12 many.csv") == scratch.output("cut -d, -f1-12 one.csv"));

    // A table that cannot be put in place leaves the journal behind.
    scratch.shell("mkdir kept.csv; tessera " + sweep +
                  "kept.csv; rmdir kept.csv; sed -i '$d; 2s/$/marked/' kept.csv.progress");
    CHECK_THAT(scratch.shell(onRanks(2) + sweep + "kept.csv").err, has("picking up after 4 of 5 runs"));
    CHECK_THAT(scratch.read("kept.csv"), has("marked") && has("-q4"));

    const std::string ensemble = "ensemble a.ma -t100ms --seeds 1:5 --mean ";
    scratch.output("tessera " + ensemble + "one.asc && " + onRanks(2) + ensemble + "many.asc");
    CHECK(scratch.read("many.asc") == scratch.read("one.asc"));
}

TEST_CASE("a run on its own does not load MPI") {
    Scratch scratch;
    scratch.write("a.ma", noise);
    CHECK_THAT(scratch.shell("LD_DEBUG=libs tessera run a.ma -t10ms").err, has("libstdc++") && !has("libmpi"));
}

}  // namespace tessera::test
