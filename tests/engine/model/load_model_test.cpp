#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

TEST_CASE("a mistake in a cell model's keys is located") {
    const auto [keys, problem] = GENERATE(table<std::string, std::string>({
        {"dim : (0,3)", "5:7: error: dim is from 2 to 16 sizes"},
        {"dim : (99999,99999)", "error: this space has 1e+10 cells"},
        {"width : 3", "error: [c] needs 'height'"},
        {"neighbors : (1,1,1)", "5:13: error: expected an offset with 2 coordinates"},
        {"initialValue : many", "5:16: error: expected a number or '?'"},
        {"initialRowValue : 0 11", "5:21: error: expected 1 digits"},
        {"initialRow : 4 1", "5:14: error: expected a row from 0 to 0"},
        {"initialCellsValue : none.val", "5:21: error: cannot read 'none.val'"},
        {"zone : nowhere { (0,0) }", "5:8: error: there is no section '[nowhere]'"},
        {"zone : r { (0,0)", "error: this zone has no closing '}'"},
        {"stateVariables : a stateValues : 1 2", "error: expected 1 values"},
        {"dialect : 5", "5:11: error: dialect is one of classic, 4"},
        {"in : x link : x x@c(3,3)", "error: there is no cell (3,3)"},
        {"link : x x@c(0,0)", "error: [c] has no input port 'x'"},
        {"border : wraped", "5:10: warning: 'wraped' is taken as 'nowrapped', as in CD++; did you mean 'wrapped'?"},
        {"initialValeu : 1",
         "5:1: warning: the key 'initialvaleu' means nothing here and is ignored; did you mean 'initialValue'?"},
        {"portInTransition : x@c(0,0) r", "warning: no link leads to this port"},
    }));
    CHECK_THAT(problemsOf({{"m.ma", cellModel(keys, "rule : 1 1 { t }")}}), has(problem));
}

TEST_CASE("what CD++ finds only while running is a warning at load") {
    const auto [rule, problem] = GENERATE(table<std::string, std::string>({
        {"{ (0,1) } 1 { t }", "7:10: warning: (0,1) is not among the neighbors of [c]"},
        {"{ (0,0,0) } 1 { t }", "warning: (0,0,0) needs 2 coordinates"},
        {"{ (0,0)~hat } 1 { t }", "warning: 'hat' is not among the neighborPorts of [c]; did you mean 'heat'?"},
        {"{ ~cold := 1; } 1 { t }", "warning: 'cold' is not among the neighborPorts"},
        {"{ $x } 1 { t }", "warning: 'x' is not among the stateVariables"},
        {"{ send(o, 1) } 1 { t }", "warning: no cell of [c] has a linked output port 'o'"},
        {"{ cellPos(2) } 1 { t }", "warning: the axes of [c] are 0 to 1"},
        {"1 ? { t }", "warning: a delay must be 0 or more"},
    }));
    const Files files{{"m.ma", cellModel("neighborPorts : heat", "rule : " + rule)}};
    CHECK_THAT(problemsOf(files), has(problem));
    CHECK_THAT(run(files, 10).problems, has("m.ma:7:") && has("error: at 00:00:00:000"));
}

TEST_CASE("a link from a neighbour port's bare name, which carries nothing, gets a warning") {
    const auto problems = [](const std::string& port, const std::string& value) {
        return problemsOf({{"m.ma", cellModel("neighborPorts : heat out : o link : " + port + "@c(0,0) o",
                                              "rule : { ~heat := " + value + "; } 1 { t }")}});
    };
    CHECK_THAT(problems("heat", "1"), has("warning: nothing passes this link") && has("write 'out_heat'"));
    CHECK(problems("out_heat", "1").empty());
    CHECK_THAT(problems("heat", "send(heat, 1)"), !has("nothing passes"));
}

TEST_CASE("CD++'s surprising arithmetic gets a warning") {
    CHECK_THAT(problemsOf({{"m.ma", cellModel("", "rule : 1 0.5 { t }")}}), has("this delay is cut to 0 ms"));
    CHECK_THAT(problemsOf({{"m.ma", cellModel("", "rule : { power(4, 0.5) } 1 { t }")}}), has("power gives ?"));
    CHECK_THAT(run("", "rule : 1 { 1 / 2 } { t }").problems, has("a delay of 0.5 ms is cut to 0"));
    CHECK(problemsOf({{"m.ma", cellModel("arithmetic : standard", "rule : { power(4, 0.5) } 0.5 { t }")}}).empty());
}

TEST_CASE("a mistake in the structure is located") {
    const auto [text, problem] = GENERATE(table<std::string, std::string>({
        {"", "m.ma:1:1: error: the model has no [top] section"},
        {"[top]", "error: [top] needs 'components'"},
        {"[top] components : fier [fire] type : cell",
         "1:20: error: there is no section '[fier]'; did you mean 'fire'?"},
        {"[top] components : a [a] components : top", "'top' is already a component"},
        {"[top] components : a@Oven", "unknown atomic class 'oven'"},
        {"[top] components : a@Queue", "[a] needs 'preparation'"},
        {"[top] components : a@Queue link : in@a out@a [a] preparation : 1s",
         "has no output port 'in'; a link names its source first"},
        {"[top] components : a@Queue link : out@a in@b [a] preparation : 1s", "'b' is not a component of [top]"},
        {"[top] components : a@Queue link : out@a [a] preparation : 1s", "a link is a source and a destination"},
        {"[top] components : c [c] type : cell dim : (1,2) zone : r { (0,0) } [r] rule : 1 1 { t }",
         "cell (0,1) has no rules"},
        {"[top] components : a link : o@a i@a [a] components : q@Queue in : i out : o link : i o [q] preparation : 1s",
         "these links form a loop"},
    }));
    CHECK_THAT(problemsOf({{"m.ma", text}}), has(problem));
    CHECK(load({{"m.ma", text}}).model == nullptr);
}

TEST_CASE("a mistake in the events is located") {
    const auto [events, problem] = GENERATE(table<std::string, std::string>({
        {"0:0:0:1 y 1", "m.ev:1:9: error: [top] has no input port 'y'"},
        {"soon x 1", "m.ev:1:1: error: 'soon' is not a time"},
        {"0:0:0:1 x\n0:0:0:2 x 1", "m.ev:1:1: error: an event is a time, a port and a value"},
        {"0:0:0:1 x 1", "m.ev:1:9: warning: no link leads from 'x'"},
    }));
    CHECK_THAT(problemsOf({{"m.ma", cellModel("", "rule : 1 1 { t }") + "[top] in : x"}, {"m.ev", events}}),
               has(problem));
}

TEST_CASE("no truncation of a model crashes the loader or passes without a word") {
    const std::string whole =
        cellModel("dim : (2,2) neighbors : (0,0) (0,1) zone : r { (0,0)..(1,0) } initialRow : 0 1 2 stateVariables : a",
                  "rule : { ~out := [1, (0,1)!0]; } { $a := max(1, 2); } { 3 } { not $a = ? }");
    for (std::size_t length = 0; length < whole.size() - 1; ++length) {
        const model::LoadResult result = load({{"m.ma", whole.substr(0, length)}});
        INFO(length);
        CHECK(result.model == nullptr);
        CHECK_FALSE(result.diagnostics.empty());
    }
}

}  // namespace tessera::test
