#include "engine/simulation/core/partition.h"

#include <algorithm>
#include <limits>
#include <metis.h>

#include "engine/base/packet.h"

namespace tessera::simulation {
namespace {

/// The part that METIS assigns to each cell, or an empty list if it cannot partition the graph.
std::vector<idx_t> askMetis(const CellGraph& graph, idx_t parts) {
    if (graph.sources.cells.empty() ||
        2 * graph.sources.cells.size() + graph.size() > std::numeric_limits<idx_t>::max()) {
        return {};
    }
    // METIS needs every edge in both directions.
    std::vector<idx_t> starts{0};
    std::vector<idx_t> joined;
    std::vector<idx_t> work;
    for (std::size_t cell = 0; cell < graph.size(); ++cell) {
        std::ranges::set_union(graph.sources[cell], graph.readers()[cell], std::back_inserter(joined));
        starts.push_back(static_cast<idx_t>(joined.size()));
        work.push_back(static_cast<idx_t>(1 + graph.sources[cell].size()));
    }
    std::vector<idx_t> ranks(graph.size());
    auto cells = static_cast<idx_t>(graph.size());
    idx_t kindsOfWork = 1;
    idx_t cut = 0;
    const int outcome = METIS_PartGraphKway(&cells, &kindsOfWork, starts.data(), joined.data(), work.data(), nullptr,
                                            nullptr, &parts, nullptr, nullptr, nullptr, &cut, ranks.data());
    return outcome == METIS_OK ? ranks : std::vector<idx_t>();
}

}  // namespace

std::shared_ptr<const std::vector<int>> partition(const CellGraph& graph, Peers& peers) {
    // With fewer cells for each part, METIS may leave some empty, and say so on standard output.
    constexpr std::size_t fewestPerRank = 32;
    const auto ranks = std::make_shared<std::vector<int>>();
    PacketWriter answer;
    if (peers.isRoot()) {
        const std::vector<idx_t> found =
            graph.size() >= fewestPerRank * peers.size() ? askMetis(graph, peers.size()) : std::vector<idx_t>();
        for (std::size_t cell = 0; cell < graph.size(); ++cell) {
            ranks->push_back(static_cast<int>(found.empty() ? cell * peers.size() / graph.size() : found[cell]));
        }
        answer.list(*ranks);
    }
    PacketReader(peers.broadcast(answer.packet)).list(*ranks);
    return ranks;
}

}  // namespace tessera::simulation
