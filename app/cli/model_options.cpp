#include "app/cli/model_options.h"

#include <fmt/format.h>

#include "app/cli/option_values.h"

namespace tessera::cli {

OptionGroup ModelOptions::describe() {
    const auto setPath = [this](const std::string& text) {
        if (!path.empty()) {
            throw UsageError(fmt::format("two models are named, {} and {}", path.string(), text));
        }
        path = text;
    };
    return {"Model",
            {{"MODEL", "FILE", "The .ma file (default: model.ma)", setPath},
             {"-m,--model", "FILE", "The same, as CD++ takes it", setPath},
             {"-e,--events", "FILE", "External events (.ev)", storeIn(load.events)},
             {"--dialect", "classic|4", "Which CD++ to follow, whatever the model says",
              [this](const std::string& text) {
                  load.dialect = static_cast<model::Dialect>(choiceValue(text, {"classic", "4"}));
              }},
             {"--arithmetic", "cdpp|standard", "CD++'s single-precision literals and whole-ms delays, or doubles",
              [this](const std::string& text) {
                  load.arithmetic = static_cast<model::Arithmetic>(choiceValue(text, {"cdpp", "standard"}));
              }}}};
}

std::shared_ptr<const model::Model> ModelOptions::loadAndReport() const {
    const model::LoadResult result = model::loadModel(path.empty() ? "model.ma" : path, load);
    for (const language::Diagnostic& diagnostic : result.diagnostics) {
        printDiagnostic(diagnostic);
    }
    return result.model;
}

void printDiagnostic(const language::Diagnostic& diagnostic) {
    fmt::print(stderr, "{}", language::formatDiagnostic(diagnostic));
}

}  // namespace tessera::cli
