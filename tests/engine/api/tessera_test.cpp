#include <tessera/tessera.h>

#include <fmt/format.h>

#include "tests/support/catch.h"
#include "tests/support/scratch.h"
#include "tests/support/tampering.h"

namespace tessera::test {

namespace {

using namespace std::chrono_literals;

/// Every 100 ms a cell gains `gain` times its column. An input sets the cell (0,1), which reports its values.
const std::string counting = R"(
[parameters] gain : 1 0 10
[top] components : c in : i out : o link : i i@c o@c o
[c] type : cell dim : (2,3) delay : inertial localTransition : r in : i out : o link : i i@c(0,1) out@c(0,1) o
[r] rule : { (0,0) + gain * cellPos(1) } 100 { (0,0) < 1000 })";

std::string textOf(const std::vector<Sample>& samples) {
    std::string text;
    for (const Sample& sample : samples) {
        text += fmt::format("{}={} ", sample.time.seconds(), sample.value);
    }
    return text;
}

}  // namespace

TEST_CASE("a program loads a model, sets its parameters, runs it both ways and reads it") {
    const Model model = Model::parse(counting);
    CHECK(model.parameters().at("gain").greatest == 10);
    CHECK(model.spaces().at(0).sizes == std::vector{2, 3});
    Run run = model.start({.parameters = {{"Gain", 2}}});
    CHECK(run.plane().at(1, 2) == 0);
    run.runUntil(350ms);
    CHECK(run.now().text() == "00:00:00:350");
    CHECK(run.plane().values == std::vector<double>{0, 6, 12, 0, 6, 12});
    CHECK(run.step());
    CHECK(run.now() == Moment("0.4s"));
    CHECK(textOf(run.series({1, 2})) == "0=0 0.1=4 0.2=8 0.3=12 0.4=16 ");
    run.runUntil("00:00:00:100");
    CHECK(run.plane({.space = "c", .port = "out"}).at(0, 1) == 2);
    CHECK(textOf(run.outputs("o")) == "0.1=2 ");
}

TEST_CASE("a program's run has the results of the command line, with its seed, quantum and flags") {
    Scratch scratch;
    scratch.write("m.ma",
                  "[top] components : c [c] type : cell dim : (1,1,2) localTransition : r "
                  "[r] rule : { (0,0,0) + random * cellPos(2) } 10 { t }");
    scratch.output("tessera run m.ma -t1s --seed 5 -q2 -c10ms --record r.tsr -lr.log -w0-20");
    Run run = Model::load(scratch / "m.ma").start({.seed = 5, .quantum = 2, .flags = "-c10ms", .threads = 2});
    run.runUntil(1s);
    CHECK(run.plane({}, {1}).at(0, 0) > 30);
    CHECK(run.plane({}, {1}).values == Run::open(scratch / "r.tsr").plane({}, {1}).values);
    CHECK(textOf(run.series({0, 0, 1})) == textOf(Run::open(scratch / "r.log").series({0, 0, 1})));
    CHECK_THROWS_WITH(run.runUntil("inf"), has("never ends"));
}

TEST_CASE("a program's events and interventions are in the run that it saves") {
    Scratch scratch;
    Run run = Model::parse(counting, "m.ma", {.events = scratch.write("m.ev", "50ms i 20")}).start();
    run.runUntil(200ms);
    CHECK_THROWS_WITH(run.send(150ms, "i", 1), has("has reached 00:00:00:200"));
    run.set(210ms, {1, 0}, {1, 1}, 70);
    run.send(220ms, "i", 500);
    run.runUntil(400ms);
    run.runUntil(GENERATE(330ms, 395ms));
    const std::vector<double> expected{0, 501, 6, 70, 71, 6};
    CHECK(run.plane().values == expected);
    run.save(scratch / "r.tsr");

    Run saved = Run::open(scratch / "r.tsr");
    CHECK(saved.now() == run.now());
    CHECK(saved.plane().values == expected);
    saved.runUntil(150ms);
    CHECK(saved.plane().at(0, 1) == 21);
    CHECK(saved.warnings().empty());
    CHECK_THROWS_WITH(saved.runUntil(1s), has("the recording ends at"));
    CHECK_THROWS_WITH(saved.send(1s, "i", 1), has("cannot be changed"));
    CHECK_THROWS_WITH(saved.save(scratch / "r.tsr"), has("choose another name"));

    changeSavedText(scratch / "r.tsr", "gain : 1", "gain : 2");
    saved = Run::open(scratch / "r.tsr");
    saved.runUntil(150ms);
    CHECK_THAT(saved.warnings().at(0).cause, has("strays"));
}

TEST_CASE("a program gets every mistake as an Error, with its place") {
    try {
        Model::parse("[top]\ncomponents : c@Nothing", "bad.ma");
        FAIL("the model has loaded");
    } catch (const Error& error) {
        CHECK((error.problem().file == "bad.ma" && error.problem().line == 2));
        CHECK_THAT(error.problem().cause, has("unknown atomic class"));
    }
    const Model model = Model::parse(counting);
    CHECK_THROWS_AS(Model::load("no such.ma"), Error);
    CHECK_THROWS_AS(Run::open("no such.tsr"), Error);
    CHECK_THROWS_AS(Moment("soon"), Error);
    CHECK_THROWS_AS(Moment(-1s), Error);
    CHECK_THROWS_AS(model.start({.parameters = {{"gain", 11}}}), Error);
    CHECK_THROWS_AS(model.start({.flags = "--nothing"}), Error);
    CHECK_THROWS_AS(model.start({.flags = "-t1s"}), Error);

    Run run = model.start({.parameters = {{"gain", 10}}});
    CHECK_THROWS_AS(run.plane({.port = "heat"}), Error);
    CHECK_THROWS_AS(run.plane({}, {1}), Error);
    CHECK_THROWS_AS(run.series({2, 0}), Error);
    CHECK_THROWS_AS(run.series({}), Error);
    CHECK_THROWS_AS(run.outputs("i"), Error);
    CHECK_THROWS_AS(run.set(1s, {0, 0}, {5, 5}, 1), Error);
    CHECK_THROWS_AS(run.set(1s, {0}, {0, 0}, 1), Error);
    CHECK_THROWS_WITH(run.runUntil("inf"), has("at 00:00:05:000") && has("no rule"));
    CHECK(run.plane().at(0, 2) == 980);
}

TEST_CASE("a saved run with a graph and arrays shows the values that it had", "[api]") {
    const Run saved = Run::open(projectFile("tests/fixtures/graph-1-arrays-1.tsr"));
    CHECK(saved.spaces()[0].cells == std::vector<std::string>{"a", "b", "c"});
    CHECK(saved.values() == std::vector<double>{1, 12, 134});
    CHECK(saved.geometry().columns.at("toll") == std::vector<double>{5, 7, 6});
    CHECK(saved.values({.space = "field", .port = "size"}) == std::vector<double>{30, 60});
    CHECK(saved.geometry("field").x == std::vector<double>{15, 45});
    CHECK(saved.warnings().empty());
}

}  // namespace tessera::test
