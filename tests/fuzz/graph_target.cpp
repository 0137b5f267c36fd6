#include "engine/base/geometry/graph_drawing.h"
#include "engine/base/packet.h"
#include "engine/formats/graphs/graph_reader.h"
#include "tests/fuzz/harness.h"
#include "tests/fuzz/targets.h"

namespace tessera::test {
namespace {

using formats::GraphRequest;

std::string recordOf(CellGraph& graph) {
    PacketWriter writer;
    graph.transfer(writer);
    return writer.packet;
}

void useGraph(CellGraph& graph) {
    try {
        const std::string record = recordOf(graph);
        PacketReader reader(record);
        CellGraph().transfer(reader);
    } catch (const FileError&) {
        promise(false, "the record of a graph is read again");
    }
    promise(graph.readers().cells.size() == graph.sources.cells.size(), "each edge has a reader");
    if (graph.size() > 60) {
        return;
    }
    const GraphDrawing& drawing = graph.drawing();
    promise(std::isfinite(drawing.extent().x * drawing.extent().y) && drawing.extent().x > 0, "a drawing has a size");
    for (std::size_t cell = 0; cell < graph.size(); ++cell) {
        static_cast<void>(drawing.cellAt(drawing.centre(cell)));
        trapezoids(drawing.rings(cell, 0.01));
    }
    static_cast<void>(graph.gridShape());
    if (!graph.places.centres.empty()) {
        static_cast<void>(graph.measure(CellGraph::Measure::North));
    }
}

}  // namespace

void fuzzGraph(std::string_view bytes) {
    mayRefuse([&] {
        CellGraph graph;
        PacketReader reader(bytes);
        graph.transfer(reader);
        useGraph(graph);
    });
    const std::filesystem::path file = onDisk("cells", bytes);
    for (const GraphRequest& request :
         {GraphRequest{{file}}, GraphRequest{.cells = {file}, .edges = GraphRequest::Edges::Within, .distance = 5},
          GraphRequest{.cells = {}, .edges = GraphRequest::Edges::Table, .table = file, .undirected = true}}) {
        language::Diagnostics diagnostics;
        mayRefuse([&] { useGraph(*formats::readGraph(request, diagnostics)); });
        show(diagnostics.sorted());
    }
}

std::vector<std::string> graphSeeds() {
    std::vector<std::string> seeds{
        R"({"scenario": {"shape": [2, 3], "origin": [-1, 0], "wrapped": true}, "viewer": [{"field": "a"}], "cells": {"default": {"delay": "hybrid",
            "model": "m", "state": {"a": 1, "b": [true, 2]}, "config": 3, "neighborhood": [{"type": "minkowski", "p": 2, "range": 1.5, "vicinity": 1},
            {"type": "relative", "neighbors": [[0, 1]], "vicinity": {"weight": 2, "k": [1]}}, {"type": "absolute", "neighbors": [[0, 0]]}]},
            "p": {"cell_map": [[0, 1], [5, 5]], "state": {"a": null}, "cell_type": "n"}}})",
        R"({"cells": {"default": {"state": {"x": 1, "y": 2}, "neighborhood": {"a": 1}}, "a": {"state": {"x": 2}}, "b\u00e9": {"neighborhood": {"a": {"c": 2}}}}})",
        R"({"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"name": "a", "n": "1"}, "geometry": {"type": "Polygon",
            "coordinates": [[[0,0],[4,0],[4,4],[0,4],[0,0]], [[1,1],[2,1],[2,2],[1,1]]]}}, {"type": "Feature", "properties": {"name": "b", "n": 2},
            "geometry": {"type": "MultiPolygon", "coordinates": [[[[4,1],[5,1],[4,3],[4,1]]]]}}]})"};
    language::Diagnostics diagnostics;
    for (const std::string& text : std::vector(seeds)) {
        seeds.push_back(recordOf(*formats::readGraph({{onDisk("cells", text)}}, diagnostics)));
    }
    seeds.insert(
        seeds.end(),
        {"name,lon,lat,kind\na,1,2,x\n\"b \"\"\",1.00001,2,3\n", "sep=;\nfrom;to;weight;k\n1;2;0,5;NA\n2;2;1;3\n",
         "# net\n1 2 3\n2 3 4\n",
         R"({"type": "Feature", "id": 3, "properties": {}, "geometry": {"type": "Point", "coordinates": [1, 2]}})"});
    return seeds;
}

}  // namespace tessera::test
