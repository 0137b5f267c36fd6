#pragma once

#include <map>
#include <unordered_map>

#include "engine/base/bits.h"
#include "engine/simulation/core/run_context.h"
#include "engine/simulation/grid/port_outputs.h"

namespace tessera::simulation {

/// Connects single cells to other models: keeps what their linked ports last received, and what they have to pass on.
class CellLinks final : public rules::LinkedPorts {
public:
    /// The one input that a cell acts on in a round.
    struct Input {
        rules::Slot cell = 0;
        model::PortId port = 0;
        double value = 0;
    };

    CellLinks(model::ComponentId space, const rules::CellLayout& layout, RunContext& context);

    bool send(rules::Slot cell, const std::string& port, double value) override;
    [[nodiscard]] double received(rules::Slot cell, const std::string& port) const override;

    /// Passes on those of the outputs that a link carries.
    void emitted(const PortOutputs& outputs);
    /// Passes on the linked outputs of a set of cells whose new values are in `plane`.
    void emitted(std::size_t port, const Bits& cells, const rules::Plane& plane);
    [[nodiscard]] bool carries(std::size_t port) const { return !carried_[port].empty(); }
    /// The cells whose values on a port links carry, in order.
    [[nodiscard]] std::vector<rules::Slot> carriedOn(std::size_t port) const;
    /// Passes on the initial values that links carry.
    void emitInitial(const rules::CellPlanes& planes);
    /// Moves what was emitted or sent into `outbox`, ordered by cell.
    void flush(std::vector<Message>& outbox);

    /// Stores all the values, and returns the first input of each cell.
    std::vector<Input> receive(std::span<const Message> messages);

    void markTuples(TuplePool& tuples) const { tuples.mark(received_); }
    void transfer(StateArchive& archive) { archive.array(received_); }

private:
    using Key = std::pair<rules::Slot, std::string>;

    RunContext& context_;
    std::map<Key, model::PortId> inputs_;
    std::map<Key, model::PortId> outputs_;
    /// For each neighbour port, the cells whose values on it are linked; the flags spare most cells the look-up.
    std::vector<std::unordered_map<rules::Slot, model::PortId>> carried_;
    std::vector<bool> isCarried_;
    /// Indexed by the model's ports, for those that belong to these cells: the port's cell, and the last value that it
    /// received.
    std::vector<rules::Slot> cells_;
    std::vector<double> received_;
    /// The port that each cell with input in this round acts on.
    std::unordered_map<rules::Slot, model::PortId> actedOn_;
    std::vector<Message> outgoing_;
};

}  // namespace tessera::simulation
