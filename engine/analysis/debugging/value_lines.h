#pragma once

#include "engine/analysis/debugging/explanation.h"
#include "engine/base/tuple_pool.h"
#include "engine/model/cell_space_model.h"

// Writes the inspector's lines for the values of ports, attributes and variables.
namespace tessera::analysis {

/// One value of a cell, to be listed as `before`, its name and `after`.
struct ListedValue {
    /// An index that counts the ports first, then the attributes, then the variables.
    std::size_t index = 0;
    double value = 0;
    std::string before{};
    std::string after{};
};

/// The value of a port or an attribute as text: a state as `ill (1)`, and any other value as describeValue gives it.
std::string describeOnLayer(const model::CellSpaceModel& space, std::size_t layer, double value,
                            const TuplePool& tuples);

/// Adds a line at depth 1 for each value. Successive elements of an array share one line, with rows below it if they
/// are many.
void addValueLines(const model::CellSpaceModel& space, std::span<const ListedValue> values, const TuplePool& tuples,
                   std::vector<Explanation::Line>& lines);

}  // namespace tessera::analysis
