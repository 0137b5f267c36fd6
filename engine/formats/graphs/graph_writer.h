#pragma once

#include <filesystem>
#include <functional>

#include "engine/base/geometry/cell_graph.h"
#include "engine/base/time.h"

namespace tessera::formats {

// Writes a graph's cells or edges, by their names. Failures throw FileError, and leave an earlier file as it was.

/// The numbers of each cell at some times.
struct CellTable {
    /// The name of the layer.
    std::string name;
    std::vector<std::string> columns;
    std::span<const Time> times;
    /// Gives a column's values at the ith time. Times are asked for in order.
    std::function<std::vector<double>(std::size_t i, std::size_t column)> values;
};

/// Throws unless the name ends in `.csv` or, for cells with places, in `.geojson` or `.gpkg`.
void checkCellTableName(const std::filesystem::path& path, const CellGraph& graph);

/// Writes a row or a feature for each cell and time, with the cells' shapes in their own projection.
void writeCellTable(const std::filesystem::path& path, const CellGraph& graph, const CellTable& table);

/// Writes the edges as a table that the key `edges` can name.
void writeEdgeTable(const std::filesystem::path& path, const CellGraph& graph);

}  // namespace tessera::formats
