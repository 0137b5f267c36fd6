#include <nlohmann/json.hpp>

#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

/// A hump of 1, 3 and 1 moves along a row at a cell a second.
const std::string movingHump =
    cellModel("dim : (1,6) neighbors : (0,-1) initialRange : (0,0) 1 (0,1) 3 (0,2) 1",
              "rule : { if((0,-1) = ?, 0, (0,-1)) } 1000 { t }\n[measures]\n"
              "measure : water { sum(x for x in c) } \"Water\" \"m³\"\nmeasure : held { integral(water) }\n");

}  // namespace

TEST_CASE("a run prints its measures, has them in its statistics, and says what stopped it", "[measures]") {
    Scratch scratch;
    scratch.write("a.ma", movingHump + "stop : { water < 2 }");
    CHECK(scratch.output("tessera run a.ma -t2500ms") == "water = 5 m³\nheld = 12.5\nSimulation ended!\n");
    CHECK(scratch.output("tessera run a.ma --stats s.json") ==
          "Stopped at 00:00:05:000 by { water < 2 }\nwater = 1 m³\nheld = 24\nSimulation ended!\n");
    const auto statistics = nlohmann::json::parse(scratch.read("s.json"));
    CHECK(statistics["measures"] == nlohmann::json{{"water", 1}, {"held", 24}});
    CHECK(statistics["stopped_by"] == "{ water < 2 }");
    scratch.write("b.ma", cellModel("dim : (1,2) initialRange : (0,0) ?",
                                    "rule : { } 0 { t }\n[measures] measure : all { sum(x for x in c) }"));
    CHECK_THAT(scratch.shell("tessera run b.ma -t1s").err, has("b.ma:8:") && has("warning: this is ?"));
}

TEST_CASE("extract gives the measures of a saved run, and those that are added to it", "[measures]") {
    Scratch scratch;
    scratch.write("a.ma", movingHump);
    scratch.output("tessera run a.ma -t5500ms --record a.tsr -la.log && rm a.ma");
    CHECK(scratch.output("tessera extract a.tsr --measure water") ==
          "time,ms,water\n00:00:00:000,0,5\n00:00:04:000,4000,4\n00:00:05:000,5000,1\n");
    CHECK(scratch.output("tessera extract a.tsr --measures --at 4500ms") ==
          "time,ms,water,held\n00:00:04:500,4500,4,22\n");
    CHECK(scratch.output("tessera extract a.tsr --measure 'Top { peak(sum(x for x in c where cellPos(1) = 5)) }' "
                         "--measure held --every 2500ms") ==
          "time,ms,top,held\n00:00:00:000,0,0,0\n00:00:02:500,2500,0,12.5\n00:00:05:000,5000,3,24\n");
    CHECK_THAT(scratch.shell("tessera extract a.tsr --measure wtaer").err,
               has("no measure 'wtaer'; it has water, held"));
    CHECK_THAT(scratch.shell("tessera extract a.tsr --measure 'x { sum(n for n in d) }'").err,
               has("the added measure:1:"));
    CHECK_THAT(scratch.shell("tessera extract a.log --measure 'x { 1 }'").err, has("a log does not hold its model"));
}

TEST_CASE("export sums up each cell's past, of a saved run and of a log", "[measures]") {
    Scratch scratch;
    scratch.write("a.ma", movingHump);
    scratch.output("tessera run a.ma -t3500ms --record a.tsr -la.log");
    const std::string source = GENERATE("a.tsr", "a.log -m a.ma --at 3s");
    const auto summary = [&](const std::string& kind) {
        return scratch.output("tessera export " + source + " --summary " + kind + " -o s.csv && cat s.csv");
    };
    CHECK(summary("max") == "1,3,3,3,3,1\n");
    CHECK(summary("time-of-max") == "0,0,1,2,3,3\n");
    CHECK(summary("first-above=2") == "NA,0,1,2,3,NA\n");
    CHECK(summary("time-above=0") == (source == "a.tsr" ? "1,2,3,2.5,1.5,0.5\n" : "1,2,3,2,1,0\n"));
    CHECK_THAT(scratch.shell("tessera export a.tsr --summary most -o s.csv").err, has("a summary is max, time-of-max"));
    CHECK_THAT(scratch.shell("tessera export a.tsr --summary max -o s.html").err, has("a summary is one map"));
}

TEST_CASE("a step that the stop time has cut short stays so when the run is resumed and replayed", "[steps]") {
    Scratch scratch;
    scratch.write("a.ma", cellModel("every : 10s initialValue : 1",
                                    "next : { self * (1 + dt) } [measures] measure : size { sum(x for x in c) }"));
    CHECK_THAT(scratch.output("tessera run a.ma -t13s --record a.tsr"), has("size = 44\n"));
    CHECK_THAT(scratch.output("tessera resume a.tsr -t20s"), has("size = 352\n"));
    const ProgramResult replayed = scratch.shell("tessera extract a.tsr --measure size");
    CHECK(replayed.out ==
          "time,ms,size\n00:00:00:000,0,1\n00:00:10:000,10000,11\n00:00:13:000,13000,44\n00:00:20:000,20000,352\n");
    CHECK(replayed.err.empty());
    CHECK_THAT(scratch.output("tessera explain a.tsr --cell 0,0 --at 13s"), has("the step that ends at 00:00:13:000"));
    CHECK_THAT(scratch.shell("tessera translate a.ma -o b.ma").err, has("CD++ has no cells that step together"));
}

}  // namespace tessera::test
