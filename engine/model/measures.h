#pragma once

#include "engine/model/cell_space_model.h"

// The numbers that describe a run as a whole, such as a total over the cells or its peak.
namespace tessera::model {

/// One number of a run. A measure is taken apart into several: each of its sums over cells and each function over time
/// is a quantity of its own, which the measure's formula reads.
struct Quantity {
    enum class Kind : std::uint8_t {
        /// `value` is the same in all cells, and is the quantity itself.
        Formula,
        /// Sum, Least and Greatest combine the `value` of each cell of `space`.
        Sum,
        Least,
        Greatest,
        /// Peak, TimeOfPeak, Integral and FirstTime follow `value` over the run.
        Peak,
        TimeOfPeak,
        Integral,
        FirstTime,
        /// The last value that has left [top] through `port`.
        Output,
    };

    Kind kind = Kind::Formula;
    language::Span span{};
    Expression value{};
    std::size_t space = 0;
    /// The name of one of the space's regions, or empty for all its cells.
    std::string region{};
    std::size_t port = 0;
    /// Whether the run needs the quantity at the end of each instant. Any other is worked out only on demand.
    bool isFollowed = false;
    /// Whether the quantity is over cells, and reads their ports or variables.
    bool readsState = false;
    /// Whether the quantity is the same at all times.
    bool isConstant = false;

    [[nodiscard]] bool isOverCells() const {
        return kind == Kind::Sum || kind == Kind::Least || kind == Kind::Greatest;
    }
    [[nodiscard]] bool isOverTime() const {
        return kind == Kind::Peak || kind == Kind::TimeOfPeak || kind == Kind::Integral || kind == Kind::FirstTime;
    }
};

/// A quantity that has a name, and that the tools show.
struct Measure {
    std::string name;
    language::Span span;
    Caption caption;
    std::size_t quantity = 0;
};

/// All the quantities of a model.
struct Measures {
    std::vector<Quantity> quantities;
    /// The indices of the quantities, ordered so that each comes after those that it reads.
    std::vector<std::size_t> order;
    std::vector<Measure> named;
    /// The conditions of `stop`. The run ends when one of them holds.
    std::vector<std::size_t> stops;
    /// A space of one cell without ports, in which the quantities that are not over cells are evaluated.
    CellSpaceModel scope;
    /// The texts of the `warning` entries, keyed by the index of each one's condition among the quantities.
    std::map<std::size_t, std::string> warnings{};
    /// The outputs of [top] that carry the values of quantities: pairs of a port and a quantity.
    std::vector<std::pair<std::size_t, std::size_t>> outputs{};
};

/// The indices of the quantities that an expression reads.
std::vector<std::size_t> quantitiesIn(const Expression& expression);

}  // namespace tessera::model
