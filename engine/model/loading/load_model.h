#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "engine/language/edits/symbols.h"
#include "engine/language/source_loader.h"
#include "engine/model/model.h"
#include "engine/model/reading/load_options.h"

// Loads a model's files into a Model that is ready to run.
namespace tessera::model {

/// The outcome of loading a model: the model if it is sound, its errors and warnings, and the files that were read.
struct LoadResult {
    /// The model, or null if any diagnostic is an error.
    std::shared_ptr<const Model> model;
    std::vector<language::Diagnostic> diagnostics;
    /// Why the parameter values in the options do not fit the model. This is among the errors too.
    std::string badParameter;
    /// The plugins that the model asks for and the options do not have.
    std::vector<std::filesystem::path> missingPlugins{};
    /// All the files that were read.
    std::shared_ptr<const language::FileBundle> files;
    /// The model's expanded text. It is null only if the model file could not be read.
    std::shared_ptr<const language::ExpandedText> text{};
    /// Whether the model uses an atomic class that is neither built in nor in one of the options' plugins.
    bool lacksClasses = false;
    /// The columns of the model's tables and series, for the editor.
    std::vector<language::Symbol> columns{};
    /// A copy of Model::modules, which the editor needs even if the model has errors.
    decltype(Model::modules) modules{};
    /// The shapes of the lets and local names that are arrays, keyed by the offset of each name in `text`.
    std::map<std::uint32_t, ArraySizes> shapes{};
};

/// Reads and checks a .ma file and all the files that it names.
LoadResult loadModel(const std::filesystem::path& path, const LoadOptions& options = {});

}  // namespace tessera::model
