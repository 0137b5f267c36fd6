#include "tests/support/graphs.h"

#include <fmt/format.h>

#include "tests/support/catch.h"

namespace tessera::test {
namespace {

const std::string towns =
    featuresOf({{R"("code": "A1", "town": "Sudbury / Nord", "out": 8)", rectangle(-75.02, 45, -75.01, 45.01)},
                {R"("code": "B2", "town": "Perth", "out": 0)", rectangle(-75.01, 45, -75, 45.01)},
                {R"("code": "007", "town": "Almonte, \"old\"", "out": 0)", rectangle(-75, 45, -74.99, 45.01)}});
const std::string passing = "rule : { max(self, max(n for n) / 2) } 10 { t }";

const std::string scenario = R"({"scenario": {"shape": [1, 2], "origin": [-1, 0]}, "cells": {
    "default": {"state": {"sick": 0, "age": 5}, "neighborhood": [{"type": "moore"}]},
    "first": {"state": {"sick": 1}, "cell_map": [[-1, 0]]}}})";

}  // namespace

TEST_CASE("polygons of any format run, and export with their names and projection", "[graphs]") {
    const auto [file, options, code] = GENERATE(table<std::string, std::string, std::string>(
        {{"b.geojson", "", "4326"}, {"b.gpkg", "-t_srs EPSG:32618", "32618"}, {"b.shp", "-t_srs EPSG:3857", "3857"}}));
    Scratch scratch;
    scratch.write("a.geojson", towns);
    scratch.write("m.ma", graphModel("cells : " + file, passing));
    scratch.output(fmt::format("ogr2ogr {} {} a.geojson && tessera check m.ma --edges edges.csv", options, file));
    CHECK_THAT(scratch.read("edges.csv"), has("from,to,weight\nB2,A1,1111.3"));

    // The saved run needs none of the files.
    scratch.output("tessera run m.ma -t1s --record r.tsr && rm a.geojson b.* m.ma");
    CHECK(scratch.output("tessera export r.tsr --port out -o out.csv && cat out.csv") ==
          "code,time,out\nA1,00:00:01:000,8\nB2,00:00:01:000,4\n007,00:00:01:000,2\n");
    for (const std::string name : {"out.gpkg", "out.geojson"}) {
        const std::string info = scratch.output(
            fmt::format("tessera export r.tsr --at 10ms -o {0} && ogrinfo -al {0} -where \"code = 'B2'\"", name));
        CHECK_THAT(info,
                   has(fmt::format("ID[\"EPSG\",{}]]\n", code)) && has("out (Real) = 4\n") && has("MULTIPOLYGON"));
        scratch.write("again.ma", graphModel("cells : " + name, passing));
        CHECK_THAT(scratch.output("tessera check again.ma"), has("a graph of 3 cells and 4 edges"));
    }
    CHECK_THAT(scratch.shell("tessera export r.tsr -o out.tif").err,
               has("the cells of a graph go into a .gpkg, .geojson or .csv file"));
}

TEST_CASE("the tools take a graph's cells by name, in saved runs and in logs", "[graphs]") {
    Scratch scratch;
    scratch.write("a.geojson", towns);
    scratch.write("m.ma", graphModel("cells : a.geojson name town", passing));
    scratch.output("tessera run m.ma -t1s --record r.tsr -l r.log --intervene '50ms@c(Sudbury / Nord)=16'");
    const std::string series =
        "time,ms,c(Sudbury / "
        "Nord),c(Perth)\n00:00:00:000,0,8,0\n00:00:00:010,10,8,4\n00:00:00:050,50,16,4\n00:00:00:060,60,16,8\n";
    for (const std::string source : {"r.tsr", "r.log", "r.log -m m.ma"}) {
        CHECK(scratch.output("tessera extract " + source + " --cell 'Sudbury / Nord' perth") == series);
    }
    CHECK_THAT(scratch.output("tessera draw r.tsr"), has("\t(Perth) = 8\n"));
    CHECK_THAT(scratch.output("tessera explain r.tsr --cell Perth --at 50ms"),
               has("c(Perth) evaluated at 00:00:00:050, woken by\n  c(Sudbury / Nord)  ->  16\n") &&
                   has("for n = (Sudbury / Nord)  ->  16\n"));
    CHECK_THAT(scratch.shell("tessera extract r.tsr --cell Pert").err,
               has("there is no cell 'Pert'; did you mean 'Perth'?"));
    CHECK_THAT(scratch.shell("tessera error r.tsr r.log").err, has("-m MODEL gives a log those of its model"));
    CHECK(scratch.shell("tessera error r.tsr r.log -m m.ma").status == 0);
    CHECK_THAT(scratch.shell("tessera translate m.ma -o t.ma").err, has("CD++ has no graphs"));
    CHECK_THAT(scratch.shell("tessera run m.ma -l a.geojson").err, has("is an input"));
}

TEST_CASE("sweeps and ensembles run on a graph", "[graphs]") {
    Scratch scratch;
    scratch.write("e.csv", "from,to,weight\nhub,sure,1\nhub,even,0.5\nhub,never,0\n");
    scratch.write("m.ma", graphModel("edges : e.csv initialRange : hub 1",
                                     "rule : 1 1 { time = 0 and any(random < weight(n) for n) } rule : { } 0 { t }"));
    scratch.output("tessera ensemble m.ma -t1s --seeds 1:400 --least 1 --probability p.csv");
    const std::string table = scratch.read("p.csv");
    CHECK_THAT(table, has("name,time,probability\n") && has("sure,00:00:01:000,1\n") && has("never,00:00:01:000,0\n"));
    CHECK(std::stod(table.substr(table.find("even") + 18)) == Approx(0.5).margin(0.08));
    CHECK(std::ranges::count(scratch.output("tessera sweep m.ma -t1s --quanta 0.5,2"), '\n') == 3);
}

TEST_CASE("Cadmium's logs open by themselves, and take names and places from a scenario, polygons or a model",
          "[graphs]") {
    Scratch scratch;
    const std::string rows =
        "time;model_id;model_name;port_name;data\n0;1;(-1,1);;<0,5>\n0;2;(-1,0);;<1,5>\n0;1;(-1,1);outputNeighborhood;<"
        "0,5>\n"
        "0;1;(-1,1);;<1,5>\n0;2;(-1,0);outputNeighborhood;<1,5>\n0;3;clock;out;7\n1.5;1;(-1,1);outputNeighborhood;<1,5>"
        "\n1.5;1;(-1,1);;<1,5>\n";
    scratch.write("a.csv", "sep=;\n" + rows);
    scratch.output("tail -n +2 a.csv | tr ';' ',' > commas.csv");
    scratch.write("s.json", scenario);
    const std::string values = "\n00:00:00:000,0,1,0\n00:00:00:001:0.5,1.5,1,1\n";
    CHECK(scratch.output("tessera extract a.csv") == "time,ms,\"cells(-1,0)\",\"cells(-1,1)\"" + values);
    CHECK(scratch.output("tessera extract commas.csv -m s.json") ==
          "time,ms,\"cells(-1,0)~sick\",\"cells(-1,1)~sick\"" + values);

    scratch.write("m.ma",
                  graphModel("cells : s.json", "rule : { ~sick := max(self~sick, max(n~sick for n)); } 1.5 { t }"));
    scratch.output("tessera run m.ma -t1s --record r.tsr");
    CHECK(scratch.output("tessera extract a.csv -m m.ma") == scratch.output("tessera extract r.tsr"));
    CHECK(scratch.output("tessera draw r.tsr -w2 -p0").find("   0| 1 1|") != std::string::npos);

    scratch.write("a.geojson", towns);
    scratch.write("b.csv",
                  "time;model_id;model_name;port_name;data\n0;1;B2;outputNeighborhood;{ill:0.5, shut: "
                  "true}\n0;2;007;outputNeighborhood;{ill:0, shut: false}\n");
    scratch.output("tessera export b.csv -m a.geojson -o b.geojson");
    CHECK_THAT(scratch.read("b.geojson"),
               has(R"("code": "B2", "time": "00:00:00:000", "ill": 0.5, "shut": 1.0)") && has("-75.01"));
    CHECK_THAT(scratch.shell("tessera extract b.csv -m s.json").err,
               has("b.csv is not a log of those cells: it has one called 'B2'"));

    scratch.write("one.txt", "0\nState for model city_A1 is <3,4>\n1\nState for model city_A1 is <5,6>\n");
    CHECK(scratch.output("tessera extract one.txt --port v2") ==
          "time,ms,cells(A1)~v2\n00:00:00:000,0,4\n00:00:00:001,1,6\n");
    scratch.write("bad.csv", rows + "1;1;(-1,1);;<1,5>\n");
    CHECK_THAT(scratch.shell("tessera extract bad.csv").err, has("bad.csv:10:1: error: time runs backwards"));
}

}  // namespace tessera::test
