#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "engine/language/source_loader.h"
#include "engine/language/symbols.h"
#include "engine/model/model.h"
#include "engine/model/reading/load_options.h"

// The way from a model's files to a Model that is ready to run.
namespace tessera::model {

/// The outcome of loading a model: the model if it is sound, its errors and warnings, and the files that were read.
struct LoadResult {
    /// Null if any diagnostic is an error.
    std::shared_ptr<const Model> model;
    std::vector<language::Diagnostic> diagnostics;
    /// Why the parameter values of the options do not fit the model. It is among the errors too.
    std::string badParameter;
    /// The plugins that the model asks for and the options do not have.
    std::vector<std::filesystem::path> missingPlugins{};
    /// All that was read.
    std::shared_ptr<const language::FileBundle> files;
    /// Null only if the model file could not be read.
    std::shared_ptr<const language::ExpandedText> text{};
    /// It uses an atomic class that is neither built in nor in a plugin of the options.
    bool lacksClasses = false;
    /// Those of its tables and series, for the editor.
    std::vector<language::Symbol> columns{};
    /// The same as Model::modules, which the editor needs in a model with errors too.
    decltype(Model::modules) modules{};
    /// Those of the lets and local names that are arrays, by where their names begin in `text`.
    std::map<std::uint32_t, ArraySizes> shapes{};
};

/// Reads and checks a .ma file and all the files that it names.
LoadResult loadModel(const std::filesystem::path& path, const LoadOptions& options = {});

}  // namespace tessera::model
