#pragma once

#include <set>

#include "engine/rules/native/graph.h"

// Simplifies rules for the usual cell, none of whose neighbours is undefined.
namespace tessera::rules {

/// Some results, written anew without their tests for `?` of the values that they load.
struct DefinedForm {
    /// Nothing if the results have no such tests, or if they call functions, which would then be called twice.
    static std::optional<DefinedForm> of(Graph& graph, const std::vector<Node>& results);

    std::vector<Node> results;
    /// The new results equal the old ones in a cell where none of these is NaN. A load that makes a result NaN is not
    /// listed itself.
    std::set<Node> mustBeDefined;
};

}  // namespace tessera::rules
