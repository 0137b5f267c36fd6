#pragma once

#include <memory>

#include "app/cli/command.h"
#include "engine/model/load_model.h"

namespace tessera::cli {

/// The options that say which model to load, and how.
struct ModelOptions {
    std::filesystem::path path;
    model::LoadOptions load;

    OptionGroup describe();
    /// Prints the diagnostics. Null if there were errors.
    [[nodiscard]] std::shared_ptr<const model::Model> loadAndReport() const;
};

void printDiagnostic(const language::Diagnostic& diagnostic);

}  // namespace tessera::cli
