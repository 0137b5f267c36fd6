#include <fmt/format.h>

#include "tests/support/catch.h"
#include "tests/support/examples.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

/// Nine by nine pixels of 30 m, with one value in the middle and another around it.
void writeIsland(Scratch& scratch, const std::string& name, const std::string& middle, const std::string& around,
                 const std::string& place = "xllcorner 500000\nyllcorner 4000000\ncellsize 30") {
    std::string text = "ncols 9\nnrows 9\n" + place + "\nNODATA_value -9999\n";
    for (int cell = 0; cell < 81; ++cell) {
        text += (cell == 40 ? middle : around) + (cell % 9 == 8 ? '\n' : ' ');
    }
    scratch.write(name, text);
}

double valueAfter(Scratch& scratch, const std::string& model, const std::string& flags, const std::string& cell) {
    const std::string table = scratch.output(fmt::format(
        "rm -f r.tsr && tessera run {} --record r.tsr >/dev/null && tessera extract r.tsr --cells {} | tail -1",
        model + ' ' + flags, cell));
    return std::stod(table.substr(table.rfind(',') + 1));
}

}  // namespace

TEST_CASE("new writes a wildfire that runs, and reports what it found") {
    Scratch scratch;
    writeIsland(scratch, "my fuel.asc", "77", "102");
    writeIsland(scratch, "dem.asc", "100", "100");
    const std::string report =
        scratch.output("tessera new wildfire a --fuel 'my fuel.asc' --elevation dem.asc --ignition 500045,4000135");
    CHECK_THAT(report, has("9 rows and 9 columns of pixels 30 m wide") &&
                           has("fuel codes have no model, and do not burn: 77 (1 cells)") &&
                           has("the ignition is in the cell (4,1)"));
    CHECK(scratch.shell("rm 'my fuel.asc' dem.asc && tessera check a/wildfire.ma").err.empty());
    const auto arrival = [&](const std::string& wind, const std::string& cell) {
        return valueAfter(scratch, "a/wildfire.ma", "--set windSpeed=20 --set windFrom=" + wind, cell);
    };
    CHECK(arrival("270", "4,4") == -2);
    CHECK(arrival("270", "4,3") < arrival("270", "4,0"));
    CHECK(arrival("180", "2,1") == Approx(arrival("270", "4,3")));
    // Fifty ignitions among 81 cells fall on about 37.
    const int lit =
        std::stoi(scratch.output("tessera ensemble a/wildfire.ma -t0 --set atRandom=1 --seeds 1:50 --probability p.csv "
                                 ">/dev/null && grep -o '0[.]' p.csv | wc -l"));
    CHECK((lit > 28 && lit <= 50));
}

TEST_CASE("it takes weather in the units and directions that people use") {
    Scratch scratch;
    writeIsland(scratch, "fuel.asc", "102", "102");
    scratch.output("tessera new wildfire plain --fuel fuel.asc --elevation fuel.asc");
    const double expected = valueAfter(scratch, "plain/wildfire.ma", "--set windSpeed=18 --set windFrom=225", "1,7");
    for (const char* weather :
         {"Instance,datetime,WS,WD\nx,11/11/13 18:00,18,225\nx,11/11/13 19:00,18,225\n",
          "Time;Wind direction;Wind speed (m/s)\n0;SW;5,0\n", "time,wind_speed_mph,wind_dir\n0,11.18468146,225\n"}) {
        scratch.write("w.csv", weather);
        scratch.output("rm -rf b && tessera new wildfire b --fuel fuel.asc --elevation fuel.asc --weather w.csv");
        CHECK(valueAfter(scratch, "b/wildfire.ma", "", "1,7") == Approx(expected));
    }
    scratch.write("w.csv", "time,WS,WD\n0,inf,225\n");
    CHECK_THAT(scratch.shell("tessera new wildfire c --fuel fuel.asc --elevation fuel.asc --weather w.csv").err,
               has("w.csv:2:3: error: the weather needs a value"));
}

TEST_CASE("a fuel table of one's own gives a code its model") {
    Scratch scratch;
    writeIsland(scratch, "standard.asc", "102", "102");
    writeIsland(scratch, "own.asc", "500", "500");
    scratch.output(
        fmt::format("sed 's/^102,/500,/' '{}' >own.csv", projectFile("resources/include/fuels.csv").string()));
    scratch.output("tessera new wildfire a --fuel standard.asc --elevation own.asc");
    scratch.output("tessera new wildfire b --fuel own.asc --elevation own.asc --fuel-table own.csv");
    const double arrival = valueAfter(scratch, "b/wildfire.ma", "", "4,8");
    CHECK((arrival > 0 && arrival == valueAfter(scratch, "a/wildfire.ma", "", "4,8")));
}

TEST_CASE("an ignition in degrees finds its cell") {
    Scratch scratch;
    writeIsland(scratch, "fuel.asc", "102", "99", "xllcorner 10\nyllcorner 60\ncellsize 0.001");
    scratch.write(
        "fuel.prj",
        R"(GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]])");
    CHECK_THAT(scratch.output("tessera new wildfire a --fuel fuel.asc --elevation fuel.asc --ignition 10.0045,60.0045"),
               has("the ignition is in the cell") && !has("moved"));
    CHECK_THAT(scratch.output("tessera new wildfire b --fuel fuel.asc --elevation fuel.asc --ignition 10.0015,60.0045"),
               has("moved by"));
}

TEST_CASE("new writes a flood and a plume that run") {
    Scratch scratch;
    writeIsland(scratch, "pit.asc", "5", "-9999");
    scratch.write("rain.csv", "date,precipitation (mm)\n2026-01-01 00:00,6\n2026-01-01 00:30,3\n2026-01-01 01:00,0\n");
    scratch.output(
        "tessera new flood a --elevation pit.asc && tessera new flood b --elevation pit.asc --rain rain.csv && tessera "
        "new plume c --water pit.asc");
    CHECK(valueAfter(scratch, "a/flood.ma", "-t1h --set rain=36 --set openEdges=0", "4,4") == Approx(0.036));
    CHECK(valueAfter(scratch, "b/flood.ma", "-t2h --set openEdges=0", "4,4") == Approx(0.009));
    CHECK(valueAfter(scratch, "c/plume.ma", "-t1h --set decay=0", "4,4") ==
          Approx(100 * 3600 / (900 * 3.0)).epsilon(0.01));
}

TEST_CASE("new refuses what does not fit, and leaves nothing behind") {
    Scratch scratch;
    writeIsland(scratch, "fuel.asc", "102", "102");
    writeIsland(scratch, "far.asc", "1", "1", "xllcorner 900000\nyllcorner 0\ncellsize 30");
    writeIsland(scratch, "rock.asc", "99", "99");
    scratch.write("w.csv", "time,temperature\n0,20\n");
    const auto refusal = [&](const std::string& arguments, int status) {
        const ProgramResult result = scratch.shell("tessera new " + arguments);
        CHECK(result.status == status);
        CHECK_FALSE(exists(scratch / "a"));
        return result.err;
    };
    CHECK_THAT(refusal("wildfire a/b --fuel fuel.asc --elevation far.asc", 1), has("does not overlap"));
    CHECK_THAT(refusal("wildfire a --fuel fuel.asc --elevation none.tif", 1), has("cannot read none.tif"));
    CHECK_THAT(refusal("wildfire a --fuel rock.asc --elevation fuel.asc", 1), has("every cell of the map has no fuel"));
    CHECK_THAT(refusal("wildfire a --fuel fuel.asc --elevation fuel.asc --ignition 1,2", 1), has("is not on the map"));
    CHECK_THAT(refusal("wildfire a --fuel fuel.asc --elevation fuel.asc --weather w.csv", 1),
               has("w.csv:1:1: error: no column has the wind's speed"));
    CHECK_THAT(refusal("wildfire a --fuel fuel.asc", 2), has("needs its elevation"));
    CHECK_THAT(refusal("flood a --elevation fuel.asc --fuel fuel.asc", 2), has("takes no --fuel"));
    scratch.output("tessera new flood b --elevation fuel.asc");
    CHECK_THAT(refusal("flood b --elevation rock.asc", 1), has("exists already"));
}

TEST_CASE("a line in degrees lights the cells under it, and perimeters go back to degrees") {
    Scratch scratch;
    writeIsland(scratch, "fuel.asc", "102", "102");
    // The map's west edge is the zone's meridian, 3° east, and its middle row lies at 36.14594° north.
    scratch.write(
        "fuel.prj",
        R"(PROJCS["UTM 31N",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["latitude_of_origin",0],PARAMETER["central_meridian",3],PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],PARAMETER["false_northing",0],UNIT["metre",1]])");
    scratch.write("line.json", R"({"type":"LineString","coordinates":[[3.0001,36.14594],[3.0015,36.14594]]})");
    const std::string make = "tessera new wildfire a --fuel fuel.asc --elevation fuel.asc --ignitions ";
    scratch.write("far.json", R"({"type":"Point","coordinates":[4,36]})");
    CHECK_THAT(scratch.shell(make + "far.json").err, has("no shape of far.json lies on the map"));
    CHECK_THAT(scratch.shell(make + "fuel.asc").err, has("it is not GeoJSON"));
    CHECK_THAT(scratch.output(make + "line.json"), has("touch 5 cells"));
    CHECK(valueAfter(scratch, "a/wildfire.ma", "-t40h", "4,4") == 0);
    const std::string json = scratch.output("tessera export r.tsr -o p.geojson --every 40h && tr -d ' ' <p.geojson");
    CHECK_THAT(json, has(R"("minutes":0.0,"hectares":0.45)") && has("[3.0,36.1458") && has("[3.00166") &&
                         has(R"("hectares":7.29)"));
    scratch.output("tessera export r.tsr -o p.gpkg --at 0");
    CHECK_THAT(scratch.output("tessera new wildfire b --fuel fuel.asc --elevation fuel.asc --ignitions p.gpkg"),
               has("the ignition shapes touch"));
}

}  // namespace tessera::test
