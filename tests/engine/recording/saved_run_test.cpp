#include "engine/recording/saved/saved_run.h"

#include <random>

#include "engine/base/value_text.h"
#include "engine/recording/open_recording.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

/// A model with every kind of state that a checkpoint has to hold.
const std::string everything = R"(
[top] components : a b g@Generator q@Queue u@CPU t@Transducer x@QSS2  in : e
link : out@g in@q out@q in@u out@u done@q out@g arrived@t out@u solved@t out@u i@a cpuusage@t i@b out@x in@x e i@a
[g] distribution : exponential mean : 0.02
[q] preparation : 1ms
[u] distribution : constant value : 0.01
[t] frecuence : 70ms
[x] x0 : 1 dQRel : 0.001 dQMin : 0.0001 gain : -1
[a] type : cell dim : (3,4) border : wrapped neighbors : (0,0) (0,1) (1,0) localTransition : ra neighborPorts : p r
stateVariables : n stateValues : 0 in : i link : i i@a(0,0)
[ra] rule : { ~out := (0,1) / 2 + random; ~p := [$n, (1,0)]; ~r := poly(getArg(1), 1); } { $n := $n + 1 + setArg(1, time); } { 5 + randInt(20) } { t }
[b] type : cell dim : (2,2) delay : inertial localTransition : rb in : i link : i i@b(1,1)
[rb] rule : { (0,0) + random / 3 } 7 { t })";

std::string stateOf(const recording::Playback& playback, Time time) {
    std::string text;
    for (std::size_t space = 0; space < playback.spaces().size(); ++space) {
        for (std::size_t port = 0; port < playback.spaces()[space].ports.size(); ++port) {
            for (std::size_t cell = 0; cell < playback.spaces()[space].shape.cellCount(); ++cell) {
                text += describeValue(playback.value({space, port, {cell}}, time), playback.tuples(), 17) + ' ';
            }
        }
    }
    return text;
}

void checkRandomSeeks(recording::Playback& sought, recording::Playback& played, int milliseconds) {
    std::vector<std::pair<Time, std::string>> states;
    for (int part = 0; part <= 40; ++part) {
        const Time time = Time::fromMilliseconds(milliseconds * part / 40.0);
        played.seek(time);
        states.emplace_back(time, stateOf(played, time));
    }
    std::ranges::shuffle(states, std::mt19937(1));
    for (const auto& [time, state] : states) {
        sought.seek(time);
        CHECK(stateOf(sought, time) == state);
    }
}

}  // namespace

TEST_CASE("seeking in a saved run gives the state of that time, with the model's files gone") {
    const std::string flags =
        GENERATE(as<std::string>(), "", "-Q0.3 -y0.5 -c9ms", "-q0.5 -c9ms --look-ahead", "--dialect classic");
    Scratch scratch;
    scratch.write("m.ma", everything);
    scratch.write("m.ev", "333ms e 5");
    scratch.output("tessera run m.ma -em.ev --seed 3 -t400ms --record whole.tsr " + flags);
    // Each stop leaves a checkpoint.
    scratch.output("tessera run m.ma -em.ev --seed 3 -t40ms --record parts.tsr " + flags + " && rm m.ma m.ev");
    scratch.output("for t in 95 170 250 332 400; do tessera resume parts.tsr -t${t}ms || exit; done");
    checkRandomSeeks(*recording::openRecording(scratch / "parts.tsr"), *recording::openRecording(scratch / "whole.tsr"),
                     400);
}

TEST_CASE("seeking in a log gives the state of that time") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (10,10)", "rule : { [random, time] } 1 { t }"));
    scratch.output("tessera run m.ma -t2s -lm.log");
    checkRandomSeeks(*recording::openRecording(scratch / "m.log"), *recording::openRecording(scratch / "m.log"), 2000);
}

TEST_CASE("a killed run opens up to its last checkpoint, and resumes to the result of an unbroken one") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (20,20) border : wrapped neighbors : (0,0) (0,1)",
                                    "rule : { (0,1) / 2 + random } 1 { t }"));
    scratch.output(
        "tessera run m.ma -t100d --record killed.tsr & until tessera extract killed.tsr --at 50ms; do sleep 0.05; "
        "done; kill -9 $!; wait");
    const Time reached = recording::SavedRun(scratch / "killed.tsr").end();
    REQUIRE(reached >= Time::fromMilliseconds(50));
    const std::string stop = formatTime(reached + Time::fromMilliseconds(100));
    scratch.output(fmt::format("tessera resume killed.tsr -t{0} && tessera run m.ma -t{0} --record whole.tsr", stop));
    CHECK(scratch.output("tessera extract killed.tsr --at " + stop) ==
          scratch.output("tessera extract whole.tsr --at " + stop));
}

TEST_CASE("a run that fails is recorded up to the instant before") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("", "rule : { (0,0) + 1 } 10 { (0,0) < 3 }"));
    CHECK(scratch.shell("tessera run m.ma --record m.tsr").status == 1);
    CHECK_THAT(scratch.output("tessera extract m.tsr"), has("00:00:00:020,20,2\n") && !has("030"));
}

TEST_CASE("a store keeps a bounded number of checkpoints, spread over the run") {
    recording::CheckpointStore store("", "test", recording::leastMemoryCap);
    for (int second = 0; second < 2000; ++second) {
        store.save(Time::fromSeconds(second), [&](StateArchive& archive) { archive.value(second); });
    }
    CHECK(store.database().integer("SELECT count(*) FROM checkpoints") == recording::CheckpointStore::mostCheckpoints);
    for (int second = 0; second < 2000; second += 100) {
        int saved = -1;
        store.load(store.latestBy(Time::fromSeconds(second)).value(),
                   [&](StateArchive& archive) { archive.value(saved); });
        CHECK((saved <= second && saved > second - 20));
    }
}

TEST_CASE("a recording of each format version opens and resumes, with its checkpoints or without") {
    Scratch scratch;
    std::filesystem::copy_file(
        projectFile(GENERATE("tests/fixtures/format-1.tsr", "tests/fixtures/format-1-states-2.tsr")),
        scratch / "old.tsr");
    if (GENERATE(false, true)) {
        recording::Database(scratch / "old.tsr", "old", 1 << 20)
            .run("UPDATE properties SET value = '0' WHERE name = CAST('states' AS BLOB)");
    }
    CHECK_THAT(scratch.output("tessera extract old.tsr --at 100ms"), has("00:00:00:100,100,7.125,3\n"));
    scratch.output("tessera resume old.tsr -t200ms");
    CHECK_THAT(scratch.output("tessera extract old.tsr --at 200ms"), has("00:00:00:200,200,10.125,7.125\n"));
}

TEST_CASE("a damaged, foreign or newer recording gets a clear error") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (40,40)", "rule : { random } 1 { t }"));
    scratch.output("tessera run m.ma -t5ms --record m.tsr");
    const auto errorAfter = [&](const std::string& sql) {
        recording::Database(scratch.write("bad.tsr", scratch.read("m.tsr")), "bad", 1 << 20).run(sql);
        const ProgramResult result = scratch.shell("tessera extract bad.tsr --at 5ms");
        CHECK(result.status == 1);
        return result.err;
    };
    CHECK_THAT(errorAfter("PRAGMA user_version = 99"),
               has("bad.tsr: this recording has format 99, and needs a newer Tessera"));
    CHECK_THAT(errorAfter("PRAGMA application_id = 7"), has("bad.tsr: this is not a Tessera recording"));
    CHECK_THAT(errorAfter("UPDATE blocks SET data = substr(data, 1, length(data) - 9)"),
               has("a checkpoint of the recording is damaged"));
    CHECK_THAT(scratch.shell("head -c 20000 m.tsr > cut.tsr; tessera extract cut.tsr").err,
               has("cut.tsr: the recording is damaged or cut off"));
}

}  // namespace tessera::test
