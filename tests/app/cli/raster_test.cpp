#include <iterator>
#include <sstream>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "tests/support/catch.h"
#include "tests/support/rasters.h"
#include "tests/support/scratch.h"

namespace tessera::test {

TEST_CASE("a raster survives import and export, as gdalinfo sees it") {
    Scratch scratch;
    scratch.write("a.asc", gridHeader + "1.5 -9999 3\n-4 0.1 -9999\n");
    scratch.output(
        "gdal_translate -q -oo DATATYPE=Float64 -a_srs EPSG:32631 a.asc in.tif && gdal_translate -q -of AAIGrid in.tif "
        "in.asc");
    writeMapModel(scratch, fmt::format("initialRaster : in.{}", GENERATE("tif", "asc")));
    CHECK(lastValues(scratch) == "1.5,NA,3\n-4,0.1,NA\n");
    const auto original = nlohmann::json::parse(scratch.output("gdalinfo -json -stats in.tif"));
    for (const std::string name : {"out.tif", "out.asc", "out.nc"}) {
        INFO(name);
        const auto exported = nlohmann::json::parse(
            scratch.output(fmt::format("tessera export r.tsr -o {0} && gdalinfo -json -stats {0}", name)));
        CHECK(exported["size"] == original["size"]);
        CHECK(exported["geoTransform"] == original["geoTransform"]);
        for (const char* key : {"noDataValue", "minimum", "maximum", "mean"}) {
            CHECK(exported["bands"][0][key] == original["bands"][0][key]);
        }
        CHECK_THAT(scratch.output("gdalsrsinfo -o epsg " + name), has("EPSG:32631"));
        CHECK(scratch.output("gdallocationinfo -valonly -geoloc " + name + " 500075 4600045") == "3\n");
    }
}

TEST_CASE("rasters fill ports, variables and planes, from PNG and CSV too") {
    Scratch scratch;
    scratch.write("a.asc", gridHeader + "1 2 3\n4 5 6\n");
    scratch.write("b.csv", "west;middle;east\r\n0,5;;1\r\n2;3;4\r\n");
    scratch.output("gdal_translate -q -of PNG -ot Byte -a_nodata none a.asc a.png");
    writeMapModel(scratch, "neighborPorts : p stateVariables : v initialRaster : ~p a.png initialRaster : $v b.csv",
                  "rule : { 10 * (0,0)~p + $v } 1 { t }");
    CHECK(lastValues(scratch) == "10.5,NA,31\n42,53,64\n");
    writeMapModel(scratch, "initialRaster : a.asc plane 1");
    CHECK(lastValues(scratch) == "0,0,0\n0,0,0\n");
    CHECK(lastValues(scratch, "--plane 1") == "1,2,3\n4,5,6\n");
}

TEST_CASE("a raster's numbers do not depend on the locale") {
    Scratch scratch;
    scratch.write("a.asc", gridHeader + "1.5 2 3\n4 5 6.25\n");
    writeMapModel(scratch, "initialRaster : a.asc");
    const std::string german = "export " + preloaded + "LOCPATH=$PWD LC_ALL=de_DE.UTF-8 && ";
    REQUIRE(scratch.output("localedef -i de_DE -f UTF-8 ./de_DE.UTF-8 && " + german + "locale decimal_point") == ",\n");
    // Left to itself, Python does not use the locale for numbers either.
    REQUIRE(scratch.output(german + "python3 -c 'import locale; print(locale.str(1.5))'") == "1,5\n");
    CHECK_THAT(scratch.output(german + "tessera run m.ma --record r.tsr && tessera export r.tsr -o b.asc && cat b.asc"),
               has("1.5 2") && has("6.25"));
}

TEST_CASE("a raster that does not fit or cannot be read is named, with the cause") {
    Scratch scratch;
    scratch.write("a.asc", gridHeader + "1 2 3\n4 5 6\n");
    scratch.write("comma.asc", gridHeader + "1 2 3\n4 1,5 6\n");
    scratch.write("short.asc", gridHeader + "1 2 3\n4\n");
    scratch.write("small.csv", "1,2\n");
    scratch.write("ragged.csv", "1,2\n3\n");
    scratch.write("junk.tif", "not a raster");
    scratch.output(
        "gdal_translate -q -outsize 300 300 a.asc big.tif && head -c 2000 big.tif > cut.tif && gdal_translate -q "
        "-a_ullr 0 60 90 0 a.asc far.tif");
    for (const auto& [keys, problem] : std::vector<std::pair<std::string, std::string>>{
             {"dim : (3,3) initialRaster : a.asc", "'a.asc' has 2 rows and 3 columns, but [c] has 3 and 3"},
             {"initialRaster : a.asc initialRaster : small.csv", "'small.csv' has 1 rows and 2 columns"},
             {"initialRaster : a.asc initialRaster : far.tif", "'far.tif' does not overlap 'a.asc'"},
             {"initialRaster : comma.asc", "comma.asc:8:3: error: "},
             {"initialRaster : short.asc", "promises 6 values, but the grid has 4"},
             {"initialRaster : ragged.csv", "ragged.csv:2:1: error: this row has 1"},
             {"initialRaster : junk.tif", "cannot read 'junk.tif'"},
             {"initialRaster : cut.tif", "cannot read 'cut.tif'"},
             {"initialRaster : none.tif", "cannot read 'none.tif'"},
             {"initialRaster : a.asc band 2", "band"},
             {"initialRaster : $v a.asc", "'v' is not among"}}) {
        writeMapModel(scratch, keys);
        const ProgramResult result = scratch.shell("tessera check m.ma");
        CHECK(result.status == 1);
        CHECK_THAT(result.err, has(problem));
    }
}

TEST_CASE("the empty rows and columns that a spreadsheet leaves get a warning") {
    Scratch scratch;
    scratch.write("a.csv", "1,2,\n,,\n");
    writeMapModel(scratch, "initialRaster : a.csv");
    CHECK_THAT(scratch.shell("tessera check m.ma").err,
               has("a.csv:1:1: warning: every row ends") && has("a.csv:2:1: warning: this row"));
}

TEST_CASE("raster classes choose rules, and a class without any is one message") {
    Scratch scratch;
    scratch.write("a.csv", "1,2,7\n");
    writeMapModel(scratch, "zoneRaster : a.csv 1 one 2 two",
                  "rule : 30 1 { t } [one] rule : 10 1 { t } [two] rule : 20 1 { t }");
    CHECK(lastValues(scratch) == "10,20,30\n");

    scratch.output("gdal_create -outsize 100 100 -burn 9 b.tif");
    scratch.write("m.ma", "[top] components : c [c] type : cell zoneRaster : b.tif 1 r [r] rule : 1 1 { t }");
    const std::string errors = scratch.shell("tessera check m.ma").err;
    CHECK_THAT(errors, has("cell (0,0) has no rules, like 9999 others"));
    CHECK(errors.find("error:") == errors.rfind("error:"));
}

TEST_CASE("a raster is resampled onto hexagons and triangles, and back") {
    Scratch scratch;
    std::string rows;
    for (int row = 0; row < 20; ++row) {
        for (int column = 0; column < 30; ++column) {
            rows += fmt::format("{}{}", column + 2 * row, column == 29 ? '\n' : ',');
        }
    }
    scratch.write("a.csv", rows);
    writeMapModel(scratch,
                  fmt::format("lattice : {} initialRaster : a.csv linear", GENERATE("hexagonal", "triangular")));
    std::istringstream result(lastValues(scratch));
    for (int pixel = 0; pixel < 600; ++pixel) {
        double value = -10;
        (result >> value).ignore();
        const int row = pixel / 30;
        REQUIRE(value == Approx(pixel % 30 + 2 * row).margin(2));
    }
}

TEST_CASE("an ensemble maps the mean and a probability") {
    Scratch scratch;
    writeMapModel(scratch, "dim : (1,3)",
                  "rule : { if(random < cellPos(1) / 2, 10, -1) } 1 { time = 0 } rule : { } 0 { t }");
    const std::string command = "tessera ensemble m.ma --seeds 1:400 --mean mean.csv --probability p.csv";
    std::istringstream maps(scratch.output(command + " && cat p.csv mean.csv | tr , ' '"));
    const std::vector<double> values{std::istream_iterator<double>(maps), {}};
    REQUIRE(values.size() == 6);
    CHECK((values[0] == 0 && values[2] == 1 && values[3] == -1 && values[5] == 10));
    CHECK(values[1] == Approx(0.5).margin(0.08));
    CHECK(values[4] == Approx(11 * values[1] - 1));
    const std::string first = scratch.read("mean.csv");
    CHECK(scratch.output(command + " --threads 1 && cat mean.csv") == first);
}

TEST_CASE("only a model with a raster loads GDAL") {
    Scratch scratch;
    scratch.write("a.asc", gridHeader + "1 2 3\n4 5 6\n");
    const auto loadsGdal = [&](const std::string& keys) {
        writeMapModel(scratch, keys);
        return scratch.shell("export LD_DEBUG=files && tessera run m.ma").err.find("libgdal") != std::string::npos;
    };
    CHECK_FALSE(loadsGdal("dim : (2,3)"));
    CHECK(loadsGdal("initialRaster : a.asc"));
}

}  // namespace tessera::test
