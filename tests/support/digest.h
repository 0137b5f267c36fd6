#pragma once

#include <algorithm>
#include <bit>

#include "engine/base/value.h"
#include "engine/simulation/core/observer.h"

namespace tessera::test {

/// Hashes all outputs into one number, which depends on every bit and on their order.
class Digest final : public simulation::Observer {
public:
    [[nodiscard]] bool wantsCellOutputs() const override { return true; }
    [[nodiscard]] bool wantsWakeUps() const override { return true; }
    void cellOutputs(Time time, model::ComponentId /*space*/, std::span<const simulation::CellOutput> outputs,
                     const TuplePool& tuples) override {
        for (const simulation::CellOutput& output : outputs) {
            add(tuples.first(output.value));
            add(time.milliseconds() + static_cast<double>(output.cell.value * 8 + output.port));
        }
    }
    void wakeUps(Time /*time*/, model::ComponentId /*space*/, std::span<const CellIndex> cells) override {
        std::ranges::for_each(cells, [this](CellIndex cell) { add(static_cast<double>(cell.value)); });
    }
    void add(double value) {
        sum = (sum ^ std::bit_cast<std::uint64_t>(std::isnan(value) ? undefined : value)) * 0x100000001B3 + (sum >> 29);
    }

    std::uint64_t sum = 0;
};

}  // namespace tessera::test
