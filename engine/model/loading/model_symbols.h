#pragma once

#include "engine/model/loading/load_model.h"

// Gathers all the names that the editor can know of a model.
namespace tessera::model {

/// Those of its text and its modules, the columns of its tables, and what the files of its graphs give.
std::vector<language::Symbol> symbolsOf(const LoadResult& loaded);

}  // namespace tessera::model
