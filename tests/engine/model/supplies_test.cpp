#include "engine/base/units.h"
#include "tests/support/catch.h"
#include "tests/support/maps.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

/// A model whose module has `declarations` for its input `x`, and adds that up over steps of seven minutes, in hours.
Files summing(const std::string& declarations, const std::string& give, const std::string& table) {
    return {
        {"m.ma", "[top] components : c [c] dim : (1,1) use : sum\n" + give + '\n'},
        {"sum.module", "[module]\n" + declarations +
                           "\narithmetic : standard initialValue : 0 every : 7min\nnext : { self + x * dt / 3600 }\n"},
        {"d.csv", table}};
}

constexpr const char* rainInput = R"(input : x any 0 1000 "Rain" "mm/h" data : x amounts water missing 0 called rain)";

Files raining(const std::string& table, const std::string& words = "") {
    return summing(rainInput, "give : x d.csv " + words, table);
}

double totalOf(const Files& files) {
    return std::stod(run(files, 10 * 3600e3).finalValues);
}

/// Three by two pixels of 30 m, stored from the south, with the variable `v` at three times.
std::string fieldsOverTime(const std::string& unit, const std::string& values) {
    return fmt::format(R"(dimensions: time = 3; y = 2; x = 3;
variables: double time(time); time:units = "hours since 2026-07-01"; double y(y); double x(x);
float v(time, y, x); v:units = "{}"; v:missing_value = -1.f;
data: time = 1, 2, 3; y = 15, 45; x = 15, 45, 75; v = {};
)",
                       unit, values);
}

}  // namespace

TEST_CASE("units convert in the spellings of stations") {
    const auto [from, to, one] = GENERATE(table<const char*, const char*, double>({{"mph", "km/h", 1.609344},
                                                                                   {"Miles/hour", "km/h", 1.609344},
                                                                                   {"m s**-1", "km/h", 3.6},
                                                                                   {"kn", "km/h", 1.852},
                                                                                   {"10s deg", "compass degrees", 10},
                                                                                   {"mm/5min", "mm/h", 12},
                                                                                   {"cfs", "m³/s", 0.028316846592},
                                                                                   {"deg C", "°F", 33.8},
                                                                                   {"per day", "1/h", 1.0 / 24}}));
    CAPTURE(from);
    CHECK(conversionBetween(from, to).value_or(Conversion{0})(1) == Approx(one));
}

TEST_CASE("units of different kinds do not convert") {
    CHECK_FALSE(conversionBetween("degrees", "km/h"));
    CHECK_FALSE(conversionBetween("degrees", "%"));
    CHECK_FALSE(conversionBetween("s/m", "m/s"));
    CHECK_FALSE(conversionBetween("buckets", "mm"));
}

TEST_CASE("the total of a series arrives whatever its unit and the step") {
    const auto [text, words] = GENERATE(table<std::string, std::string>({
        {"time,rain (mm)\n0min,1\n5min,2\n10min,5\n", ""},
        {"time,rain (m)\n0min,0.001\n5min,0.002\n10min,0.005\n", ""},
        {"time,rain (kg m-2)\n0min,1\n5min,2\n65min,5\n", ""},
        {"time,rain (mm/h)\n2min,96\n7min,0\n", ""},
        {"time,Temp (C),rain (mm),wind\n0min,21,4,3\n5min,21,4,3\n", ""},
        {"time,rain,rain_units\n0min,0.4,cm\n5min,0.4,cm\n", ""},
        {"site,A\nlat,1\nlon,2\nheight,3\n\ntime,rain (mm),flag\n0min,3,\n5min,5,\n", ""},
        {"time,rain (mm)\n-,-\n0min,3\n5min,5\n", ""},
        {"time,a,b\n0min,7,0.4\n5min,7,0.4\n", "column b unit cm"},
        {"time,rain (mm)\n0min,10\n5min,13\n10min,5\n", "cumulative"},
        {"time,rain (mm)\n2026-07-01 02:00,5\n2026-07-01 01:00,3\n", ""},
        {"time,rain (mm)\n23:30,5\n00:30,3\n", "every 1h"},
    }));
    CAPTURE(text);
    CHECK(totalOf(raining(text, words)) == Approx(8));
}

TEST_CASE("a column is never guessed") {
    CHECK_THAT(problemsOf(raining("time,rainbow (mm),Temp (C)\n0,1,2\n1h,1,2\n")),
               has("d.csv:1:1: error: no column is known") && has("'Temp (C)'"));
    CHECK_THAT(problemsOf(raining("time,Temp (C)\n0,21\n")), has("error") && has("'C'") && has("unit"));
    CHECK_THAT(problemsOf(raining("time,rain (buckets)\n0,21\n")), has("error") && has("'buckets'"));
    CHECK_THAT(problemsOf(raining("time,rain_mm,rain_in\n0,1,2\n1h,1,2\n")), has("both 'rain_mm' and 'rain_in'"));
    CHECK_THAT(
        problemsOf(summing(R"(input : x any "Speed" "m/s" input : y any 0 "From" "degrees" vector : x y called u,v)",
                           "give : x d.csv", "time,u (m/s)\n0,1\n")),
        has("one component of a vector"));
    CHECK_THAT(problemsOf(raining("time,rain\n0,1\n1h,0\n")), has("warning") && has("states no unit"));
    CHECK_THAT(problemsOf(summing(R"(input : x any "A" "m" input : y any "B" "m")", "give : x d.csv give : y d.csv",
                                  "time,level (m)\n0,1\n")),
               has("gives 'x' already"));
}

TEST_CASE("marks of missing values and values out of range get a warning with their line") {
    const Files marked = raining("time,rain (mm)\n0h,3\n1h,-9999\n2h,5\n");
    CHECK_THAT(problemsOf(marked), has("d.csv:3:4: warning: -9999 is taken to mark a missing value"));
    CHECK(totalOf(marked) == Approx(8));
    CHECK_THAT(problemsOf(raining("time,rain (mm/h)\n0h,3\n1h,5000\n2h,0\n")),
               has("d.csv:3:4: warning: 5000 lies outside the range"));
    CHECK_THAT(problemsOf(raining("time,rain (mm)\n0h,1\n1h,2\n2h,4\n3h,5\n4h,9\n")), has("running totals"));
    CHECK_THAT(problemsOf(raining("time,rain (mm)\n0h,1\n#N/A,2\n2h,4\n")), has("d.csv:3:1: error"));
}

TEST_CASE("a parameter or a number that states a unit is converted") {
    Files files = summing(rainInput, "give : x wet\n[parameters] wet : 1 0 5 \"Rain\" \"in/h\"", "");
    const double plain = totalOf(summing(rainInput, "give : x 25.4", ""));
    CHECK(totalOf(files) == Approx(plain));
    CHECK(totalOf(summing(rainInput, "give : x 1 unit in/h", "")) == Approx(plain));
    CHECK_THAT(problemsOf(summing(rainInput, "give : x 1 unit in", "")), has("is a rate"));
}

TEST_CASE("a raster that changes gives its total in both engines, and a saved run replays it without its file") {
    Scratch scratch;
    for (const auto& [name, text] : summing(rainInput, "give : x v.nc", "")) {
        scratch.write(name, name == "m.ma" ? "[top] components : c [c] use : sum give : x v.nc\n" : text);
    }
    writeNetcdf(scratch, "v.nc", fieldsOverTime("m", ".001,0,0, 0,0,.004,  .002,0,0, 0,0,-1,  .005,0,0, 0,0,0"));
    const std::string flags = GENERATE("--engine interpreter", "--engine native", "--threads 2");
    CHECK(valueAfter(scratch, "m.ma", "-t5h " + flags, "0,2") == Approx(4));
    CHECK(valueAfter(scratch, "m.ma", "-t5h " + flags, "1,0") == Approx(8));
    const std::string early = scratch.output("rm v.nc && tessera extract r.tsr 1,0 --at 2h | tail -1");
    CHECK(std::stod(early.substr(early.rfind(',') + 1)) == Approx(3));
}

TEST_CASE("an attribute follows a raster that changes, from the date of the start") {
    Scratch scratch;
    writeNetcdf(scratch, "v.nc", fieldsOverTime("m", "1,1,1,1,1,1, 2,2,2,2,2,2, 3,3,3,3,3,3"));
    const auto valueAt = [&](const std::string& keys, const std::string& time) {
        scratch.write("m.ma",
                      "[top] components : c [r] rule : { ~twice } 0 { t } [c] type : cell arithmetic : standard "
                      "localTransition : r attribute : v v.nc changing attribute : twice { 2 * ~v } " +
                          keys);
        return valueAfter(scratch, "m.ma", "-t" + time, "0,0");
    };
    CHECK(valueAt("", "59min") == 2);
    CHECK(valueAt("", "61min") == 4);
    CHECK(valueAt("start : 2026-07-01 02:30", "1min") == 4);
    CHECK(valueAt("start : 2026-07-01 02:30", "31min") == 6);
    scratch.output("tessera export r.tsr -o out.nc --every 30min");
    CHECK_THAT(scratch.output("ncdump -h out.nc"), has("since 2026-07-01 02:30"));
}

TEST_CASE("a NetCDF file may have its axes in any order, and its projection in PROJ's text") {
    Scratch scratch;
    writeNetcdf(scratch, "v.nc", R"(dimensions: x = 2; y = 2;
variables: float y(y); y:units = "km"; float x(x); x:units = "km"; short v(x, y); v:grid_mapping = "pole";
char pole; pole:grid_mapping_name = "polar_stereographic"; pole:proj4 = "+proj=stere +R=6000000 +lat_0=90 +lat_ts=90";
data: y = 0, 1; x = 0, 1; v = 0, 1, 2, 3;)");
    scratch.write(
        "m.ma",
        "[top] components : c [r] rule : { self } 1 { t } [c] type : cell localTransition : r initialRaster : v.nc");
    CHECK(valueAfter(scratch, "m.ma", "-t1ms", "1,0") == 0);
    CHECK(valueAfter(scratch, "m.ma", "-t1ms", "1,1") == 2);
    CHECK_THAT(scratch.output("tessera export r.tsr -o a.asc && cat a.prj"), has("6000000"));
}

TEST_CASE("directions are blended round north") {
    Scratch scratch;
    scratch.write("map.asc", "ncols 1\nnrows 1\nxllcorner 15\nyllcorner 15\ncellsize 30\n0\n");
    scratch.write("d.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 30\n355 7\n355 7\n");
    scratch.write(
        "w.module",
        R"([module] input : from cell "From" "compass degrees" arithmetic : standard rule : { ~from } 1 { t })");
    scratch.write("m.ma", "[top] components : c [c] attribute : map map.asc use : w give : from d.asc linear");
    CHECK(valueAfter(scratch, "m.ma", "-t1s", "0,0") == Approx(1));
}

TEST_CASE("shapes are attributes, zones and regions, and a line leaves no gap at a corner") {
    Scratch scratch;
    scratch.write("map.asc", islandGrid("0", "0"));
    scratch.write("map.prj", utm31);
    scratch.write("wall.geojson",
                  R"({"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:32631"}},
"features":[{"type":"Feature","properties":{"crest":7},"geometry":{"type":"LineString","coordinates":[[500001,4000001],[500269,4000269]]}}]})");
    scratch.write("m.ma", R"([top] components : c
[c] type : cell arithmetic : standard neighbors : moore(1) localTransition : spread initialRaster : map.asc
initialRange : (0,0) 1  attribute : crest wall.geojson field crest  zone : wall wall.geojson
region : gauge point (3.0005E,36.14594N)
measure : atGauge { sum(1 + c for c in gauge) }
[spread] rule : 1 1 { any(n = 1 for n) } rule : { self } 1 { t }
[wall] rule : { ~crest } 1 { t })");
    CHECK(valueAfter(scratch, "m.ma", "-t1s", "4,4") == 7);
    CHECK(valueAfter(scratch, "m.ma", "-t1s", "2,2") == 1);
    CHECK(valueAfter(scratch, "m.ma", "-t1s", "8,8") == 0);
    CHECK_THAT(scratch.output("rm wall.geojson && tessera extract r.tsr --measures | tail -1"),
               Catch::Matchers::EndsWith(",2\n"));
}

TEST_CASE("shapes that give an input with a unit have to name their field") {
    Scratch scratch;
    scratch.write("posts.csv", "x,y,crest\n1.5,-1.5,7\n");
    const std::string model = "[top] components : c [c] dim : (3,3) use : tessera/flood give : height 0 give : levee ";
    scratch.write("bare.ma", model + "posts.csv points");
    CHECK_THAT(scratch.shell("tessera check bare.ma").err, has("needs a value from each shape"));
    scratch.write("named.ma", model + "posts.csv points field crest measure : top { max(ground for c in cells) }");
    CHECK_THAT(scratch.output("tessera run named.ma -t1s"), has("top = 7"));
}

}  // namespace tessera::test
