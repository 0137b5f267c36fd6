#pragma once

#include "engine/base/geometry/cell_graph.h"

namespace tessera::formats {

/// Collects the edges of a graph in any order, and sorts them into its rows.
class EdgeList {
public:
    /// The column of the weights is 0.
    explicit EdgeList(CellGraph& graph) : graph_(graph) {}

    /// Throws FileError if so many do not fit.
    void reserve(double edges);
    /// Finds a column or adds it. Edges have `?` there until they are given a number. Throws FileError if there are too
    /// many.
    std::size_t column(const std::string& name);
    /// `to` reads `from`. `values` has one for each of the first columns.
    void add(std::uint32_t from, std::uint32_t to, std::span<const double> values);

    /// Gives the number of edges that a later one between the same cells has replaced, with other values.
    std::size_t finish();

private:
    void sortByReader();
    void swapEdges(std::size_t a, std::size_t b);
    std::size_t settleRow(std::uint32_t cell, std::size_t first, std::size_t end, std::size_t& kept);

    CellGraph& graph_;
    /// For each of the graph's sources, until they are sorted.
    std::vector<std::uint32_t> readers_;
    // Working space.
    std::vector<std::pair<std::uint32_t, std::size_t>> row_;
    std::vector<double> rowValues_;
};

}  // namespace tessera::formats
