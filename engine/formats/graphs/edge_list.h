#pragma once

#include "engine/base/geometry/cell_graph.h"

namespace tessera::formats {

/// Collects the edges of a graph in any order, and sorts them into its rows.
class EdgeList {
public:
    /// Column 0 holds the weights.
    explicit EdgeList(CellGraph& graph) : graph_(graph) {}

    /// Reserves room for this many edges. Throws FileError if they do not fit.
    void reserve(double edges);
    /// Finds a column or adds it. Edges have `?` there until they are given a number. Throws FileError if there are too
    /// many.
    std::size_t column(const std::string& name);
    /// Adds an edge by which the cell `to` reads the cell `from`. `values` has a value for each of the first columns.
    void add(std::uint32_t from, std::uint32_t to, std::span<const double> values);

    /// Sorts the edges into the graph. Returns how many were replaced by a later edge between the same cells with other
    /// values.
    std::size_t finish();

private:
    void sortByReader();
    void swapEdges(std::size_t a, std::size_t b);
    std::size_t settleRow(std::uint32_t cell, std::size_t first, std::size_t end, std::size_t& kept);

    CellGraph& graph_;
    /// For each entry of the graph's `sources`, the cell that reads it. This is needed until the edges are sorted.
    std::vector<std::uint32_t> readers_;
    // Scratch space for settleRow().
    std::vector<std::pair<std::uint32_t, std::size_t>> row_;
    std::vector<double> rowValues_;
};

}  // namespace tessera::formats
