#include "engine/simulation/grid/walking_distance.h"

#include <queue>

#include "engine/model/geometry/ground.h"
#include "engine/simulation/grid/wake_set.h"

namespace tessera::simulation {
namespace {

using rules::Slot;

/// Dijkstra's method, on the neighbours that sums go over.
class Walker {
public:
    Walker(const rules::Environment& environment, const Topology& topology, const rules::Plane& passable,
           rules::Plane& distances)
        : space_(environment.space),
          layout_(environment.layout),
          topology_(topology),
          passable_(passable),
          distances_(distances) {
        if (const CellGraph* graph = layout_.graph()) {
            edges_ =
                graph->places.centres.empty() ? graph->columns.data() : &graph->measure(CellGraph::Measure::Distance);
        }
        const model::Ground ground(space_);
        for (std::size_t neighbour = 0; edges_ == nullptr && neighbour < space_.listedNeighbours; ++neighbour) {
            if (space_.isOtherCell(neighbour) && layout_.distances(neighbour)) {
                const model::Neighbour& offsets = space_.neighbourhood[neighbour];
                steps_.push_back(
                    {neighbour, {ground.displacement(offsets, 0).distance, ground.displacement(offsets, 1).distance}});
            }
        }
    }

    bool run() {
        topology_.cells().forEach([this](Slot cell) { improve(cell); });
        const bool changes = !waiting_.empty();
        const WakeSet readers(layout_, topology_);
        while (!waiting_.empty()) {
            const auto [distance, cell] = waiting_.top();
            waiting_.pop();
            if (!(distances_[cell] <= distance)) {
                distances_[cell] = distance;
                if (topology_.wrapped()) {
                    topology_.forEachImage(cell, [&, way = distance](Slot image) { distances_[image] = way; });
                }
                readers.forEachReader(cell, [&, way = distance](Slot reader) {
                    if (!(distances_[reader] <= way)) {
                        improve(reader);
                    }
                });
            }
        }
        return changes;
    }

private:
    /// A neighbour, and how far it is from the cells of each parity.
    struct Step {
        std::size_t neighbour;
        std::array<double, 2> lengths;
    };

    /// Queues the cell if one of its neighbours offers a shorter path.
    void improve(Slot cell) {
        if (passable_[cell] != 1) {
            return;
        }
        double shortest = undefined;
        for (const Step& step : steps_) {
            shortest = std::fmin(shortest, distances_[layout_.neighbourOf(cell, step.neighbour)] +
                                               step.lengths[layout_.parities().empty() ? 0 : layout_.parities()[cell]]);
        }
        if (edges_ != nullptr) {
            const CellRows& rows = layout_.graph()->sources;
            for (std::size_t edge = rows.starts[cell]; edge < rows.starts[cell + 1]; ++edge) {
                shortest = std::fmin(shortest, distances_[rows.cells[edge]] + std::abs(edges_->ofEdges[edge]));
            }
        }
        if (!std::isnan(shortest) && !(distances_[cell] <= shortest)) {
            waiting_.emplace(shortest, cell);
        }
    }

    const model::CellSpaceModel& space_;
    const rules::CellLayout& layout_;
    const Topology& topology_;
    const rules::Plane& passable_;
    rules::Plane& distances_;
    std::vector<Step> steps_;
    const EdgeColumn* edges_ = nullptr;
    std::priority_queue<std::pair<double, Slot>, std::vector<std::pair<double, Slot>>, std::greater<>> waiting_;
};

}  // namespace

bool shortenWalks(const rules::Environment& environment, const Topology& topology, const rules::Plane& passable,
                  rules::Plane& distances) {
    return Walker(environment, topology, passable, distances).run();
}

}  // namespace tessera::simulation
