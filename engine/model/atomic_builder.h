#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "engine/model/load_context.h"

namespace tessera::model {

struct BuiltAtomic {
    AtomicModel model;
    std::vector<std::string> inputs;
    std::vector<std::string> outputs;
};

/// Reads the parameters of the component `name@className`. Gives nothing for an unknown class.
std::optional<BuiltAtomic> buildAtomic(const language::Word& name, const language::Word& className,
                                       const LoadContext& context);

}  // namespace tessera::model
