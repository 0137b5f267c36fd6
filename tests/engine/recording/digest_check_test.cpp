#include "engine/recording/saved/digest_check.h"

#include "engine/recording/saved/replay.h"
#include "tests/support/catch.h"
#include "tests/support/examples.h"
#include "tests/support/launcher.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"
#include "tests/support/tampering.h"

namespace tessera::test {

namespace {

const std::string drifting =
    cellModel("dim : (4,4) arithmetic : standard initialValue : 1", "rule : { (0,0) * 1.25 + cellPos(0) } 10 { t }");

}  // namespace

TEST_CASE("every tool notices a result that has changed in its last bits, and is silent otherwise") {
    const std::string command =
        GENERATE("extract r.tsr --at 150ms", "extract r.tsr", "draw r.tsr -i160ms", "count r.tsr 150ms",
                 "activity r.tsr", "error r.tsr r.tsr", "fit r.tsr 0,0 --tolerance 1",
                 "export r.tsr --at 150ms -o r.csv", "explain r.tsr --cell 1,1 --at 150ms");
    INFO(command);
    Scratch scratch;
    scratch.write("m.ma", drifting);
    scratch.output("tessera run m.ma -t100ms --record r.tsr && tessera resume r.tsr -t200ms");
    CHECK_THAT(scratch.shell("tessera " + command).err, !has("warning"));
    changeSavedText(scratch / "r.tsr", "1.25", "1.2500000000000003");
    const ProgramResult result = scratch.shell("tessera " + command);
    CHECK(result.status == 0);
    CHECK_THAT(result.err, has("warning: r.tsr: the replay strays from the saved run between 00:00:00:"));
}

TEST_CASE("a stretch that a seek leaves behind is checked too") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("", "rule : { (0,0) + 7 } 10 { time = 50 } rule : { (0,0) + 1 } 10 { t }"));
    scratch.output("tessera run m.ma -t100ms --record r.tsr && tessera resume r.tsr -t200ms");
    changeSavedText(scratch / "r.tsr", "+ 7", "+ 8");
    CHECK(scratch.shell("tessera extract r.tsr --at 150ms").err.empty());
    CHECK_THAT(scratch.shell("tessera extract r.tsr -t70ms --every 80ms").err, has("strays"));
}

TEST_CASE("a change is noticed in a variable, and in what a model without cells sends") {
    const auto [model, from, to] = GENERATE(table<std::string, std::string, std::string>(
        {{cellModel("stateVariables : v stateValues : 0", "rule : { time } { $v := 11; } 10 { t }"), "11", "12"},
         {"[top] components : g@Generator [g] distribution : constant value : 0.01 increment : 11", "11", "12"}}));
    Scratch scratch;
    scratch.write("m.ma", model);
    scratch.output("tessera run m.ma -t100ms --record r.tsr");
    changeSavedText(scratch / "r.tsr", from, to);
    CHECK_THAT(scratch.shell("tessera count r.tsr 50ms").err, has("strays"));
}

TEST_CASE("a run that strays from its recording is not resumed") {
    Scratch scratch;
    scratch.write("m.ma", drifting);
    scratch.output("tessera run m.ma -t100ms --record r.tsr");
    changeSavedText(scratch / "r.tsr", "1.25", "1.5");
    for (const std::string name : {"checkpoints", "blocks"}) {
        recording::Database(scratch / "r.tsr", "r", 1 << 20).run("DELETE FROM " + name);
    }
    const ProgramResult result = scratch.shell("tessera resume r.tsr -t200ms");
    CHECK(result.status == 1);
    CHECK_THAT(result.err, has("r.tsr: the run cannot go on: the replay strays"));
    CHECK(recording::SavedRun(scratch / "r.tsr").end() == Time::fromMilliseconds(100));
}

TEST_CASE("a run has a digest at each checkpoint and at its end, even if it fails or runs on ranks") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (4,4)", "rule : { (0,0) + 2 } 10 { time < 100 }"));
    scratch.shell(GENERATE(as<std::string>(), "tessera run m.ma -t95ms", "tessera run m.ma",
                           localLauncher("$PWD") + " -n 2 tessera run m.ma -t95ms") +
                  " --record r.tsr");
    {
        const recording::SavedRun saved(scratch / "r.tsr");
        REQUIRE(!saved.digestTimes().empty());
        CHECK(saved.digestTimes().back() == saved.end());
        CHECK(recording::Database(scratch / "r.tsr", "r", 1 << 20)
                  .integer("SELECT count(*) FROM checkpoints WHERE time NOT IN (SELECT time FROM digests)") == 0);
    }
    CHECK(scratch.shell("tessera extract r.tsr").err.empty());
    changeSavedText(scratch / "r.tsr", "+ 2", "+ 3");
    CHECK_THAT(scratch.shell("tessera extract r.tsr --at 50ms").err, has("strays"));
}

TEST_CASE("on every example, the digest is the same in both engines and after a checkpoint") {
    forEachExample([](const std::filesystem::path& path, const simulation::RunFile& settings) {
        Scratch scratch;
        const auto part = [&](int divisor) { return formatTime(Time::fromTicks(settings.until.ticks() / divisor)); };
        scratch.output(
            fmt::format("tessera run '{}' --settings --engine {} --record r.tsr -t{} && tessera resume r.tsr -t{}",
                        path.string(), TESSERA_HAS_LLVM ? "native" : "interpreter", part(90), part(40)));
        recording::SavedRun saved(scratch / "r.tsr");
        simulation::RunSettings interpreted = saved.source().flags.spec().settings;
        interpreted.engine = rules::Engine::Interpreter;
        simulation::Simulation run(saved.source().load(), interpreted);
        for (saved.check().begin(run); run.hasRoundBy(saved.end()); saved.check().follow(run)) {
            run.step();
        }
        CHECK(saved.check().straying().empty());
    });
}

TEST_CASE("the digest of a known state never changes, since saved runs store it") {
    simulation::Simulation run(
        loadValid({{"m.ma",
                    "[top] components : c out : o link : o@c o [c] type : cell dim : (2,1,2) out : o "
                    "link : out@c(1,0,1) o localTransition : r neighborPorts : p stateVariables : v "
                    "[r] rule : { ~out := cellPos(0) + cellPos(2) / 2; ~p := [1, ?]; } 10 { t }"}}),
        {});
    run.runUntil(Time::infinity());
    CHECK(run.digest(run.now()) == 0x1B7A22CD643DB13BU);
}

TEST_CASE("a recording of a later semantics asks for a newer Tessera") {
    Scratch scratch;
    scratch.write("m.ma", drifting);
    scratch.output("tessera run m.ma -t10ms --record r.tsr");
    recording::Database(scratch / "r.tsr", "r", 1 << 20)
        .run("UPDATE properties SET value = '99' WHERE name = CAST('semantics' AS BLOB)");
    CHECK_THAT(scratch.shell("tessera extract r.tsr").err, has("has semantics 99, and needs a newer Tessera"));
}

}  // namespace tessera::test
