#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/base/geometry/shape.h"
#include "engine/base/time.h"

namespace tessera::simulation {

/// Which cells are quantized, axis by axis: `(S,S,S:0,2)` or `(S,S,N:1)`.
class PlaneSelection {
public:
    /// Selects every cell.
    PlaneSelection() = default;
    static std::optional<PlaneSelection> parse(std::string_view text);

    [[nodiscard]] bool selectsAll() const { return axes_.empty(); }
    /// True if any cell of the shape is selected. False too if the shape has another number of axes.
    [[nodiscard]] bool selectsAnyOf(const Shape& shape) const;
    [[nodiscard]] bool selects(std::span<const int> cell) const;

private:
    /// Which positions along one axis are selected.
    struct Axis {
        /// True for `S`, which selects the listed planes; `N` selects all the others. With no planes listed, all are
        /// meant.
        bool keep = true;
        std::vector<int> planes;

        [[nodiscard]] bool selects(int position) const;
    };

    std::vector<Axis> axes_;
};

/// How a run quantizes its cells: how much a value must change before the neighbours are told of it.
struct QuantumSettings {
    enum class Method : std::uint8_t {
        Standard,
        /// The quantum doubles while the value moves against its last direction.
        Hysteresis,
        /// A level rises at the next boundary, and falls only `width` below its own.
        FormalHysteresis,
    };
    /// Strategy 1 widens the quantum after a crossing and narrows it otherwise; strategy 2 does the reverse.
    enum class Dynamic : std::uint8_t { Off, Strategy1, Strategy2 };

    /// The size of the quantum; 0 turns quantization off.
    double size = 0;
    Method method = Method::Standard;
    double width = 0;
    Dynamic dynamic = Dynamic::Off;
    double ratio = 0;
    PlaneSelection planes;
    /// A cell with nothing pending after an evaluation is evaluated again this much later.
    std::optional<Time> keepAlive;
    /// If set and there is no `keepAlive`, a cell with nothing pending is evaluated again after its rule's delay,
    /// provided that one of its values has moved.
    bool automaticStep = false;
    /// Like automaticStep, but the steps do not count as events.
    bool lookAhead = false;

    [[nodiscard]] bool stepsByRules() const { return size > 0 && !keepAlive && (automaticStep || lookAhead); }
    [[nodiscard]] bool steps() const { return keepAlive || stepsByRules(); }
};

}  // namespace tessera::simulation
