#include "engine/formats/graphs/graph_reader.h"

#include <fstream>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/text_encoding.h"
#include "engine/formats/graphs/contacts.h"
#include "engine/formats/graphs/csv_graph.h"
#include "engine/formats/graphs/scenario_reader.h"
#include "engine/formats/graphs/shape_reader.h"

namespace tessera::formats {
namespace {

using Edges = GraphRequest::Edges;
enum class FileKind : std::uint8_t { Json, Binary, Table };

FileKind kindOf(const std::filesystem::path& path) {
    constexpr std::size_t startSize = 256;
    std::string start(startSize, '\0');
    std::ifstream file(path, std::ios::binary);
    if (std::error_code ignored; !file || !is_regular_file(path, ignored)) {
        throw FileError(file ? "it is not a file" : std::generic_category().message(errno));
    }
    start.resize(file.read(start.data(), startSize).gcount());
    const std::string text = decodeText(start).text;
    const std::string ending = toLower(path.extension().string());
    return trim(text).starts_with('{') || ending.ends_with("json")                         ? FileKind::Json
           : ending == ".shp" || ending == ".gpkg" || text.find('\0') != std::string::npos ? FileKind::Binary
                                                                                           : FileKind::Table;
}

/// Runs `work`, and adds the file's name to an error that has no location in the file.
template <typename Work>
auto reading(const std::filesystem::path& path, Work work) {
    try {
        return work();
    } catch (const language::DiagnosticError&) {
        throw;
    } catch (const FileError& error) {
        const std::string cause = error.what();
        throw FileError(cause.starts_with("cannot read")
                            ? cause
                            : fmt::format("cannot read {}: {}", quote(path.filename().string()), cause));
    }
}

bool isScenario(const JsonFile& file) {
    return std::ranges::count(file.keysAt({}), "cells") > 0;
}

Shapes readCells(const GraphRequest& request, language::Diagnostics& diagnostics) {
    const FileKind kind = kindOf(request.cells.path);
    const auto json = kind == FileKind::Json ? std::optional<JsonFile>(request.cells.path) : std::nullopt;
    Shapes cells;
    if (json && isScenario(*json)) {
        EdgeList edges(*cells.graph);
        readScenario(*json, *cells.graph, edges, diagnostics);
        edges.finish();
    } else if (kind == FileKind::Table) {
        readCellTable(request.cells, *cells.graph, diagnostics);
    } else {
        cells = readShapes(request.cells, json ? &*json : nullptr);
    }
    return cells;
}

void findEdges(const GraphRequest& request, const Shapes& cells, language::Diagnostics& diagnostics) {
    CellGraph& graph = *cells.graph;
    EdgeList edges(graph);
    if (request.edges == Edges::Within && graph.places.centres.empty()) {
        throw FileError("'within' needs cells with places: shapes, or columns x and y, or lon and lat");
    }
    if (request.edges != Edges::Within && graph.places.polygons.empty()) {
        throw FileError("these cells have no borders; add 'edges : FILE', or for points 'edges : within DISTANCE'");
    }
    if (request.edges == Edges::Within) {
        addWithin(graph, request.distance, edges);
    } else if (const auto overlaps =
                   addContacts(graph, cells.corners, request.distance, request.edges == Edges::Corners, edges);
               !overlaps.empty()) {
        diagnostics.add(language::warningAbout(
            (request.shapes.path.empty() ? request.cells : request.shapes).path.string(),
            fmt::format("{} overlap, such as {} and {}; their border is taken as half the outline of what they share",
                        overlaps.size() == 1 ? "two polygons" : fmt::format("{} pairs of polygons", overlaps.size()),
                        quote(graph.names[overlaps[0].first]), quote(graph.names[overlaps[0].second]))));
    }
    edges.finish();
}

void readTable(const GraphRequest& request, CellGraph& graph, language::Diagnostics& diagnostics) {
    EdgeList edges(graph);
    readEdgeTable(request, graph, edges, diagnostics);
    if (graph.size() == 0) {
        throw FileError("it has no edges, and nothing else gives the cells");
    }
    if (const std::size_t replaced = edges.finish(); replaced > 0) {
        language::Diagnostic warning{
            language::Severity::Warning,
            {},
            fmt::format("{} of the edges are given again with other numbers, and the last ones count", replaced),
            {}};
        warning.location.file = request.table.string();
        diagnostics.add(warning);
    }
}

/// Gives a graph the polygons or the points that a file has for its cells, and their fields. The result is the measured
/// corners.
std::vector<CellPlaces::Position> addShapes(const GraphRequest::File& file, CellGraph& graph, ShapeUse use) {
    return reading(file.path, [&] {
        const auto json = kindOf(file.path) == FileKind::Json ? std::optional<JsonFile>(file.path) : std::nullopt;
        const Shapes shapes = readShapes(file, json ? &*json : nullptr, &graph.names, use);
        const CellPlaces& all = shapes.graph->places;
        CellPlaces& places = graph.places = {{}, {}, all.projection, all.inDegrees, false, {}, all.onEarth};
        std::vector<std::uint32_t> order;
        std::vector<CellPlaces::Position> corners;
        for (std::size_t cell = 0; cell < graph.size(); ++cell) {
            const auto shape = shapes.graph->names.find(graph.names[cell]);
            if (!shape) {
                throw FileError(fmt::format("no shape has {} in the field {}", quote(graph.names[cell]),
                                            quote(shapes.graph->nameField)));
            }
            order.push_back(*shape);
            places.centres.push_back(all.centres[*shape]);
            places.positions.push_back(all.positions[*shape]);
            if (const CellPolygons& from = all.polygons; !from.empty()) {
                CellPolygons& to = places.polygons;
                for (std::size_t ring = from.cellStarts[*shape]; ring < from.cellStarts[*shape + 1]; ++ring) {
                    std::ranges::copy(from.ring(ring), std::back_inserter(to.corners));
                    std::copy_n(&shapes.corners[from.ringStarts[ring]], from.ring(ring).size(),
                                std::back_inserter(corners));
                    to.ringStarts.push_back(static_cast<std::uint32_t>(corners.size()));
                    to.isHole.push_back(from.isHole[ring]);
                }
                to.cellStarts.push_back(static_cast<std::uint32_t>(to.isHole.size()));
            }
        }
        for (const CellGraph::Field& field : shapes.graph->fields) {
            if (std::ranges::count(graph.fields, field.name, &CellGraph::Field::name) == 0) {
                std::vector<double>& values = graph.fields.emplace_back(CellGraph::Field{field.name}).values.values;
                std::ranges::transform(order, std::back_inserter(values),
                                       [&](std::uint32_t shape) { return field.values[shape]; });
            }
        }
        graph.nameField = shapes.graph->nameField;
        std::ranges::copy(shapes.graph->notes, std::back_inserter(graph.notes));
        return corners;
    });
}

}  // namespace

std::shared_ptr<CellGraph> placedBy(const std::filesystem::path& path, std::shared_ptr<CellGraph> named) {
    if (reading(path, [&] { return kindOf(path) == FileKind::Json && isScenario(JsonFile(path)); })) {
        language::Diagnostics ignored;
        return readGraph({{path}}, ignored);
    }
    addShapes({path}, *named, ShapeUse::Drawing);
    return named;
}

std::shared_ptr<CellGraph> readGraph(const GraphRequest& request, language::Diagnostics& diagnostics) {
    Shapes cells = request.cells.path.empty()
                       ? Shapes()
                       : reading(request.cells.path, [&] { return readCells(request, diagnostics); });
    CellGraph& graph = *cells.graph;
    if (graph.isScenario && request.edges != Edges::Default) {
        throw FileError("a scenario has its own edges; take out 'edges'");
    }
    if (request.edges == Edges::Table) {
        reading(request.table, [&] { readTable(request, graph, diagnostics); });
    }
    const bool hasEdges = graph.isScenario || request.edges == Edges::Table;
    if (!request.shapes.path.empty()) {
        cells.corners = addShapes(request.shapes, graph, hasEdges ? ShapeUse::Drawing : ShapeUse::Borders);
    }
    if (!hasEdges) {
        findEdges(request, cells, diagnostics);
    }

    return cells.graph;
}

bool isCellsName(const std::filesystem::path& path) {
    const std::string ending = toLower(path.extension().string());
    return ending == ".json" || ending == ".geojson" || ending == ".gpkg" || ending == ".shp";
}

}  // namespace tessera::formats
