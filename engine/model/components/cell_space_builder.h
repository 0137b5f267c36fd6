#pragma once

#include <optional>
#include <vector>

#include "engine/model/reading/load_context.h"

// Builds a checked cell model from its section of the model file.
namespace tessera::model {

/// The rules that a `portInTransition` gives an input of a cell, waiting for that port to be created by a link.
struct InputFunction {
    language::Word port;
    std::size_t ruleList = 0;
};

/// A checked cell model, and the input functions that are still to be attached to its ports.
struct BuiltCellSpace {
    CellSpaceModel space;
    std::vector<InputFunction> inputFunctions;
};

/// Checks a cell model's section, its modules and its rules. Gives nothing if the space has no usable size, or if its
/// modules cannot be linked.
std::optional<BuiltCellSpace> buildCellSpace(const language::Section& section, const LoadContext& context);

}  // namespace tessera::model
