#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "engine/language/source_loader.h"
#include "engine/model/model.h"

namespace tessera::model {

struct LoadOptions {
    /// These override the keys of the same name in every cell model.
    std::optional<Dialect> dialect;
    std::optional<Arithmetic> arithmetic;
    /// An .ev file, or empty.
    std::filesystem::path events;
    language::UnsavedTexts unsaved;
};

struct LoadResult {
    /// Null if any diagnostic is an error.
    std::shared_ptr<const Model> model;
    std::vector<language::Diagnostic> diagnostics;
};

/// Reads and checks a .ma file and all the files that it names.
LoadResult loadModel(const std::filesystem::path& path, const LoadOptions& options = {});

}  // namespace tessera::model
