#include "engine/model/expressions/condition.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

const std::string staying = "rule : { } 0 { t }";

std::string problemsOfStates(const std::string& keys) {
    return problemsOf({{"m.ma", cellModel(keys, staying)}});
}

}  // namespace

TEST_CASE("states count from 0 or from a given value, with their labels and colours", "[states]") {
    const auto model = loadValid({{"m.ma", cellModel(R"(states : Well ill "Ill, 50% of them" "red" dead=-2 "#08f"
                                                        states : buried "" "#102030")",
                                                     staying)}});
    std::string listed;
    for (const auto& [name, value, label, colour] : model->spaces[0].roles.statesOf("out")) {
        listed += fmt::format("{}={} '{}' {}; ", name, value, label,
                              colour ? fmt::format("{},{},{}", colour->red, colour->green, colour->blue) : "none");
    }
    CHECK(listed ==
          "well=0 'Well' none; ill=1 'Ill, 50% of them' 255,0,0; dead=-2 'dead' 0,136,255; buried=-1 'buried' "
          "16,32,48; ");
    CHECK(model->warnings.empty());
}

TEST_CASE("rules, functions, attributes, initial values and their files use the names of states", "[states]") {
    const Files files{{"m.ma", cellModel(R"(dim : (1,5) states : s e i=5 r
                                            states : ~soil sand clay
                                            attribute : soil { if(cellPos(1) = 4, clay, sand) }
                                            initialValue : e initialRange : (0,1) i initialCellsValue : m.val)",
                                         "rule : r 10 { time = 0 and sick(self) }\n"
                                         "rule : i 10 { ~soil = clay and self = e }\n" +
                                             staying + "\n[functions]\nfunction : sick(x) { x = i }")},
                      {"m.val", "(0,2) = S\n"}};
    CHECK(problemsOf(files).empty());
    CHECK(run(files, 0).finalValues == "1 5 0 1 1");
    CHECK(run(files, 100).finalValues == "1 6 0 1 5");
    const auto model = loadValid(files);
    CHECK_NOTHROW(model::compileCondition(*model, model->spaces[0], "sick(self) and ~soil = clay"));
}

TEST_CASE("each space has its own states, also in the functions that they share", "[states]") {
    const auto model = loadValid({{"m.ma", R"([top]
components : a b
[a]
type : cell dim : (1,1) localTransition : r states : off on
[b]
type : cell dim : (1,1) localTransition : r states : off on=7
[r]
rule : { lit } 10 { t }
[functions]
function : lit { on })"}});
    simulation::Simulation both(model, {});
    both.runUntil(Time::fromMilliseconds(10));
    CHECK(both.value(0, 0, {}) == 1);
    CHECK(both.value(1, 0, {}) == 7);
}

TEST_CASE("mistakes in states are named", "[states]") {
    CHECK_THAT(problemsOfStates("states : a b=0"), has("5:12: error: the value 0 is the state 'a' already"));
    CHECK_THAT(problemsOfStates("states : a b=0.5"), has("error: expected a state such as"));
    CHECK_THAT(problemsOfStates("states : a t"), has("error: 't' is a word of the language"));
    CHECK_THAT(problemsOfStates("neighborPorts : p states : a b states : ~p b"),
               has("error: 'b' is the state 1 already"));
    CHECK_THAT(problemsOfStates("states : ~p a"), has("warning: 'p' is no port or attribute of [c]"));
    CHECK_THAT(problemsOfStates(R"(states : a "A" "reddish")"), has("warning: 'reddish' is no colour"));
    CHECK_THAT(problemsOfStates("states : well ill initialValue : wel"), has("did you mean 'well'?"));
    CHECK_THAT(problemsOfStates("states : 3"), has("warning: this is ignored") && !has("error"));
}

TEST_CASE("a mistake in a role is a warning", "[roles]") {
    CHECK_THAT(problemsOfStates("neighborPorts : clock inner : clok"),
               has("warning: 'clok' is no port") && has("'clock'?"));
    CHECK_THAT(problemsOfStates("relief : out"), has("warning: 'out' is no attribute of [c]"));
    CHECK_THAT(problemsOfStates("palette : out none.pal"), has("warning: cannot read the palette 'none.pal'"));
    CHECK_THAT(problemsOfStates("palette : old.pal"), has("warning: this is ignored"));
    CHECK(load({{"m.ma", cellModel("palette : out a.pal", staying)}, {"a.pal", "[0;1] 300"}}).model);
}

TEST_CASE("extract counts the cells in each state, and explain names them", "[states]") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (1,4) neighbors : (0,-1) states : dry wet initialRange : (0,0) wet",
                                    "rule : wet 10 { (0,-1) = wet }\n" + staying));
    scratch.output("tessera run m.ma -t20ms --record m.tsr");
    CHECK(scratch.output("tessera extract m.tsr --counts") ==
          "time,ms,dry,wet\n00:00:00:000,0,3,1\n00:00:00:010,10,2,2\n00:00:00:020,20,1,3\n");
    CHECK_THAT(scratch.output("tessera explain m.ma -t20ms --cell 0,2 --at 10ms"), has("wet (1)") && has("dry (0)"));
}

}  // namespace tessera::test
