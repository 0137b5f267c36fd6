#include "engine/simulation/ranks/ghost_exchange.h"

#include "engine/base/packet.h"

namespace tessera::simulation {

using rules::Slot;

GhostExchange::GhostExchange(CellGrid& grid, Peers& peers)
    : grid_(grid),
      peers_(peers),
      axis_(grid.context.sliceOf(grid.model).axisOf(grid.model.shape)),
      border_(grid.layout.slotCount()) {
    grid.layout.graph() != nullptr ? findReadersOfCells() : findReadersOfBands();
}

void GhostExchange::findReadersOfCells() {
    const rules::CellLayout& layout = grid_.layout;
    for (Slot cell = 0; cell < layout.slotCount(); ++cell) {
        for (const Slot source : layout.graph()->sources[cell]) {
            const int reader = layout.sliceOf(cell);
            const int owner = layout.sliceOf(source);
            if (reader != owner && owner == peers_.rank()) {
                readers_[static_cast<int>(source)].insert(reader);
                border_.add(source);
                packets_[reader];
            } else if (reader != owner && reader == peers_.rank()) {
                packets_[owner];
            }
        }
    }
}

void GhostExchange::findReadersOfBands() {
    const int size = grid_.model.shape.sizes()[axis_];
    const int reach = grid_.layout.axis(axis_).halo;
    Box band = grid_.layout.owned();
    const std::pair own{band.first[axis_], band.last[axis_]};
    for (int rank = 0; rank < peers_.size(); ++rank) {
        const int start = rules::Slice{rank, peers_.size()}.start(size);
        const int end = rules::Slice{rank + 1, peers_.size()}.start(size);
        for (int step = 0; rank != peers_.rank() && step < reach; ++step) {
            for (const int ghost : {start - 1 - step, end + step}) {
                if (const int position = grid_.model.wrapped ? (ghost + size) % size : ghost;
                    position >= own.first && position <= own.second) {
                    readers_[position].insert(rank);
                    packets_[rank];  // Ghosts reach equally far both ways, so that rank names this one too.
                }
            }
        }
    }
    for (const auto& [position, ranks] : readers_) {
        band.first[axis_] = band.last[axis_] = position;
        grid_.layout.forEachRow(
            band, [this](const Coordinates&, Slot slot, std::size_t length) { border_.addRange(slot, length); });
    }
}

/// Writes or reads one cell: for each port, its value and, if values move between events, its trend.
void GhostExchange::transferCell(StateArchive& archive, Slot slot, std::vector<double>& values) {
    rules::CellPlanes& planes = grid_.planes;
    values.clear();
    for (std::size_t port = 0; port < planes.emitted.size(); ++port) {
        grid_.context.tuples.transferValue(archive, values.emplace_back(planes.emitted[port][slot]));
        if (!planes.trends.empty()) {
            for (const rules::Plane* plane : planes.trends[port].planes()) {
                archive.value(values.emplace_back((*plane)[slot]));
            }
        }
    }
}

void GhostExchange::receive(const std::string& packet, std::vector<Slot>& ghosts,
                            std::vector<std::vector<double>>& values) {
    const int size = grid_.model.shape.sizes()[axis_];
    const Box& held = grid_.layout.held();
    std::vector<double> fields;
    for (PacketReader reader(packet); !reader.atEnd();) {
        const Slot slot = grid_.layout.slotOf(reader.take<CellIndex>());
        const int position = reader.take<int>();
        transferCell(reader, 0, fields);
        for (const int shift : {-size, 0, size}) {
            if (position + shift >= held.first[axis_] && position + shift <= held.last[axis_]) {
                ghosts.push_back(slot + static_cast<Slot>(shift) * grid_.layout.axis(axis_).stride);
                for (std::size_t field = 0; field < fields.size(); ++field) {
                    values[field].push_back(fields[field]);
                }
            }
        }
    }
}

void GhostExchange::exchange(bool all, const Listener& listener) {
    std::vector<Slot> cells;
    const auto list = [&](Slot cell) { cells.push_back(cell); };
    all ? border_.forEach(list) : grid_.awake.forEachEmitter(border_, list);
    // The ghosts' readers are woken later, so that the count of cells woken by their own timers leaves the ghosts out.
    std::ranges::copy(swap(cells, listener), std::back_inserter(arrived_));
}

std::vector<Slot> GhostExchange::share(const Bits& cells) {
    std::vector<Slot> sent;
    border_.forEach([&](Slot cell) { sent.insert(sent.end(), cells.has(cell) ? 1 : 0, cell); });
    return swap(sent, [](const PortOutputs&) {});
}

std::vector<Slot> GhostExchange::swap(rules::Cells cells, const Listener& listener) {
    for (auto& [rank, packet] : packets_) {
        packet.clear();
    }
    PacketWriter entry;
    std::vector<double> fields;
    for (const Slot cell : cells) {
        const int position = grid_.layout.coordinate(cell, axis_);
        entry.packet.clear();
        entry.put(grid_.layout.cellOf(cell));
        entry.put(position);
        transferCell(entry, cell, fields);
        for (const int rank : readers_[position]) {
            packets_[rank] += entry.packet;
        }
    }
    peers_.exchange(packets_);

    rules::CellPlanes& planes = grid_.planes;
    const std::size_t perPort = 1 + (planes.trends.empty() ? 0 : planes.trends[0].planes().size());
    std::vector<Slot> ghosts;
    std::vector<std::vector<double>> values(perPort * planes.emitted.size());
    for (const auto& [rank, packet] : packets_) {
        receive(packet, ghosts, values);
    }
    for (std::size_t port = 0; !ghosts.empty() && port < planes.emitted.size(); ++port) {
        listener({port, ghosts, values[perPort * port]});
        grid_.store(planes.emitted[port], ghosts, values[perPort * port]);
        for (std::size_t field = 1; field < perPort; ++field) {
            grid_.store(*planes.trends[port].planes()[field - 1], ghosts, values[perPort * port + field]);
        }
    }
    return ghosts;
}

void GhostExchange::wakeReaders() {
    grid_.awake.emitted(arrived_);
    arrived_.clear();
}

}  // namespace tessera::simulation
