#pragma once

#include "engine/rules/native/typed_nodes.h"
#include "engine/simulation/kernels/ir_writer.h"
#include "engine/simulation/quantizers/quantum_rule.h"

namespace tessera::simulation {

/// Writes the QuantumRule for one port of the current cells of a row kernel.
class RowQuantizer {
public:
    /// Decides on `value`, and changes nothing yet. In a short cut, it may `require` what makes that quicker, and
    /// always requires that no value is undefined.
    RowQuantizer(rules::IrWriter& ir, const QuantumSettings& quantum, double tolerance, std::size_t port,
                 rules::Node value, const rules::IrWriter::Require& require);

    [[nodiscard]] rules::Node crossed() const { return crossed_; }
    /// A truth value for the cells whose dynamic quantum changes.
    [[nodiscard]] rules::Node rescaled() const;
    /// What the kernel has yet to write to memory.
    struct Store {
        rules::IrValue value;
        rules::IrValue address;
    };
    /// Adds the new state of the cells that have `seen` the value, and of those among them that send it.
    void addStores(rules::Node seen, rules::Node sends, std::vector<Store>& stores);

private:
    /// A part of the state, before and after.
    struct Change {
        rules::Node from = rules::Graph::none;
        rules::Node to = rules::Graph::none;
    };

    [[nodiscard]] rules::RealNode real(rules::Node node) const { return {graph_, node}; }
    rules::IrWriter::Value address(const char* type, std::size_t array);
    rules::Node currentQuantum(rules::Node value);
    /// QuantumRule::stays without dividing, for values that are not near a boundary, nor a million quanta from 0.
    rules::Node staysByProduct(rules::Node value, rules::Node quantum, const rules::IrWriter::Require& require);

    rules::IrWriter& ir_;
    rules::Graph& graph_;
    const QuantumSettings& quantum_;
    double tolerance_;
    QuantumRule<rules::RealNode> rule_;
    std::size_t port_;
    rules::Node crossed_ = rules::Graph::none;
    Change threshold_;
    /// The changes of direction and scale; their nodes are Graph::none unless the method needs them.
    Change direction_;
    Change scale_;
};

}  // namespace tessera::simulation
