#include "engine/formats/graphs/edge_list.h"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "engine/base/system/memory.h"
#include "engine/base/system/output_file.h"
#include "engine/base/value.h"
#include "engine/formats/graphs/graph_request.h"

namespace tessera::formats {

void EdgeList::reserve(double edges) {
    constexpr int bytesPerEdge = 8;
    if (edges > mostGraphEdges) {
        throw FileError(fmt::format("it gives {:.3g} edges; the limit is 2 billion", edges));
    }
    if (const std::string lack =
            whyNoRoom(edges * static_cast<double>(bytesPerEdge + sizeof(double) * graph_.columns.size()));
        !lack.empty()) {
        throw FileError(fmt::format("with {:.3g} edges, it {}", edges, lack));
    }
    readers_.reserve(static_cast<std::size_t>(edges));
    graph_.sources.cells.reserve(readers_.capacity());
}

std::size_t EdgeList::column(const std::string& name) {
    std::vector<EdgeColumn>& columns = graph_.columns;
    const std::size_t index = std::ranges::find(columns, name, &EdgeColumn::name) - columns.begin();
    if (index == mostEdgeColumns) {
        throw FileError(fmt::format("an edge may have at most {} numbers", mostEdgeColumns));
    }
    if (index == columns.size()) {
        columns.push_back({name, {undefined}, {undefined}});
    }
    return index;
}

void EdgeList::add(std::uint32_t from, std::uint32_t to, std::span<const double> values) {
    if (readers_.size() == readers_.capacity()) {
        reserve(std::max(std::min<double>(2 * static_cast<double>(readers_.size()), mostGraphEdges),
                         static_cast<double>(readers_.size() + 1)));
    }
    for (std::size_t i = 0; i < graph_.columns.size(); ++i) {
        SparseNumbers& numbers = graph_.columns[i].ofEdges;
        const double value = i < values.size() ? values[i] : undefined;
        numbers.fill = readers_.empty() ? value : numbers.fill;
        if (!numbers.values.empty() || !identicalNumbers(value, numbers.fill)) {
            numbers.values.reserve(readers_.capacity());
            numbers.values.resize(readers_.size(), numbers.fill);
            numbers.values.push_back(value);
        }
    }
    readers_.push_back(to);
    graph_.sources.cells.push_back(from);
}

void EdgeList::swapEdges(std::size_t a, std::size_t b) {
    std::swap(readers_[a], readers_[b]);
    std::swap(graph_.sources.cells[a], graph_.sources.cells[b]);
    for (EdgeColumn& column : graph_.columns) {
        if (!column.ofEdges.values.empty()) {
            std::swap(column.ofEdges.values[a], column.ofEdges.values[b]);
        }
    }
}

/// Sorts in place, since a copy would double the memory that a large graph needs. The edges of a row keep their order.
void EdgeList::sortByReader() {
    std::vector<std::uint32_t>& starts = graph_.sources.starts;
    starts.assign(graph_.size() + 2, 0);
    for (const std::uint32_t reader : readers_) {
        ++starts[reader + 2];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (std::uint32_t& reader : readers_) {
        reader = starts[reader + 1]++;
    }
    starts.pop_back();
    for (std::size_t edge = 0; edge < readers_.size(); ++edge) {
        while (readers_[edge] != edge) {
            swapEdges(edge, readers_[edge]);
        }
    }
    readers_ = std::vector<std::uint32_t>();
}

/// Sorts a row, takes out its repeats and the cell itself, and moves the rest to `kept`.
std::size_t EdgeList::settleRow(std::uint32_t cell, std::size_t first, std::size_t end, std::size_t& kept) {
    const std::size_t width = graph_.columns.size();
    row_.clear();
    rowValues_.clear();
    for (std::size_t edge = first; edge < end; ++edge) {
        row_.emplace_back(graph_.sources.cells[edge], rowValues_.size());
        std::ranges::transform(graph_.columns, std::back_inserter(rowValues_),
                               [=](const EdgeColumn& column) { return column.ofEdges[edge]; });
    }
    std::ranges::sort(row_);
    std::size_t replaced = 0;
    for (std::size_t i = 0; i < row_.size(); ++i) {
        const std::uint32_t source = row_[i].first;
        const std::span values(&rowValues_[row_[i].second], width);
        if (i + 1 < row_.size() && row_[i + 1].first == source) {
            replaced +=
                std::ranges::equal(values, std::span(&rowValues_[row_[i + 1].second], width), identicalNumbers) ? 0 : 1;
            continue;
        }
        for (std::size_t index = 0; index < width; ++index) {
            if (EdgeColumn& column = graph_.columns[index]; source == cell) {
                column.ofCells.set(cell, values[index], graph_.size());
            } else if (!column.ofEdges.values.empty()) {
                column.ofEdges.values[kept] = values[index];
            }
        }
        if (source == cell) {
            graph_.readsItself.ofCells.set(cell, 1, graph_.size());
        } else {
            graph_.sources.cells[kept++] = source;
        }
    }
    return replaced;
}

std::size_t EdgeList::finish() {
    sortByReader();
    std::vector<std::uint32_t>& starts = graph_.sources.starts;
    std::size_t kept = 0;
    std::size_t replaced = 0;
    for (std::uint32_t cell = 0, first = 0; cell < graph_.size(); ++cell) {
        replaced += settleRow(cell, first, starts[cell + 1], kept);
        first = std::exchange(starts[cell + 1], static_cast<std::uint32_t>(kept));
    }
    graph_.sources.cells.resize(kept);
    for (EdgeColumn& column : graph_.columns) {
        column.ofEdges.values.resize(std::min(kept, column.ofEdges.values.size()));
    }
    return replaced;
}

}  // namespace tessera::formats
