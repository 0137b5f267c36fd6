#pragma once

#include <set>

#include "engine/model/model.h"
#include "engine/rules/environment.h"

namespace tessera::analysis {

/// What the cells of a translation start with. Each attribute that a cell reads, of itself or of a neighbour, becomes
/// one more of its state variables.
struct StartingValues {
    /// Throws DiagnosticError.
    StartingValues(const std::shared_ptr<const model::Model>& model, std::size_t index);

    rules::CellLayout layout;
    rules::CellPlanes planes;
    /// The name of each of the planes' variables, with the value that most cells have.
    std::vector<std::pair<std::string, double>> variables;
    /// The names of the variables in which standInForUndefined occurs.
    std::set<std::string> withStandIn;
};

}  // namespace tessera::analysis
