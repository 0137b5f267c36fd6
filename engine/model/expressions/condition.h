#pragma once

#include <string>

#include "engine/model/model.h"

// Compiles conditions on cells that are typed outside the model's files.
namespace tessera::model {

/// Compiles a condition that the user types outside the model, as if it were in a rule of this space. It may use the
/// model's functions and the `let`s of the local transition, but nothing that has an effect. Throws SettingError.
Expression compileCondition(const Model& model, const CellSpaceModel& space, const std::string& condition);

}  // namespace tessera::model
