#include <fmt/format.h>

#include "tests/support/catch.h"
#include "tests/support/examples.h"
#include "tests/support/maps.h"

namespace tessera::test {

TEST_CASE("new writes a wildfire that runs, and reports what it found") {
    Scratch scratch;
    scratch.write("my fuel.asc", islandGrid("77", "102"));
    scratch.write("dem.asc", islandGrid("100", "100"));
    const std::string report =
        scratch.output("tessera new wildfire a --fuel 'my fuel.asc' --elevation dem.asc --ignition 500045,4000135");
    CHECK_THAT(report, has("9 rows and 9 columns of pixels 30 m wide") && has("102 GR2 (80 cells)") &&
                           has("are not in the table fuels: 77 (1 cell)") && has("the ignition is in the cell (4,1)"));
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
    scratch.write("fuel.asc", islandGrid("102", "102"));
    scratch.output("tessera new wildfire plain --fuel fuel.asc --elevation fuel.asc");
    const double expected = valueAfter(scratch, "plain/wildfire.ma", "--set windSpeed=18 --set windFrom=225", "1,7");
    for (const char* weather :
         {"Instance,datetime,WS,WD\nx,11/11/13 18:00,18,225\nx,11/11/13 19:00,18,225\n",
          "time,Wind Dir (10s deg),Wind Spd (km/h)\n0,22.5,18\n", "time,wind_dir,wind_kph\n0,225,18\n",
          "time,u10 (m/s),v10 (m/s)\n0,3.535533906,3.535533906\n",
          "RAWS_UNITS: Metric\n2026 7 1 1300 20 30 0 18 225 0\n2026 7 1 1400 20 30 0 18 225 0\n",
          "Time;Wind direction;Wind speed (m/s)\n0;SW;5,0\n", "time,wind_speed_mph,wind_dir\n0,11.18468146,225\n"}) {
        scratch.write("w.csv", weather);
        scratch.output("rm -rf b && tessera new wildfire b --fuel fuel.asc --elevation fuel.asc --weather w.csv");
        CHECK(valueAfter(scratch, "b/wildfire.ma", "", "1,7") == Approx(expected));
    }
    scratch.write("w.csv", "time,WS,WD\n0,inf,225\n");
    CHECK_THAT(scratch.shell("tessera new wildfire c --fuel fuel.asc --elevation fuel.asc --weather w.csv").err,
               has("w.csv:2:3: error: the column 'WS' has no value"));
}

TEST_CASE("a fuel table of one's own gives a code its model") {
    Scratch scratch;
    scratch.write("standard.asc", islandGrid("102", "102"));
    scratch.write("own.asc", islandGrid("500", "500"));
    scratch.output(
        fmt::format("sed 's/^102,/500,/' '{}' >own.csv", projectFile("resources/include/fuels.csv").string()));
    scratch.output("tessera new wildfire a --fuel standard.asc --elevation own.asc");
    scratch.output("tessera new wildfire b --fuel own.asc --elevation own.asc --fuel-table own.csv");
    const double arrival = valueAfter(scratch, "b/wildfire.ma", "", "4,8");
    CHECK((arrival > 0 && arrival == valueAfter(scratch, "a/wildfire.ma", "", "4,8")));
}

TEST_CASE("an ignition in degrees finds its cell") {
    Scratch scratch;
    scratch.write("fuel.asc", islandGrid("102", "99", "xllcorner 10\nyllcorner 60\ncellsize 0.001"));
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
    scratch.write("pit.asc", islandGrid("5", "-9999"));
    scratch.write("rain.csv", "date,precipitation (mm)\n2026-01-01 00:00,6\n2026-01-01 00:30,3\n2026-01-01 01:00,0\n");
    scratch.output(
        "tessera new flood a --elevation pit.asc && tessera new flood b --elevation pit.asc --rain rain.csv && tessera "
        "new plume c --water pit.asc && cat b/flood.pal c/plume.pal");
    CHECK(valueAfter(scratch, "a/flood.ma", "-t1h --set rain=36 --set openEdges=0", "4,4") == Approx(0.036));
    CHECK(valueAfter(scratch, "b/flood.ma", "-t2h --set openEdges=0", "4,4") == Approx(0.009));
    CHECK(valueAfter(scratch, "c/plume.ma", "-t1h --set decay=0", "4,4") ==
          Approx(100 * 3600 / (900 * 3.0)).epsilon(0.01));
}

TEST_CASE("new refuses what does not fit, and leaves nothing behind") {
    Scratch scratch;
    scratch.write("fuel.asc", islandGrid("102", "102"));
    scratch.write("far.asc", islandGrid("1", "1", "xllcorner 900000\nyllcorner 0\ncellsize 30"));
    scratch.write("rock.asc", islandGrid("99", "99"));
    scratch.write("w.csv", "time,temperature\n0,20\n");
    const auto refusal = [&](const std::string& arguments, int status) {
        const ProgramResult result = scratch.shell("tessera new " + arguments);
        CHECK(result.status == status);
        CHECK_FALSE(exists(scratch / "a"));
        return result.err;
    };
    CHECK_THAT(refusal("wildfire a/b --fuel fuel.asc --elevation far.asc", 1), has("does not overlap"));
    CHECK_THAT(refusal("wildfire a --fuel fuel.asc --elevation none.tif", 1), has("cannot read none.tif"));
    CHECK_THAT(refusal("wildfire a --fuel rock.asc --elevation fuel.asc", 1),
               has("no cell of the map can be the ignition"));
    CHECK_THAT(refusal("wildfire a --fuel fuel.asc --elevation fuel.asc --ignition 1,2", 1), has("is not on the map"));
    CHECK_THAT(refusal("wildfire a --fuel fuel.asc --elevation fuel.asc --weather w.csv", 1),
               has("w.csv: no column is known to give the input 'windSpeed'"));
    CHECK_THAT(refusal("wildfire a --fuel fuel.asc", 2), has("needs its elevation"));
    CHECK_THAT(refusal("flood a --elevation fuel.asc --fuel fuel.asc", 2), has("takes no --fuel"));
    scratch.output("tessera new flood b --elevation fuel.asc");
    CHECK_THAT(refusal("flood b --elevation rock.asc", 1), has("exists already"));
}

TEST_CASE("a line in degrees lights the cells under it, and perimeters go back to degrees") {
    Scratch scratch;
    scratch.write("fuel.asc", islandGrid("102", "102"));
    // The map's west edge is the zone's meridian, 3° east, and its middle row lies at 36.14594° north.
    scratch.write("fuel.prj", utm31);
    scratch.write("line.json", R"({"type":"LineString","coordinates":[[3.0001,36.14594],[3.0015,36.14594]]})");
    const std::string make = "tessera new wildfire a --fuel fuel.asc --elevation fuel.asc --ignitions ";
    scratch.write("far.json", R"({"type":"Point","coordinates":[4,36]})");
    CHECK_THAT(scratch.shell(make + "far.json").err, has("no shape of 'far.json' lies on the map"));
    scratch.write("text.json", "no shapes");
    CHECK_THAT(scratch.shell(make + "text.json").err, has("it is not GeoJSON"));
    CHECK_THAT(scratch.output(make + "line.json"), has("touch 5 cells"));
    CHECK(valueAfter(scratch, "a/wildfire.ma", "-t40h", "4,4") == 0);
    const std::string json = scratch.output("tessera export r.tsr -o p.geojson --every 40h && tr -d ' ' <p.geojson");
    CHECK_THAT(json, has(R"("minutes":0.0,"hectares":0.45)") && has("[3.0,36.1458") && has("[3.00166") &&
                         has(R"("hectares":7.29)"));
    scratch.output("tessera export r.tsr -o p.gpkg --at 0");
    CHECK_THAT(scratch.output("tessera new wildfire b --fuel fuel.asc --elevation fuel.asc --ignitions p.gpkg"),
               has("its shapes touch"));
}

TEST_CASE("--give names a column, a unit, a height or a number") {
    Scratch scratch;
    scratch.write("fuel.asc", islandGrid("102", "102"));
    scratch.write("w.csv", "time,a,b\n0,225,10\n");
    const std::string make = "rm -rf m && tessera new wildfire m --fuel fuel.asc --elevation fuel.asc ";
    scratch.output(make + "--give 'windSpeed 18.507456' --give 'windFrom 225'");
    const double expected = valueAfter(scratch, "m/wildfire.ma", "", "1,7");
    // Ten miles an hour at 20 ft are 1.15 times as much at 10 m.
    scratch.output(make + "--weather w.csv --give 'windSpeed column b unit mph at 20ft' --give 'windFrom column a'");
    CHECK(valueAfter(scratch, "m/wildfire.ma", "", "1,7") == Approx(expected).epsilon(1e-3));
    scratch.output(make + "--give 'windSpeed 10 unit mph at 20ft' --give 'windFrom 225'");
    CHECK(valueAfter(scratch, "m/wildfire.ma", "", "1,7") == Approx(expected).epsilon(1e-3));
    CHECK_THAT(scratch.shell(make + "--give 'windSpeed 10 unit kg'").err, has("'kg'"));
    CHECK_THAT(scratch.shell(make + "--give 'gust 10'").err, has("has no input 'gust'"));
}

TEST_CASE("bands that could be a canopy are not left out in silence") {
    Scratch scratch;
    // Each of the three rows has three pixels of each band: the fuel 102, a height of 50 and a cover of 80.
    scratch.write("land.bil", "fff222PPPfff222PPPfff222PPP");
    scratch.write("land.hdr",
                  "NROWS 3\nNCOLS 3\nNBANDS 3\nNBITS 8\nLAYOUT BIL\nULXMAP 0\nULYMAP 0\nXDIM 30\nYDIM 30\n");
    const std::string make = "rm -rf a && tessera new wildfire a --fuel 'land.bil band 1' --give 'height band 2' ";
    CHECK_THAT(scratch.output(make), has("warning: land.bil has bands that are not used") && has("cover"));
    CHECK_THAT(scratch.output(make + "--give 'cover band 3'"), has("cover is land.bil") && !has("not used"));
}

TEST_CASE("a place may be a longitude and a latitude on a projected map") {
    Scratch scratch;
    scratch.write("fuel.asc", islandGrid("102", "102"));
    scratch.write("fuel.prj", utm31);
    const std::string place = GENERATE("3.0005E,36.14594N", "3.0005,36.14594");
    CHECK_THAT(scratch.output("tessera new wildfire a --fuel fuel.asc --elevation fuel.asc --ignition " + place),
               has("the ignition is in the cell (4,1)"));
}

TEST_CASE("new writes a model of the user's own module, and copies that") {
    Scratch scratch;
    scratch.write("soil.asc", islandGrid("2", "1"));
    scratch.write("air.csv", "time,humidity (%),air (°F)\n0,40,212\n");
    scratch.write("warm.module", R"([module]
input : soil cell "Soil"  input : outside time "Air" "°C"  input : gain space 3 0 10 "Gain"
data : outside called air
arithmetic : standard
rule : { gain * ~soil * outside } 1 { t })");
    CHECK_THAT(scratch.shell("tessera new warm.module a --give 'soil soil.asc'").err, has("needs its outside"));
    scratch.output("tessera new warm.module a --give 'soil soil.asc' --give 'outside air.csv' && rm warm.module *.asc");
    CHECK(valueAfter(scratch, "a/warm.ma", "-t1s", "4,4") == Approx(600));
    CHECK(valueAfter(scratch, "a/warm.ma", "-t1s --set gain=1", "0,0") == Approx(100));
}

TEST_CASE("a list of rasters is copied with them, and its rain falls in full") {
    Scratch scratch;
    scratch.write("flat.asc", islandGrid("0", "0"));
    scratch.write("a.asc", islandGrid("2", "2"));
    scratch.write("b.asc", islandGrid("5", "5"));
    scratch.write("radar.csv", "time,file\n2026-07-01 00:00,a.asc\n2026-07-01 00:10,b.asc\n");
    scratch.output("tessera new flood m --elevation flat.asc --rain 'radar.csv unit mm' && rm *.asc radar.csv");
    CHECK(valueAfter(scratch, "m/flood.ma", "-t1h --set openEdges=0", "4,4") == Approx(0.007));
}

TEST_CASE("each inflow of a new flood has its own hydrograph, in both forms of the equations") {
    Scratch scratch;
    scratch.write("flat.asc", islandGrid("0", "0"));
    scratch.write("a.csv", "time,discharge\n0h,1\n3h,1\n");
    scratch.write("b.csv", "time,discharge\n0h,3\n3h,3\n");
    for (const std::string form : {"inertial", "full"}) {
        scratch.output(
            fmt::format("tessera new flood {0} --elevation flat.asc --equations {0} --inflow 500045,4000135=a.csv "
                        "--inflow 500225,4000135=b.csv",
                        form));
        // Three hours of 4 m³/s spread over 81 cells of 900 m².
        CHECK(valueAfter(scratch, form + "/flood.ma", "-t3h --set openEdges=0", "4,4") ==
              Approx(4 * 3 * 3600.0 / 81 / 900).epsilon(0.05));
    }
}

}  // namespace tessera::test
