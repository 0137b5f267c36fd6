#pragma once

#include "engine/model/loading/load_model.h"

// Gathers all the names that the editor can know of a model.
namespace tessera::model {

/// The symbols of the model's text and modules, the columns of its tables, and the fields in the files of its graphs.
std::vector<language::Symbol> symbolsOf(const LoadResult& loaded);

}  // namespace tessera::model
