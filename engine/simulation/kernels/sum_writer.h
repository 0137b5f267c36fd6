#pragma once

#include <map>
#include <ranges>
#include <span>

#include "engine/simulation/kernels/ir_writer.h"

namespace tessera::simulation {

/// Writes the code into a kernel that adds up some ports for RowSums.
class SumWriter {
public:
    SumWriter(rules::IrWriter& ir, std::span<const std::size_t> ports);
    [[nodiscard]] auto ports() const { return std::views::keys(variables_); }
    /// Writes code that adds a port's values in the cells of a mask to its sum.
    void add(std::size_t port, const rules::IrValue& values, const rules::IrValue& cells);
    /// Writes code that stores the sums. Call it after the kernel's loop.
    void finish();

private:
    [[nodiscard]] rules::IrValue addressOf(std::size_t sum, std::size_t row) const;

    rules::IrWriter& ir_;
    /// For each port, the kernel's variables, in the order of the rows of RowSums::Lanes.
    std::map<std::size_t, std::vector<rules::IrValue>> variables_;
};

}  // namespace tessera::simulation
