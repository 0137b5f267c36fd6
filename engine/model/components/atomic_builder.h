#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "engine/model/reading/load_context.h"

// Builds the atomic models that a coupled model lists as `name@Class`.
namespace tessera::model {

inline constexpr std::string_view howToBringAClass =
    "For a class of your own, written in C++ for CD++, press Run in the window, or use 'tessera build FOLDER -o "
    "classes.so' and give --plugin classes.so";

/// A checked atomic model, and the names of the ports that links can join.
struct BuiltAtomic {
    AtomicModel model;
    std::vector<std::string> inputs;
    std::vector<std::string> outputs;
};

/// Reads the parameters of the component `name@className`. Gives nothing for an unknown class.
std::optional<BuiltAtomic> buildAtomic(const language::Word& name, const language::Word& className,
                                       const LoadContext& context);

}  // namespace tessera::model
