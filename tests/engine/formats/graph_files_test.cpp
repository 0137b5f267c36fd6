#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/geometry/graph_drawing.h"
#include "engine/base/packet.h"
#include "tests/support/catch.h"
#include "tests/support/graphs.h"

namespace tessera::test {
namespace {

std::shared_ptr<const CellGraph> graphOf(const std::string& keys, const Files& files) {
    Scratch scratch;
    const auto model = loadValid(onDisk(scratch, graphModel(keys), files));
    return {model, model->spaces[0].lattice.graph()};
}

std::string graphProblems(const std::string& keys, const Files& files) {
    Scratch scratch;
    return problemsOf(onDisk(scratch, graphModel(keys), files));
}

/// The cells that a cell reads, with their weights. The cell itself is listed only if a scenario says that it reads
/// itself.
std::string edgesInto(const CellGraph& graph, const std::string& name) {
    const std::uint32_t cell = graph.names.find(name).value();
    std::vector<std::string> edges;
    if (graph.isScenario && graph.readsItself.ofCells[cell] == 1) {
        edges.push_back(fmt::format("self {:g}", graph.columns[0].ofCells[cell]));
    }
    for (std::size_t edge = graph.sources.starts[cell]; edge < graph.sources.starts[cell + 1]; ++edge) {
        edges.push_back(fmt::format("{} {:g}", graph.names[graph.sources.cells[edge]], graph.columns[0].ofEdges[edge]));
    }
    return fmt::format("{}", fmt::join(edges, ", "));
}

double fieldOf(const CellGraph& graph, const std::string& field, const std::string& name) {
    const auto found = std::ranges::find(graph.fields, field, &CellGraph::Field::name);
    REQUIRE(found != graph.fields.end());
    return found->values[graph.names.find(name).value()];
}

std::string gridOf(const std::string& scenario, const std::string& neighbourhood, const std::string& more = "") {
    return fmt::format(
        "{{\"scenario\": {{{}}},\n\"cells\": {{\"default\": {{\"state\": 0, \"neighborhood\":\n[{}]}}\n{}}}}}",
        scenario, neighbourhood, more);
}

/// b and c lie along one side of a, d touches c at a corner, and e fills a hole in a. The numbers are too large for
/// degrees.
const std::string plots = featuresOf(
    {{R"("name": "a", "people": "12")",
      R"({"type": "Polygon", "coordinates": [[[0,0],[1000,0],[1000,1000],[0,1000],[0,0]], [[400,400],[600,400],[600,600],[400,600],[400,400]]]})"},
     {R"("name": "b", "people": "3.5")", rectangle(1000, 0, 1500, 300)},
     {R"("name": "c", "people": null)", rectangle(1000, 300, 1500, 1200)},
     {R"("name": "d", "people": "0")", rectangle(1500, 1200, 1600, 1300)},
     {R"("name": "e", "people": "1")", rectangle(400, 400, 600, 600)}});

}  // namespace

TEST_CASE("polygons are neighbours along their borders, whose lengths are the weights", "[graphs]") {
    const auto graph = graphOf("cells : p.geojson", {{"p.geojson", plots}});
    CHECK(edgesInto(*graph, "a") == "b 300, c 700, e 800");
    CHECK(edgesInto(*graph, "c") == "a 700, b 500");
    CHECK(edgesInto(*graphOf("cells : p.geojson edges : corners", {{"p.geojson", plots}}), "d") == "c 0");
    CHECK(edgesInto(*graphOf("cells : p.geojson edges : within 700", {{"p.geojson", plots}}), "c") == "b 1, d 1");
    CHECK(fieldOf(*graph, "area", "a") == 960'000);
    CHECK(fieldOf(*graph, "perimeter", "a") == 4800);
    CHECK(fieldOf(*graph, "people", "b") == 3.5);
    CHECK(std::isnan(fieldOf(*graph, "people", "c")));
    CHECK_THAT(graphProblems("cells : p.geojson", {{"p.geojson", plots}}),
               has("m.ma:5:9: warning: a cell is an island, with no edge to or from any other: 'd'"));

    const Files apart{{"p.geojson", featuresOf({{R"("id": 7)", rectangle(0, 0, 1000, 1000)},
                                                {R"("id": 8)", rectangle(1002, 200, 2000, 700)}})}};
    CHECK(edgesInto(*graphOf("cells : p.geojson", apart), "7").empty());
    CHECK(edgesInto(*graphOf("cells : p.geojson edges : borders 3", apart), "7") == "8 500");
}

TEST_CASE("on the earth, lengths are in metres along the ground", "[graphs]") {
    // On WGS 84 at 45°, a degree of latitude is 111,132 m, and one of longitude 78,847 m.
    const auto graph = graphOf("cells : p.geojson",
                               {{"p.geojson", featuresOf({{R"("name": "w")", rectangle(9.9, 44.95, 10, 45.05)},
                                                          {R"("name": "e")", rectangle(10, 44.95, 10.1, 45.05)},
                                                          {R"("name": "n")", rectangle(9.9, 45.05, 9.94, 45.1)}})}});
    CHECK(graph->columns[0].ofEdges[0] == Approx(11'113.2).epsilon(1e-5));
    CHECK(graph->columns[0].ofEdges[1] == Approx(0.04 * 78'778).epsilon(1e-4));
    CHECK(fieldOf(*graph, "area", "w") == Approx(11'113.2 * 7884.7).epsilon(1e-4));
    CHECK(graph->measure(CellGraph::Measure::East).ofEdges[0] == Approx(7884.7).epsilon(1e-5));
    CHECK(graph->measure(CellGraph::Measure::North).ofEdges[1] == Approx(0.075 * 111'132).epsilon(1e-3));

    // From Heathrow to Kennedy airport is 5,555 km.
    const auto flight = graphOf("cells : c.csv edges : within 6e6",
                                {{"c.csv", "code,lat,lon\nLHR,51.47,-0.4543\nJFK,40.6413,-73.7781\n"}});
    CHECK(flight->measure(CellGraph::Measure::Distance).ofEdges[0] == Approx(5'555'000).epsilon(1e-3));
}

TEST_CASE("a point of the drawing finds its cell, also in a hole", "[graphs]") {
    const auto graph = graphOf("cells : p.geojson", {{"p.geojson", plots}});
    const GraphDrawing& drawing = graph->drawing();
    const double unit = drawing.toMap({1, 0}).x;
    for (std::uint32_t cell = 0; cell < graph->size(); ++cell) {
        CHECK(drawing.cellAt(drawing.centre(cell)) == cell);
    }
    CHECK(drawing.cellAt({500 / unit, 800 / unit}) == 4U);
    CHECK_FALSE(drawing.cellAt({100 / unit, 100 / unit}));
    double area = 0;
    for (const Ring& piece : trapezoids(drawing.rings(0))) {
        area += (piece[1].x - piece[0].x + piece[2].x - piece[3].x) / 2 * (piece[2].y - piece[1].y) * unit * unit;
    }
    CHECK(area == Approx(960'000));
}

TEST_CASE("a table's names are in a column called so, wherever that is", "[graphs]") {
    const auto graph =
        graphOf("cells : c.csv edges : e.csv", {{"c.csv", "size,name\n3,a\n4,b\n"}, {"e.csv", "from,to\na,b\n"}});
    CHECK(graph->names[1] == "b");
}

TEST_CASE("the name of a graph's file may have spaces and brackets within quotes", "[graphs]") {
    Scratch scratch;
    scratch.write("my ties (copy 2).csv", "from,to\na,b\n");
    scratch.write("m.ma", graphModel("edges : \"my ties (copy 2).csv\" undirected"));
    CHECK_THAT(scratch.output("tessera check m.ma"), has("2 cells and 2 edges"));
}

TEST_CASE("a layout puts neighbours near each other, and no cell on another", "[graphs]") {
    std::string ring = "a b\n";
    for (int i = 0; i < 100; ++i) {
        ring += fmt::format("{} {}\n", i * 37 % 100, (i * 37 + 1) % 100);
    }
    const auto graph = graphOf("edges : e.txt undirected", {{"e.txt", ring}});
    const GraphDrawing& drawing = graph->drawing();
    for (std::uint32_t cell = 0; cell < graph->size(); ++cell) {
        const Point other = drawing.centre(graph->sources[cell][0]);
        CHECK(std::hypot(other.x - drawing.centre(cell).x, other.y - drawing.centre(cell).y) < drawing.extent().x / 10);
        CHECK(drawing.cellAt(drawing.centre(cell)) == cell);
    }
}

TEST_CASE("tables of cells and edges are read as spreadsheets, R and network archives write them", "[graphs]") {
    const auto edges = GENERATE(as<std::string>(), "from,to,weight\na,b,1.5\nc,b,2\n",
                                "\xEF\xBB\xBFtarget;Source;w\r\nb;c;2\r\nb;a;1,5",
                                "\"\",\"x\",\"y\",\"weight\"\n\"1\",\"a\",\"b\",1.5\n\"2\",\"c\",\"b\",2\n",
                                "# A network\na\tb\t1.5\n\nc\tb\t2\n", "a b 1.5\nc  b 2\nc b 2\n");
    const Files files{{"c.csv", "id,kind,Mean age (years)\na,town,40\nb,farm,\nc,town,31.5\n"}, {"e.csv", edges}};
    const auto graph = graphOf("cells : c.csv edges : e.csv", files);
    CHECK(edgesInto(*graph, "b") == "a 1.5, c 2");
    CHECK(edgesInto(*graph, "a").empty());
    CHECK(fieldOf(*graph, "mean_age_years", "c") == 31.5);
    CHECK(graphProblems("cells : c.csv edges : e.csv", files).empty());
}

TEST_CASE("a scenario's entries are patches of its default", "[graphs]") {
    const auto graph = graphOf("cells : s.json", {{"s.json", R"({"cells": {
        "default": {"state": {"ill": [[1, 2], [3, 4]], "open": true}, "config": {"k": {"x": 5}, "open": 6}, "neighborhood": {"hub": 1, "default_cell_id": 1}},
        "hub": {"state": {"open": false}, "neighborhood": {"hub": null, "leaf": {"correlation": 0.5}}},
        "leaf": {"config": {"k": {"y": 7}}, "neighborhood": {"leaf": 3}}}})"}});
    CHECK(edgesInto(*graph, "hub") == "leaf 1");
    CHECK(edgesInto(*graph, "leaf") == "self 3, hub 1");
    CHECK(graph->columns.at(1).name == "correlation");
    CHECK(graph->columns[1].ofEdges[0] == 0.5);
    CHECK(fieldOf(*graph, "ill_1_0", "hub") == 3);
    CHECK(fieldOf(*graph, "open", "hub") + 2 * fieldOf(*graph, "open", "leaf") == 2);
    CHECK(fieldOf(*graph, "k_x", "leaf") + fieldOf(*graph, "k_y", "leaf") + fieldOf(*graph, "config_open", "leaf") ==
          18);
}

TEST_CASE("a scenario's grid has the neighbourhoods that Cadmium gives it", "[graphs]") {
    const auto into = [](const std::string& cell, const std::string& scenario, const std::string& neighbourhood,
                         const std::string& more = "") {
        return edgesInto(*graphOf("cells : s.json", {{"s.json", gridOf(scenario, neighbourhood, more)}}), cell);
    };
    CHECK(into("(-1,2)", R"("shape": [3, 3], "origin": [-1, 2])",
               R"({"type": "von_neumann", "vicinity": 2}, {"type": "relative", "neighbors": [[0, 0]]})") ==
          "self 0, (-1,3) 2, (0,2) 2");
    CHECK(into("(0,0)", R"("shape": [2, 3], "wrapped": true)", R"({"type": "taxicab", "vicinity": 1, "range": 1.9})") ==
          "self 1, (0,1) 1, (0,2) 1, (1,0) 1");
    CHECK(
        into(
            "(0)", R"("shape": [4])",
            R"({"type": "absolute", "vicinity": 5, "neighbors": [[1], [3]]}, {"type": "moore", "vicinity": 1, "range": 2})") ==
        "self 1, (1) 5, (2) 1, (3) 5");
    CHECK(into("(1,1)", R"("shape": [2, 2])", R"({"type": "moore"})",
               R"(, "p": {"cell_map": [[1, 1]], "neighborhood": [{"type": "relative", "neighbors": [[0, -1]]}]})") ==
          "(1,0) 0");
    const auto count = [&](const std::string& type) {
        return std::ranges::count(into("(3,3)", R"("shape": [7, 7])", R"({"range": 3, "type": )" + type + '}'), '(') +
               1;
    };
    CHECK(count(R"("moore")") == 49);
    CHECK(count(R"("von_neumann")") == 25);
    CHECK(count(R"("euclidean")") == 29);
    CHECK(count(R"("minkowski", "p": 5)") == 29);
}

TEST_CASE("a mistake in a graph's files is an error at its line", "[graphs]") {
    const std::string square = rectangle(0, 0, 1, 1);
    const auto [file, text, expected] = GENERATE_COPY(table<std::string, std::string, std::string>(
        {{"e.csv", "from,to\na,b\na,z\n", "e.csv:3:3: error: there is no cell 'z'"},
         {"e.csv", "from,to,weight\na,b,1\nb,a,heavy\n",
          "e.csv:3:5: error: the weight of an edge must be a number, not 'heavy'"},
         {"e.csv", "from,to,weight\na,b,\n", "e.csv:2:5: error: the weight of an edge must be a number"},
         {"e.csv", "from,to,w\na,b,heavy\nb,a,1\n", "e.csv:2:5: error: the w of an edge must be a number"},
         {"e.csv", "from,to\na\n", "e.csv:2:1: error: this row has 1 field, and the header has 2"},
         {"e.csv", "from,to,weight\na,b,1\nb,a,1\na,b,2\n",
          "warning: 1 of the edges are given again with other numbers"},
         {"e.csv", "from;to;weight\na;b;0,5\nb;a;1.25\na;a;1.200\n",
          "the file has both decimal points and decimal commas"},
         {"e.csv", "", "e.csv:1:1: error: the table is empty"},
         {"c.csv", "name\na\nb\na\n", "c.csv:4:1: error: an earlier cell has the name 'a' too"},
         {"c.csv", "name,n\na,1\nb,l\n", "c.csv:3:3: warning: 'l' is not a number, so the column 'n' is left out"},
         {"s.json", "{\"cells\": {\n\"a\": {},\n}}", "s.json:3:1: error: this is not valid JSON: unexpected '}'"},
         {"s.json", "{\"cells\": {\n\"a\": {\"neighborhood\": {}},\n\"a\": {}}}",
          "s.json:3:1: error: 'cells' has the name 'a' twice"},
         {"s.json", "{\"cells\": {\"default\":\n{\"neighborhood\": {\"b\": 1}},\n\"a\": {}}}",
          "s.json:2:19: error: there is no cell 'b'"},
         {"s.json", "{\"cells\": {\"a\": {\"neighborhood\":\n{\"a\": \"1\"}}}}",
          "s.json:2:2: error: the weight of an edge must be a number, not the text '1'"},
         {"s.json", "{\"cells\": {\n\"a\": {}}}", "s.json:2:1: error: 'a' needs a 'neighborhood'"},
         {"s.json", "{\"cells\": {\"a\": {\n\"delay\": \"late\"}}}", "s.json:2:1: error: the 'delay' of a cell is"},
         {"s.json", gridOf(R"("shape": [2, 0])", ""), "s.json:1:15: error: a grid needs a 'shape'"},
         {"s.json", gridOf(R"("shape": [99999, 99999])", ""), "the limit is 100 million"},
         {"s.json", gridOf(R"("shape": [2, 2])", R"({"type": "hex"})"),
          "s.json:3:3: error: the 'type' of a neighborhood is"},
         {"s.json", gridOf(R"("shape": [2, 2])", R"({"type": "relative", "neighbors": [[0, 1], [2, 0]]})"),
          "s.json:3:45: error: (2,0) reaches beyond a grid of (2,2)"},
         {"s.json", gridOf(R"("shape": [2, 2])", "", R"(, "p": {"cell_map": [[0, 0], [0, 0]]})"),
          "s.json:4:30: error: the cell (0,0) is listed twice"},
         {"s.json", "{\"cells\": {\"a\": {\"neighborhood\": {},\n\"eoc\": [\"y\"]}}}", "warning: 'eoc' is not read"},
         {"s.json", std::string(100, '['), "error: this JSON nests more than 64 levels deep"},
         {"s.json", featuresOf({{R"("name": "a")", square}, {R"("name": "a")", square}}),
          "s.json:3:36: error: an earlier cell has the name 'a' too"},
         {"s.json", featuresOf({{R"("name": "a")", square}, {R"("name": "b")", "null"}}),
          "s.json:3:50: error: the geometry of 'b' is missing"},
         {"s.json",
          featuresOf({{R"("name": "a")", R"({"type": "Polygon", "coordinates": [[[0,0],[1,1],[1,0],[0,1],[0,0]]]})"}}),
          "s.json:2:50: error: the geometry of 'a' is not valid: Self-intersection"},
         {"s.json", featuresOf({{R"("name": "a")", R"({"type": "LineString", "coordinates": [[0,0],[1,1]]})"}}),
          "is a linestring, but a cell is a polygon or a point"},
         {"s.json", featuresOf({{"", R"({"type": "Point", "coordinates": [0,0]})"}}),
          "m.ma:5:9: error: these cells have no borders"}}));
    Files files{{"c.csv", "name\na\nb\n"}, {"e.csv", "from,to\na,b\n"}};
    files[file] = text;
    CHECK_THAT(graphProblems(file == "s.json" ? "cells : s.json" : "cells : c.csv edges : e.csv", files),
               has(expected));
}

TEST_CASE("a graph comes back from its record, and a damaged record is refused", "[graphs]") {
    const auto graph = std::const_pointer_cast<CellGraph>(graphOf("cells : p.geojson", {{"p.geojson", plots}}));
    const auto recordOf = [](CellGraph& each) {
        PacketWriter writer;
        each.transfer(writer);
        return writer.packet;
    };
    CellGraph copy;
    const std::string record = recordOf(*graph);
    PacketReader reader(record);
    copy.transfer(reader);
    CHECK(edgesInto(copy, "a") == "b 300, c 700, e 800");
    CHECK(recordOf(copy) == record);

    copy.sources.cells[2] = 5;
    const std::string damaged = recordOf(copy);
    PacketReader second(damaged);
    CHECK_THROWS_AS(CellGraph().transfer(second), FileError);
}

TEST_CASE("edges are read from the tables that other programs write") {
    const std::string csv = GENERATE(",a,b\na,0,1200\nb,0,0\n", "from,to,Weight (kg),n\na,b,1200,1\n",
                                     "Source,Target,Type,Weight\nb,a,Undirected,1200\n",
                                     "Trips in 2026\nfrom,to,weight\na,b,\"1,200\"\nb,c,0.5\nTotal,,1200.5\n",
                                     "id,from,to,weight\n101,a,b,1200\n", "a b 1200\nb c 1\n");
    CAPTURE(csv);
    const auto graph = graphOf("edges : e.csv", {{"e.csv", csv}});
    CHECK(edgesInto(*graph, "b") == "a 1200");
    CHECK_FALSE(graph->names.find("Total"));
}

TEST_CASE("polygons keep their names, and say if they overlap or have a perimeter of their own") {
    const auto plot = [](const char* name, double west, double east) {
        return fmt::format(
            R"({{"type":"Feature","properties":{{"name":"{0}","perimeter":7}},"geometry":{{"type":"Polygon",
"coordinates":[[[{1},0],[{2},0],[{2},0.001],[{1},0.001],[{1},0]]]}}}})",
            name, west, east);
    };
    const Files files{{"p.geojson", R"({"type":"FeatureCollection","features":[)" + plot("12-03-04", 0, 0.00101) + ',' +
                                        plot("b", 0.001, 0.002) + "]}"}};
    CHECK_THAT(graphProblems("cells : p.geojson attribute : half { ~perimeter / 2 }", files),
               has("overlap") && has("measured_perimeter"));
    CHECK(fieldOf(*graphOf("cells : p.geojson", files), "perimeter", "12-03-04") == 7);
}

}  // namespace tessera::test
