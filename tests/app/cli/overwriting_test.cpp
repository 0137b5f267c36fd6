#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

/// The folder `land` gets a model that reads a raster with its projection and a table, and a saved run that was made in
/// that folder.
void writeLand(Scratch& scratch) {
    scratch.write("land/dem.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 30\n1 2\n3 4\n");
    scratch.write("land/rain.csv", "time (s),mm\n0,1\n1,2\n");
    scratch.write("land/m.pal", "[0;9] 1 2 3\n");
    scratch.write("land/m.ma",
                  "[top] components : c [c] series : rain rain.csv\ntype : cell arithmetic : standard "
                  "attribute : height dem.asc\nlocalTransition : r [r] rule : { self~height + rain.mm } 100 { t }");
    scratch.output(
        "cd land && gdalsrsinfo -o wkt_esri --single-line EPSG:32618 > dem.prj && "
        "tessera run m.ma -t1s --record m.tsr -lm.log");
}

}  // namespace

TEST_CASE("no command writes over a file of the model, however the file is named") {
    Scratch scratch;
    writeLand(scratch);
    scratch.output("ln -s land/dem.asc link.asc && cp land/m.tsr away.tsr");
    const std::string before = scratch.output("sha1sum land/*");
    for (const std::string command :
         {"export land/m.tsr -o land/dem.asc", "export land/m.tsr -o link.asc", "export away.tsr -o land/rain.csv",
          "export land/m.tsr -o land/m.tsr", "export land/m.log -m land/m.ma -o land/dem.asc",
          "export land/m.log -o land/m.log", "extract away.tsr -o land/rain.csv", "draw land/m.tsr -o land/m.pal",
          "count away.tsr -o land/m.ma", "activity land/m.tsr -o land/rain.csv",
          "error land/m.log away.tsr -o land/rain.csv", "fit land/m.tsr 0,0 --tolerance 1 -o land/m.ma",
          "resume away.tsr -t2s -lland/dem.prj", "run land/m.ma -t1s --stats land/m.pal",
          "sweep land/m.ma -t1s --seeds 1:2 -o land/rain.csv", "ensemble land/m.ma -t1s --seeds 1:2 --mean link.asc"}) {
        INFO(command);
        const ProgramResult result = scratch.shell("tessera " + command);
        CHECK(result.status == 2);
        CHECK_THAT(result.err, has("is an input; writing to it would destroy it"));
    }
    CHECK(scratch.output("sha1sum land/*") == before);
}

TEST_CASE("a saved run protects its model's files after their folder has moved, and no others of the same names") {
    Scratch scratch;
    writeLand(scratch);
    scratch.output("mv land moved && mkdir results && mv moved/m.tsr results");
    CHECK(scratch.shell("tessera export results/m.tsr -o moved/dem.asc").status == 2);
    scratch.output("mkdir maps && tessera export results/m.tsr --at 0 -o maps/dem.asc");
    CHECK_THAT(scratch.output("tessera export results/m.tsr -o maps/dem.asc && cat maps/dem.asc"), has(" 4 5"));
}

TEST_CASE("a map is refused if one of its companions is an input") {
    Scratch scratch;
    writeLand(scratch);
    const ProgramResult result = scratch.shell(
        "cd land && mv dem.asc dem.txt && sed -i s/dem.asc/dem.txt/ m.ma && tessera run m.ma -t1s --record m.tsr && "
        "tessera export m.tsr -o dem.asc");
    CHECK_THAT(result.err, has("'dem.prj' is an input; writing 'dem.asc' would destroy it"));
}

TEST_CASE("a map takes the place of an earlier one's overviews, statistics and world file") {
    Scratch scratch;
    writeLand(scratch);
    scratch.output(
        "mkdir out && tessera export land/m.tsr --at 0 -o out/a.tif && gdaladdo -q -ro out/a.tif 2 && "
        "gdalinfo -stats out/a.tif && touch out/a.tfw out/a.txt");
    REQUIRE(scratch.output("ls out") == "a.tfw\na.tif\na.tif.aux.xml\na.tif.ovr\na.txt\n");
    CHECK(scratch.output("tessera export land/m.tsr -o out/a.tif && ls out") == "a.tif\na.txt\n");
}

TEST_CASE("an ending that no format has is refused with the list of those that there are") {
    Scratch scratch;
    writeLand(scratch);
    CHECK_THAT(scratch.shell("tessera export land/m.tsr -o p.shp").err, has(".tif") && has(".gpkg") && has(".html"));
}

TEST_CASE("outputs that name one file share it with a warning, and a recording or a map needs its own") {
    Scratch scratch;
    writeLand(scratch);
    const ProgramResult shared = scratch.shell("tessera run land/m.ma -t1s -lall.txt --stats ./all.txt");
    CHECK_THAT(shared.err, has("warning: all.txt: -l and --stats both name this file"));
    CHECK_THAT(scratch.read("all.txt"), has("Mensaje Y") && has("\"outputs\""));
    CHECK_THAT(scratch.shell("tessera run land/m.ma -t1s -l./a.tsr --record a.tsr").err, has("a file of its own"));
    CHECK_THAT(scratch.shell("tessera ensemble land/m.ma -t1s --seeds 1 --mean a.tif --probability ./a.tif").err,
               has("a file of their own"));
}

TEST_CASE("an earlier saved run stays until the new one is whole", "[faults]") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (200,200)", "rule : { random } 100 { t }"));
    scratch.write("failing.ma", cellModel("", "rule : 1 100 { f }"));
    scratch.output("tessera run m.ma -t200ms --record a.tsr");
    const std::string earlier = scratch.read("a.tsr");
    CHECK_THAT(scratch.shell("ulimit -f 100; tessera run m.ma -t1s --record a.tsr").err, has("File too large"));
    CHECK_THAT(scratch.shell("tessera run failing.ma --record a.tsr").err, has("the earlier saved run is kept"));
    CHECK(scratch.output("ls") == "a.tsr\nfailing.ma\nm.ma\n");
    scratch.shell(
        "tessera run m.ma --record a.tsr & until [ -n \"$(find . -name '*.partial' -size +800)\" ] || "
        "! kill -0 $!; do sleep 0.01; done; kill -KILL $!; wait");
    CHECK(scratch.read("a.tsr") == earlier);
    CHECK_THAT(scratch.output("tessera run m.ma -t1s --record a.tsr && tessera extract a.tsr 0,0"),
               has("00:00:01:000"));
}

TEST_CASE("a second writer of a saved run is refused, and the first goes on") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("", "rule : { (0,0) + 1 } 10 { t }"));
    const ProgramResult result = scratch.shell(
        "tessera run m.ma --real-time 1 --record a.tsr & until [ -f a.tsr ]; do sleep 0.01; done; "
        "tessera run m.ma -t1s --record a.tsr; tessera resume ./a.tsr; kill -TERM $!; wait $!");
    CHECK(result.status == 130);
    CHECK_THAT(result.err, has("another run is writing a.tsr") && has("another run is writing ./a.tsr"));
    CHECK_THAT(scratch.output("tessera resume a.tsr -t100s && tessera extract a.tsr --at 100s"), has("10000"));
    CHECK(scratch.output("ls") == "a.tsr\nm.ma\n");
}

}  // namespace tessera::test
