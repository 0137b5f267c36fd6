#pragma once

#include "engine/simulation/kernels/ir_writer.h"

// Simplifies rules for the usual cell, none of whose neighbours is undefined.
namespace tessera::rules {

/// Some results, written anew for the usual cell: without their tests for `?`, and without CD++'s cap on infinities.
struct DefinedForm {
    /// Simplifies the results. Returns nothing if they call a function, which would then be called twice.
    static std::optional<DefinedForm> of(Graph& graph, const std::vector<Node>& results);

    std::vector<Node> results;
    /// A truth value. Where it holds, the new results equal the old ones, and none is NaN.
    Node holds = Graph::none;

    /// Writes the results, and code that abandons the short cut unless `holds` is true in all its cells.
    void write(IrWriter& ir, const IrWriter::Require& require) const;
};

}  // namespace tessera::rules
