#pragma once

#include <optional>
#include <vector>

#include "engine/model/load_context.h"

namespace tessera::model {

/// A `portInTransition`, waiting for its port to be created by a link.
struct InputFunction {
    language::Word port;
    std::size_t ruleList = 0;
};

struct BuiltCellSpace {
    CellSpaceModel space;
    std::vector<InputFunction> inputFunctions;
};

/// Checks a cell model's section and its rules. Gives nothing if the space has no usable size.
std::optional<BuiltCellSpace> buildCellSpace(const language::Section& section, const LoadContext& context);

}  // namespace tessera::model
