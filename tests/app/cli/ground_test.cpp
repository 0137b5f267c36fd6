#include <cmath>
#include <iterator>
#include <sstream>

#include <fmt/format.h>

#include "engine/recording/saved/database.h"
#include "tests/support/catch.h"
#include "tests/support/rasters.h"

namespace tessera::test {

namespace {

/// Writes a GeoTIFF of 40 by 40 pixels whose values are `value(row, column)`.
template <typename Value>
void writeSquareMap(Scratch& scratch, const std::string& name, const std::string& system, const std::string& transform,
                    Value value) {
    std::string text = "ncols 40\nnrows 40\nxllcorner 0\nyllcorner 0\ncellsize 1\n";
    for (int row = 0; row < 40; ++row) {
        for (int column = 0; column < 40; ++column) {
            text += fmt::format("{:.3f}{}", 1.0 * value(row, column), column == 39 ? '\n' : ' ');
        }
    }
    scratch.write("pixels.asc", text);
    scratch.write("placed.vrt", fmt::format(R"(<VRTDataset rasterXSize="40" rasterYSize="40"><SRS>{}</SRS>
        <GeoTransform>{}</GeoTransform><VRTRasterBand dataType="Float32" band="1"><SimpleSource>
        <SourceFilename>pixels.asc</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>)",
                                            system, transform));
    scratch.output("gdal_translate -q placed.vrt " + name);
}

double ramp(int row, int column) {
    return 100.0 * row + column;
}

double numberIn(Scratch& scratch, const std::string& keys, const std::string& expression) {
    writeMapModel(scratch, keys, "rule : { " + expression + " } 1 { t }");
    return std::stod(lastValues(scratch));
}

std::vector<double> numbersOf(std::string csv) {
    std::ranges::replace(csv, ',', ' ');
    std::istringstream stream(csv);
    return {std::istream_iterator<double>(stream), {}};
}

const std::string utmPixels = "500000, 30, 0, 4601200, 0, -30";

}  // namespace

TEST_CASE("a space knows its distances in metres, whatever the raster's units and pixels") {
    // A degree at 42° is 82,851 m along the parallel and 111,073 m along the meridian. Web Mercator doubles all at 60°.
    const auto [system, transform, dim, width, height] =
        GENERATE(table<std::string, std::string, std::string, double, double>({
            {"EPSG:32631", utmPixels, "", 30, 30},
            {"EPSG:32631", "500000, 20, 0, 4601200, 0, -40", "", 20, 40},
            {"EPSG:32631", "500000, 24, 18, 4601200, 18, -24", "", 30, 30},
            {"EPSG:2227", "6000000, 100, 0, 2100000, 0, -100", "", 30.48, 30.48},
            {"EPSG:3857", "0, 60, 0, 8400938, 0, -60", "", 30.05, 30.05},
            {"EPSG:4326", "2, 0.00025, 0, 42.005, 0, -0.00025", "dim : (40,40)", 20.713, 27.768},
            {"EPSG:4326", "2, 0.00025, 0, 42.005, 0, -0.00025", "", 20.713, 20.713},
        }));
    INFO(system << ' ' << transform << ' ' << dim);
    Scratch scratch;
    writeSquareMap(scratch, "g.tif", system, transform, ramp);
    const std::string keys = "initialRaster : g.tif " + dim;
    CHECK(numberIn(scratch, keys, "cellWidth") == Approx(width).epsilon(1e-3));
    CHECK(numberIn(scratch, keys, "cellHeight") == Approx(height).epsilon(1e-3));
    CHECK(scratch.shell("tessera check m.ma").err.empty());
    CHECK(numberIn(scratch, keys, "cellSpacing") == Approx(width).epsilon(1e-3));
    CHECK((scratch.shell("tessera check m.ma").err.find("warning: cellSpacing") != std::string::npos) ==
          (width != height));
}

TEST_CASE("a length that is not known to be in metres gets a warning") {
    Scratch scratch;
    scratch.write("a.csv", "1,2\n");
    scratch.write("a.asc", "ncols 2\nnrows 1\nxllcorner 2\nyllcorner 42\ncellsize 0.00025\n1 2\n");
    writeSquareMap(scratch, "world.tif", "EPSG:4326", "-180, 9, 0, 90, 0, -4.5", ramp);
    for (const auto& [name, cause] :
         std::vector<std::pair<std::string, std::string>>{{"a.csv", "how large its pixels are"},
                                                          {"a.asc", "if those are degrees"},
                                                          {"world.tif", "off at its edges"}}) {
        writeMapModel(scratch, "initialRaster : " + name, "rule : { cellWidth } 1 { t }");
        CHECK_THAT(scratch.shell("tessera check m.ma").err, has(cause));
    }
    CHECK(numberIn(scratch, "dim : (1,1) [parameters] cellWidth : 7", "cellWidth") == 7);
}

TEST_CASE("degrees are projected, with every value in its place") {
    const auto [west, pixel] =
        GENERATE(table<double, double>({{2, 0.00025}, {280, 0.00025}, {179.995, 0.00025}, {2, 0.2}}));
    INFO(west << ' ' << pixel);
    Scratch scratch;
    writeSquareMap(scratch, "g.tif", "EPSG:4326", fmt::format("{0}, {1}, 0, 42, 0, -{1}", west, pixel), ramp);
    writeMapModel(scratch, "initialRaster : g.tif nearest");
    CHECK_THAT(scratch.output("tessera check m.ma 2>&1"), has("g.tif is warped") && !has("warning"));
    CHECK((lastValues(scratch).find("NA") == std::string::npos) == (pixel < 0.1));
    CHECK(std::stod(scratch.output(
              fmt::format("tessera export r.tsr -o o.tif && gdallocationinfo -valonly -wgs84 o.tif {} {}",
                          west + 30.5 * pixel, 42 - 10.5 * pixel))) == Approx(1030).margin(1));
}

TEST_CASE("a raster that is stored from the south or the east is the same map") {
    Scratch scratch;
    writeMapModel(scratch, "initialRaster : g.tif");
    const auto exported = [&] {
        const std::string values = lastValues(scratch);
        return values + scratch.output("tessera export r.tsr -o o.pvd --at 0s && grep -a ImageData o/*.vti");
    };
    writeSquareMap(scratch, "g.tif", "EPSG:32631", utmPixels, ramp);
    const std::string upright = exported();
    CHECK_THAT(upright, has("Origin=\"500000 4600000 0\""));
    writeSquareMap(scratch, "g.tif", "EPSG:32631", "500000, 30, 0, 4600000, 0, 30",
                   [](int row, int column) { return ramp(39 - row, column); });
    CHECK(exported() == upright);
    CHECK(lastValues(scratch, "", "--semantics 1").starts_with("3900,"));
    writeSquareMap(scratch, "g.tif", "EPSG:32631", "501200, -30, 0, 4601200, 0, -30",
                   [](int row, int column) { return ramp(row, 39 - column); });
    CHECK(exported() == upright);
}

TEST_CASE("an export keeps a rotation, or is refused") {
    Scratch scratch;
    writeSquareMap(scratch, "g.tif", "EPSG:32631", "500000, 24, 18, 4601200, 18, -24", ramp);
    writeMapModel(scratch, "initialRaster : g.tif");
    lastValues(scratch);
    CHECK(scratch.output("tessera export r.tsr -o o.tif && gdallocationinfo -valonly -geoloc o.tif 500921 4601497") ==
          "1030\n");
    CHECK_THAT(scratch.output("tessera export r.tsr -o o.pvd --at 0s && grep -a Origin o/*.vti"),
               has(R"(Origin="500720 4600240 0" Spacing="30 30 30" Direction="0.8 -0.6 0 0.6 0.8 0 0 0 1")"));
    for (const std::string name : {"o.asc", "o.nc"}) {
        CHECK_THAT(scratch.shell("tessera export r.tsr -o " + name).err, has("cannot hold a rotated grid"));
        CHECK(!exists(scratch / name));
    }
}

TEST_CASE("other rasters are warped onto the first: classes by the nearest pixel, and the rest linearly") {
    Scratch scratch;
    writeSquareMap(scratch, "first.tif", "EPSG:32631", "500300, 15, 0, 4600900, 0, -15", ramp);
    writeSquareMap(scratch, "height.tif", "EPSG:32631", utmPixels, ramp);
    writeSquareMap(scratch, "cover.tif", "EPSG:32631", utmPixels, [](int, int column) { return column < 20 ? 1 : 9; });
    const std::string system = GENERATE("EPSG:32631", "EPSG:32630", "EPSG:4326");
    scratch.output(fmt::format(
        "gdalwarp -q -r bilinear -t_srs {0} height.tif h.tif && gdalwarp -q -dstnodata 0 -t_srs {0} cover.tif c.tif",
        system));
    writeMapModel(scratch,
                  "neighborPorts : h c initialRaster : first.tif initialRaster : ~h h.tif initialRaster : ~c c.tif");
    CHECK_THAT(scratch.output("tessera check m.ma 2>&1"),
               has("h.tif is warped") && has("by linear") && has("as classes") && !has("warning"));
    const std::vector<double> heights = numbersOf(lastValues(scratch, "--port h"));
    const std::vector<double> classes = numbersOf(lastValues(scratch, "--port c"));
    REQUIRE(heights.size() == 1600);
    for (int cell = 0; cell < 1600; ++cell) {
        const int row = cell / 40;
        const int column = cell % 40;
        REQUIRE(heights[cell] ==
                Approx(100 * (9.75 + row / 2.0) + 9.75 + column / 2.0).margin(system == "EPSG:32631" ? 1e-6 : 10));
        REQUIRE((classes[cell] == (column < 20 ? 1 : 9) ||
                 (std::abs(column - 20) < 3 && classes[cell] == (column < 20 ? 9 : 1))));
    }
}

TEST_CASE("a saved run keeps its warped rasters, and does not warp them again") {
    Scratch scratch;
    writeSquareMap(scratch, "g.tif", "EPSG:4326", "2, 0.00025, 0, 42, 0, -0.00025", ramp);
    writeMapModel(scratch, "initialRaster : g.tif");
    lastValues(scratch);
    recording::Database(scratch / "r.tsr", "r.tsr", 0)
        .run("UPDATE files SET text = zeroblob(length(text)) WHERE CAST(request AS TEXT) LIKE 'derived:linear%'");
    recording::Database(scratch / "r.tsr", "r.tsr", 0).run("DELETE FROM checkpoints");
    const ProgramResult result = scratch.shell("tessera export r.tsr -o o.csv && tail -n 1 o.csv");
    CHECK(result.out.starts_with("0,0,0,"));
    CHECK_THAT(result.err, has("warning"));
}

TEST_CASE("a raster of other ground is an error, and one of a part a warning") {
    Scratch scratch;
    writeSquareMap(scratch, "a.tif", "EPSG:32631", utmPixels, ramp);
    writeSquareMap(scratch, "zone.tif", "EPSG:32610", utmPixels, ramp);
    writeSquareMap(scratch, "half.tif", "EPSG:32631", "500600, 30, 0, 4601200, 0, -30", ramp);
    writeMapModel(scratch, "neighborPorts : p initialRaster : a.tif initialRaster : ~p zone.tif");
    CHECK_THAT(scratch.shell("tessera check m.ma").err,
               has("error: 'zone.tif' does not overlap 'a.tif'") && has("zone 10N"));
    writeMapModel(scratch, "neighborPorts : p initialRaster : a.tif initialRaster : ~p half.tif");
    CHECK_THAT(scratch.shell("tessera check m.ma").err, has("warning: 'half.tif' covers only 50%"));
    CHECK_THAT(lastValues(scratch, "--port p"), has("NA,NA,0,1,2,"));

    // The same raster, as an ESRI ASCII grid.
    scratch.output("gdal_translate -q -of AAIGrid a.tif a.asc && rm -f *.aux.xml");
    writeMapModel(scratch, "neighborPorts : p initialRaster : a.tif initialRaster : ~p a.asc");
    CHECK_THAT(scratch.output("tessera check m.ma"), !has("warped"));
}

TEST_CASE("the terrain fire crosses oblong pixels at one rate, from level ground") {
    Scratch scratch;
    scratch.output(fmt::format("cp '{}'/*.ma .", projectFile("models/fire-terrain").string()));
    for (const auto& [name, value] : std::vector<std::pair<std::string, double>>{
             {"fuel", 1}, {"height", 500}, {"moisture", 0.06}, {"wind", 0}, {"towards", 0}}) {
        scratch.write(
            name + ".asc",
            fmt::format(
                "ncols 3\nnrows 3\nxllcorner 0\nyllcorner 0\ndx 20\ndy 40\n{0} {0} {0}\n{0} {0} {0}\n{0} {0} {0}\n",
                value));
    }
    scratch.output("tessera run fire-terrain.ma --set row=1 --set column=1 --record r.tsr");
    const auto port = [&](const std::string& name) {
        return numbersOf(scratch.output("tessera export r.tsr -o o.csv --port " + name + " && cat o.csv"));
    };
    CHECK(port("height") == std::vector(9, 500.0));
    const std::vector<double> minutes = port("out");
    const double rate = port("rate")[0];
    CHECK(rate == Approx(1.40).margin(0.005));
    CHECK(minutes[5] == Approx(20 / rate));
    CHECK(minutes[1] == Approx(40 / rate));
    CHECK(minutes[0] == Approx(std::hypot(20, 40) / rate));
}

}  // namespace tessera::test
