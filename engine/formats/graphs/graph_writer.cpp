#include "engine/formats/graphs/graph_writer.h"

#include <cmath>

#include <fmt/format.h>

#include "engine/base/system/temporary_folder.h"
#include "engine/base/text.h"
#include "engine/formats/csv.h"
#include "engine/formats/maps/gdal_library.h"
#include "engine/formats/maps/raster_writer.h"

namespace tessera::formats {
namespace {

/// The headers for the name, the time and the columns, each made different from the earlier ones in any letter case.
std::vector<std::string> headersOf(const CellGraph& graph, const CellTable& table) {
    std::vector<std::string> headers{graph.nameField, "time"};
    headers.insert(headers.end(), table.columns.begin(), table.columns.end());
    for (auto header = headers.begin(); header != headers.end(); ++header) {
        while (std::any_of(headers.begin(), header,
                           [&](const std::string& other) { return toLower(other) == toLower(*header); })) {
            *header += '_';
        }
    }
    return headers;
}

/// Calls `visit(time, cell, values)` for each row.
template <typename Visit>
void forEachRow(const CellGraph& graph, const CellTable& table, Visit visit) {
    std::vector<std::vector<double>> columns(table.columns.size());
    std::vector<double> row(columns.size());
    for (std::size_t i = 0; i < table.times.size(); ++i) {
        for (std::size_t column = 0; column < columns.size(); ++column) {
            columns[column] = table.values(i, column);
        }
        const std::string time = formatTime(table.times[i]);
        for (std::size_t cell = 0; cell < graph.size(); ++cell) {
            std::ranges::transform(columns, row.begin(),
                                   [=](const std::vector<double>& values) { return values[cell]; });
            visit(time, cell, row);
        }
    }
}

void writeAsCsv(const std::filesystem::path& path, const CellGraph& graph, const CellTable& table) {
    OutputFile file(path);
    std::string line;
    for (const std::string& header : headersOf(graph, table)) {
        line += (line.empty() ? "" : ",") + csvText(header);
    }
    file.write(line + '\n');
    forEachRow(graph, table, [&](const std::string& time, std::size_t cell, const std::vector<double>& values) {
        line = csvName(graph.names[cell]) + ',' + time;
        std::ranges::for_each(values, [&](double value) { line += ',' + csvNumber(value); });
        file.write(line + '\n');
    });
    file.commit();
}

GdalLibrary::Handle geometryOf(const CellPlaces& places, std::size_t cell) {
    const Gdal gdal;
    const bool point = places.polygons.empty() && !places.squares;
    auto whole =
        GdalLibrary::own(gdal.OGR_G_CreateGeometry(point ? wkbPoint : wkbMultiPolygon), gdal.OGR_G_DestroyGeometry);
    OGRGeometryH polygon = nullptr;
    const auto addRing = [&](std::span<const Point> corners, bool hole) {
        if (!hole || polygon == nullptr) {
            gdal.OGR_G_AddGeometryDirectly(whole.get(), polygon = gdal.OGR_G_CreateGeometry(wkbPolygon));
        }
        OGRGeometryH ring = gdal.OGR_G_CreateGeometry(wkbLinearRing);
        for (std::size_t i = 0; i <= corners.size(); ++i) {
            gdal.OGR_G_AddPoint_2D(ring, corners[i % corners.size()].x, corners[i % corners.size()].y);
        }
        gdal.OGR_G_AddGeometryDirectly(polygon, ring);
    };
    const auto [x, y] = places.centres[cell];
    if (point) {
        gdal.OGR_G_AddPoint_2D(whole.get(), x, y);
    } else if (places.polygons.empty()) {
        addRing(std::array<Point, 4>{{{x - 0.5, y - 0.5}, {x + 0.5, y - 0.5}, {x + 0.5, y + 0.5}, {x - 0.5, y + 0.5}}},
                false);
    } else {
        for (std::size_t ring = places.polygons.cellStarts[cell]; ring < places.polygons.cellStarts[cell + 1]; ++ring) {
            addRing(places.polygons.ring(ring), places.polygons.isHole[ring] != 0);
        }
    }
    return whole;
}

/// Adds the layer for the cells to a file. Returns null on failure.
OGRLayerH addCellLayer(const GdalLibrary::Handle& file, const CellGraph& graph, const CellTable& table, bool json) {
    const Gdal gdal;
    const CellPlaces& places = graph.places;
    const auto system = GdalLibrary::own(
        places.projection.empty() ? nullptr : gdal.OSRNewSpatialReference(places.projection.c_str()), gdal.OSRRelease);
    if (system) {
        gdal.OSRSetAxisMappingStrategy(system.get(), OAMS_TRADITIONAL_GIS_ORDER);
    }
    // GeoJSON can name only a projection that has a number. Any other becomes longitude and latitude.
    const bool numbered = !system || gdal.OSRGetAuthorityCode(system.get(), nullptr) != nullptr;
    std::array<const char*, 3> options{json ? "SIGNIFICANT_FIGURES=17" : "FID=feature id",
                                       json ? (numbered ? nullptr : "RFC7946=YES") : "GEOMETRY_NAME=the shape",
                                       nullptr};
    const std::vector<std::string> headers = headersOf(graph, table);
    if (!json && std::ranges::none_of(headers, [](const std::string& name) {
            return toLower(name) == "fid" || toLower(name) == "geom";
        })) {
        options[0] = nullptr;
    }
    OGRLayerH layer =
        file ? gdal.GDALDatasetCreateLayer(file.get(), table.name.c_str(), system.get(),
                                           places.polygons.empty() && !places.squares ? wkbPoint : wkbMultiPolygon,
                                           const_cast<char**>(options.data()))
             : nullptr;
    for (std::size_t i = 0; i < headers.size(); ++i) {
        const auto field = GdalLibrary::own(gdal.OGR_Fld_Create(headers[i].c_str(), i < 2 ? OFTString : OFTReal),
                                            gdal.OGR_Fld_Destroy);
        if (layer == nullptr ||
            gdal.OGR_L_CreateField(layer, static_cast<OGRFieldDefnH>(field.get()), 1) != OGRERR_NONE) {
            return nullptr;
        }
    }
    return layer;
}

void writeAsShapes(const std::filesystem::path& path, const CellGraph& graph, const CellTable& table, bool json) {
    const Gdal gdal;
    const auto check = [&](bool done) {
        if (!done) {
            throw FileError(fmt::format("cannot write {}: {}", path.string(), gdal.CPLGetLastErrorMsg()));
        }
    };
    const StagedFiles staged(path);
    auto file = gdal.newShapeFile(json ? "GeoJSON" : "GPKG", staged.file());
    OGRLayerH layer = addCellLayer(file, graph, table, json);
    check(layer != nullptr && gdal.OGR_L_StartTransaction(layer) == OGRERR_NONE);
    forEachRow(graph, table, [&](const std::string& time, std::size_t cell, const std::vector<double>& values) {
        const auto feature = GdalLibrary::own(gdal.OGR_F_Create(gdal.OGR_L_GetLayerDefn(layer)), gdal.OGR_F_Destroy);
        gdal.OGR_F_SetFieldString(feature.get(), 0, std::string(graph.names[cell]).c_str());
        gdal.OGR_F_SetFieldString(feature.get(), 1, time.c_str());
        for (int field = 2; const double value : values) {
            if (json ? std::isfinite(value) : !std::isnan(value)) {
                gdal.OGR_F_SetFieldDouble(feature.get(), field, value);
            }
            ++field;
        }
        check(gdal.OGR_F_SetGeometry(feature.get(), geometryOf(graph.places, cell).get()) == OGRERR_NONE &&
              gdal.OGR_L_CreateFeature(layer, feature.get()) == OGRERR_NONE);
    });
    check(gdal.OGR_L_CommitTransaction(layer) == OGRERR_NONE);
    file.reset();
    check(gdal.opensAsShapes(staged.file()));
    staged.commit(companionsOfMap(path));
}

}  // namespace

void checkCellTableName(const std::filesystem::path& path, const CellGraph& graph) {
    const std::string ending = toLower(path.extension().string());
    if (ending != ".csv" && (graph.places.centres.empty() || (ending != ".geojson" && ending != ".gpkg"))) {
        throw FileError(fmt::format("cannot write {}: {}", path.string(),
                                    graph.places.centres.empty()
                                        ? "these cells have no places, so they go only into a .csv table"
                                        : "the cells of a graph go into a .gpkg, .geojson or .csv file"));
    }
}

void writeCellTable(const std::filesystem::path& path, const CellGraph& graph, const CellTable& table) {
    checkCellTableName(path, graph);
    const std::string ending = toLower(path.extension().string());
    ending == ".csv" ? writeAsCsv(path, graph, table) : writeAsShapes(path, graph, table, ending == ".geojson");
}

void writeEdgeTable(const std::filesystem::path& path, const CellGraph& graph) {
    OutputFile file(path);
    std::string line = "from,to";
    std::ranges::for_each(graph.columns, [&](const EdgeColumn& column) { line += ',' + column.name; });
    file.write(line + '\n');
    const auto write = [&](std::size_t from, std::size_t to, SparseNumbers EdgeColumn::* numbers, std::size_t index) {
        line = csvName(graph.names[from]) + ',' + csvName(graph.names[to]);
        std::ranges::for_each(graph.columns,
                              [&](const EdgeColumn& column) { line += ',' + csvNumber((column.*numbers)[index]); });
        file.write(line + '\n');
    };
    for (std::size_t cell = 0; cell < graph.size(); ++cell) {
        if (graph.readsItself.ofCells[cell] == 1 && (graph.isScenario || graph.columns[0].ofCells[cell] != 1)) {
            write(cell, cell, &EdgeColumn::ofCells, cell);
        }
        for (std::size_t edge = graph.sources.starts[cell]; edge < graph.sources.starts[cell + 1]; ++edge) {
            write(graph.sources.cells[edge], cell, &EdgeColumn::ofEdges, edge);
        }
    }
    file.commit();
}

}  // namespace tessera::formats
