#pragma once

#include "engine/model/components/atomic_builder.h"

// Builds the components whose class comes from a plugin.
namespace tessera::model {

/// Builds a component of a plugin's class. A class that declares its ports for each component is asked to make one, and
/// any failure in that is reported.
std::optional<BuiltAtomic> buildFromPlugin(const language::Word& name, const Extensions::AtomicClass& known,
                                           const LoadContext& context);

}  // namespace tessera::model
