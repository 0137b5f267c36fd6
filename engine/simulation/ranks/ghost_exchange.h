#pragma once

#include <functional>
#include <unordered_map>

#include "engine/simulation/grid/cell_grid.h"

namespace tessera::simulation {

/// Passes the values of border cells between the processes that share a space.
/// This keeps each one's ghosts, its copies of the others' cells, equal to the cells that they stand for.
class GhostExchange final : public Ghosts {
public:
    /// A callback that gets the ghosts' new values just before they are stored.
    using Listener = std::function<void(const PortOutputs&)>;

    GhostExchange(CellGrid& grid, Peers& peers);

    /// Sends the border cells that have emitted in this round, or `all`, and stores those that arrive.
    void exchange(bool all, const Listener& listener);
    /// Wakes the readers of the ghosts that have arrived since the last call.
    void wakeReaders();

    std::vector<rules::Slot> share(const Bits& cells) override;

private:
    /// Sends these border cells, and gives the ghosts that have arrived.
    std::vector<rules::Slot> swap(rules::Cells cells, const Listener& listener);
    void findReadersOfBands();
    void findReadersOfCells();
    void transferCell(StateArchive& archive, rules::Slot slot, std::vector<double>& values);
    void receive(const std::string& packet, std::vector<rules::Slot>& ghosts, std::vector<std::vector<double>>& values);

    CellGrid& grid_;
    Peers& peers_;
    std::size_t axis_;
    /// For each position on `axis_` whose cells other ranks hold as ghosts, those ranks. Each cell of a graph has a
    /// position of its own.
    std::unordered_map<int, std::set<int>> readers_;
    Bits border_;
    std::vector<rules::Slot> arrived_;
    std::map<int, std::string> packets_;
};

}  // namespace tessera::simulation
