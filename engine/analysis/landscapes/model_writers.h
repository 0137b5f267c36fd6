#pragma once

#include "engine/analysis/landscapes/new_model.h"

// The writer of each kind of landscape model. The request has the files that its kind requires.

namespace tessera::analysis {

NewModel writeWildfire(const NewModelRequest& request);
NewModel writeFlood(const NewModelRequest& request);
NewModel writePlume(const NewModelRequest& request);

}  // namespace tessera::analysis
