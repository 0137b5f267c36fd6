#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/model/model.h"

namespace tessera::analysis {

/// A model rewritten for square cells in plain CD++: its text, its data files and any caveats.
struct Translation {
    std::string model;
    /// The data files that the model names.
    std::map<std::string, std::string> sideFiles;
    /// Where the translation may behave otherwise, or CD++ cannot run it.
    std::vector<language::Diagnostic> warnings;
};

/// The same model on square lattices, in plain CD++: no macros, parameters, rasters, ranges, named neighbourhoods,
/// functions, lets, sums, attributes or tables. Throws DiagnosticError if there is no such model. The side files' names
/// start with `stem`.
Translation translateToSquare(const std::shared_ptr<const model::Model>& model, const std::string& stem);

}  // namespace tessera::analysis
