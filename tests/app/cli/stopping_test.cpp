// Each command here would take a minute or more if it waited for the compiler or for the end of its round. `timeout`
// only ends a command that does wait.
#include "tests/support/catch.h"
#include "tests/support/graphs.h"
#include "tests/support/slow_models.h"

namespace tessera::test {

namespace {

/// Sends the command a request to terminate once it has used a second of processor time, and gives its status.
int statusAfterTerminating(Scratch& scratch, const std::string& command) {
    return scratch
        .shell("timeout -s KILL 30 tessera " + command +
               " & until [ \"$(ps -o times= --ppid $!)\" -ge 1 ] || ! kill -0 $!; do sleep 0.05; done 2>/dev/null; "
               "pkill -TERM -P $!; wait $!")
        .status;
}

}  // namespace

TEST_CASE("a run that is shorter than its compilation ends without it") {
    Scratch scratch;
    scratch.write("m.ma", slowToCompile("(700,700)", "rule : 0 100 { self = 0 }"));
    const std::string statistics = scratch.output("timeout 30 tessera run m.ma -t200ms --stats -");
    CHECK_THAT(statistics, has(R"("engine": "interpreter")") && has(R"("evaluations": 490000)"));
}

TEST_CASE("a request to terminate ends a command within a long round, or while it waits for the compiler") {
    Scratch scratch;
    scratch.write("large.ma", slowToCompile("(2000,2000)"));
    scratch.write("small.ma", slowToCompile("(60,60)"));
    const std::string command =
        GENERATE("run large.ma", "run large.ma --engine interpreter", "run small.ma -t1000s --engine native",
                 "sweep large.ma -t1s --seeds 1:2", "ensemble large.ma -t1s --seeds 1:2 --mean mean.csv",
                 "sweep large.ma --quanta auto", "tune large.ma -t1s --error 1");
    INFO(command);
    CHECK(statusAfterTerminating(scratch, command) == 130);
}

TEST_CASE("a run that is stopped within its first round keeps the earlier saved run") {
    Scratch scratch;
    scratch.write("m.ma", slowToCompile("(2000,2000)"));
    scratch.write("a.tsr", "earlier");
    CHECK(statusAfterTerminating(scratch, "run m.ma --record a.tsr") == 130);
    CHECK(scratch.read("a.tsr") == "earlier");
    CHECK(scratch.output("ls") == "a.tsr\nm.ma\n");
}

TEST_CASE("nested sums in a graph are refused beyond a billion terms in a cell, and can be stopped below that") {
    Scratch scratch;
    std::string edges = "from,to\n";
    for (int pair = 0; pair < 100 * 100; ++pair) {
        edges += pair / 100 != pair % 100 ? fmt::format("c{},c{}\n", pair / 100, pair % 100) : "";
    }
    scratch.write("edges.csv", edges);
    const auto writeNested = [&](int depth) {
        // The innermost term reads every neighbour, so that no sum can be taken out of the loop around it.
        std::string sum = "self + 1";
        for (int level = 0; level < depth; ++level) {
            sum += fmt::format(" + n{}", level);
        }
        for (int level = 0; level < depth; ++level) {
            sum = fmt::format("sum({} for n{})", sum, level);
        }
        scratch.write("m.ma", graphModel("edges : edges.csv", "rule : { " + sum + " } 1 { t }"));
    };
    writeNested(6);
    CHECK_THAT(scratch.shell("tessera check m.ma").err,
               has("m.ma:7:") && has("5 are nested, which gives the cell with the most edges 9.5e+09 terms"));
    writeNested(4);
    CHECK(statusAfterTerminating(scratch, "run m.ma --engine native") == 130);
    writeNested(3);
    CHECK_THAT(scratch.output("tessera run m.ma -t1ms --record a.tsr && tessera extract a.tsr c7 --at 1ms"),
               has("970299"));
}

}  // namespace tessera::test
