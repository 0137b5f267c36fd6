#pragma once

#include <filesystem>
#include <string>

namespace tessera::formats {

/// Names the files that a graph comes from, and says how to read them.
struct GraphRequest {
    /// A file of cells, polygons or points.
    struct File {
        std::filesystem::path path;
        /// The field that names the cells, and the layer. If either is empty, it is chosen automatically.
        std::string nameField{};
        std::string layer{};
    };
    /// Where the edges come from. By default that is a scenario's own, or else the borders of polygons.
    enum class Edges : std::uint8_t { Default, Table, Borders, Corners, Within };

    /// The file of cells. Without one, the table of edges names the cells.
    File cells;
    /// The file with the polygons or points of the cells, which are matched by name.
    File shapes{};
    Edges edges = Edges::Default;
    std::filesystem::path table{};
    bool undirected = false;
    /// The reach of Edges::Within, or the gap that borders may have. It is in metres or, without a projection, in the
    /// file's units.
    double distance = 0;
};

/// The limits of a graph.
inline constexpr std::size_t mostGraphCells = 100'000'000;
inline constexpr std::size_t mostGraphEdges = 2'000'000'000;
inline constexpr std::size_t mostGraphFields = 10'000;
inline constexpr std::size_t mostEdgeColumns = 200;

}  // namespace tessera::formats
