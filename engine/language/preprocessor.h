#pragma once

#include "engine/language/expanded_text.h"
#include "engine/language/source_loader.h"

// The first step in reading a model, which deals with its comments, includes and macros.
namespace tessera::language {

/// Removes comments and expands `#Macro(name)`, from definitions in included files or in the model file itself.
/// The `[functions]` of included files follow the model's own text.
ExpandedText preprocess(const std::shared_ptr<const SourceFile>& modelFile, const SourceLoader& loader,
                        Diagnostics& diagnostics);

}  // namespace tessera::language
