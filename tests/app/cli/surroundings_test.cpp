#include <sched.h>

#include <fmt/format.h>

#include "engine/recording/saved/database.h"
#include "engine/recording/saved/saved_run.h"
#include "tests/support/catch.h"
#include "tests/support/launcher.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

TEST_CASE("a file is on the disk before it takes the place of another") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("", "rule : 1 1 { t }"));
    scratch.output("tessera run m.ma --record r.tsr");
    for (const auto& [command, name] :
         std::vector<std::pair<std::string, std::string>>{{"run m.ma -l", "a.log"}, {"export r.tsr -o ", "a.tif"}}) {
        CHECK(scratch.output(fmt::format("rm -f calls; DISK_CALLS=calls {} tessera {}{} >/dev/null && tail -n 3 calls",
                                         preloaded, command, name)) ==
              "fsync file\nrename " + name + "\nfsync folder\n");
    }
}

TEST_CASE("a run goes on and is saved whole while another program reads its recording") {
    Scratch scratch;
    const auto path = scratch.write("m.ma", cellModel("", "rule : { (0,0) + 1 } 1 { t }"));
    const model::LoadResult loaded = model::loadModel(path);
    const auto saved = recording::SavedRun::create(scratch / "r.tsr", {path, loaded.files, {}});
    recording::Database reader(scratch / "r.tsr", "r.tsr", 0);
    reader.run("BEGIN");
    REQUIRE(reader.integer("SELECT count(*) FROM checkpoints") == 0);

    simulation::Simulation run(loaded.model, {});
    saved->restore(run, Time());
    const Time stop = Time::fromMilliseconds(5);
    while (run.hasRoundBy(stop)) {
        run.step();
        saved->follow(run);
    }
    CHECK(!saved->checkpointBy(stop));
    saved->finish(run, stop);
    CHECK(recording::SavedRun(scratch / "r.tsr").checkpointBy(stop) == stop);
    CHECK(reader.integer("SELECT count(*) FROM checkpoints") == 0);
}

TEST_CASE("a large side file is recorded in parts that SQLite takes") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("initialCellsValue : a.val", "rule : { } 1 { t }"));
    std::string text;
    text.resize(40'000'000, ' ');
    scratch.write("a.val", text + "\n(0,0) = 7\n");
    scratch.output("tessera run m.ma --record r.tsr && rm a.val");
    recording::Database database(scratch / "r.tsr", "r.tsr", 0);
    CHECK(database.integer("SELECT max(length(text)) FROM (SELECT text FROM files UNION ALL SELECT text FROM parts)") <=
          1 << 24);
    CHECK(recording::SavedRun(scratch / "r.tsr").source().files->at("side:a.val")->text() == text + "\n(0,0) = 7\n");
}

TEST_CASE("recording a file from outside the model's folder, or one without values, gets a warning") {
    Scratch scratch;
    scratch.write("private.txt", "Dear diary\n");
    scratch.write("model/data/a.val", "(0,0) = 1\n");
    create_symlink(scratch / "private.txt", scratch / "model/link.val");
    const auto said = [&](const std::string& name) {
        scratch.write("model/m.ma", cellModel("initialCellsValue : " + name, "rule : 1 1 { t }"));
        return scratch.shell("tessera run model/m.ma --record r.tsr").err;
    };
    CHECK_THAT(said("../private.txt"), has("outside its folder: /") && has("so it sets no cell"));
    CHECK_THAT(said("link.val"), has("outside its folder"));
    CHECK(said("data/a.val").empty());
}

TEST_CASE("an ensemble has a worker for each core that it may use") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (20,20)", "rule : { random } 1 { t }"));
    // The command's threads are counted after one second of work and after two, since the compiler's thread may be
    // alive at one of those times.
    const auto threads = [&](const std::string& flags) {
        return std::stoi(scratch.output(fmt::format(
            "taskset -c {} tessera ensemble m.ma -t1d --seeds 1:8 --mean a.csv {} & p=$!; "
            "for ticks in 100 200; do while [ $(cut -d' ' -f14 /proc/$p/stat) -lt $ticks ]; do sleep 0.1; done; "
            "ls /proc/$p/task | wc -l; done | sort -n | head -1; kill -9 $p",
            sched_getcpu(), flags)));
    };
    CHECK(threads("") == threads("--threads 1"));
    CHECK(threads("") < threads("--threads 2"));
}

TEST_CASE("only commands that use ranks join MPI", "[mpi]") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (4,4)", "rule : 1 1 { t }"));
    const std::string both = "sh -c 'tessera --version && tessera check m.ma && tessera run m.ma'";
    CHECK(scratch.output(fmt::format("timeout -s KILL 120 {} -n 2 {}", localLauncher("\"$PWD\""), both)) ==
          scratch.output(both));
}

TEST_CASE("the launcher of another MPI is refused before any file is written") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("", "rule : 1 1 { t }"));
    const ProgramResult result = scratch.shell(fmt::format(
        "{} PMI_SIZE=2 PMI_RANK=1 MPI_LOCALNRANKS=2 tessera run m.ma -la.log", GENERATE("", "SLURM_STEP_NUM_TASKS=2")));
    CHECK(result.status == 1);
    CHECK_THAT(result.err, has("MPICH"));
    CHECK(!exists(scratch / "a.log"));
}

TEST_CASE("a run whose cells turn ? or infinite says where that began") {
    Scratch scratch;
    const auto said = [&](const std::string& rules) {
        scratch.write(
            "m.ma",
            cellModel("dim : (1,9) arithmetic : standard border : wrapped neighbors : (0,-1) (0,0) initialValue : 1",
                      rules));
        return scratch.shell("tessera run m.ma -t5s").err;
    };
    CHECK_THAT(said("rule : { (0,-1) + sqrt(1234 + 1000 * abs(cellPos(1) - 6) - time) } 1 { t }"),
               has("9 cells of [c] turned ? or infinite; it began at 00:00:01:236, when c(0,6) emitted ?\n"));
    CHECK_THAT(said("rule : { (0,0) * 2 } 1 { t }"),
               has("began at 00:00:01:024, when c(0,0) emitted inf, with 8 more"));
    CHECK(said("rule : { if(time > 10, ?, time) } 1 { t }").empty());
}

}  // namespace tessera::test
