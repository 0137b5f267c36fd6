#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

std::string stateGraphModel(const std::string& graph) {
    return "[top] components : g in : i out : o link : i job@g link : done@g o\n[g] type : graph in : job out : done "
           "stateVariables : n stateValues : 0\n" +
           graph;
}

}  // namespace

TEST_CASE("a state graph follows its lifetimes, inputs and conditions") {
    const Outcome outcome = run({{"m.ma", stateGraphModel(R"(state : idle inf
state : busy { 10 * $n }
external : idle busy job { portValue(job) > 0 } { $n := portValue(job); }
internal : busy busy { $n > 2 } { $n := $n - 1; ~done := 0; }
internal : busy idle { ~done := $n; })")},
                                 {"m.ev", "00:00:00:005 i -1\n00:00:00:100 i 3\n00:00:00:110 i 9\n00:00:00:200 i 1"}},
                                1000);
    CHECK(outcome.problems.empty());
    CHECK(outcome.topOutputs == "130 o 0; 150 o 2; 210 o 1");
}

TEST_CASE("mistakes in a state graph name their line") {
    const auto [graph, problem] = GENERATE(table<std::string, std::string>(
        {{"state : idle inf\ninternal : idle idel", "m.ma:4:17: error: [g] has no state 'idel'"},
         {"state : idle inf\nexternal : idle idle jobs", "m.ma:4:22: error: [g] has no input port 'jobs'"},
         {"state : idle", "m.ma:3:1: error: a state is"}}));
    CHECK_THAT(problemsOf({{"m.ma", stateGraphModel(graph)}}), has(problem));
    CHECK_THAT(run({{"m.ma", stateGraphModel("state : a 5")}}, 10).problems, has("no internal transition"));
}

}  // namespace tessera::test
