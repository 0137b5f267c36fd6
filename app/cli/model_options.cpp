#include "app/cli/model_options.h"

#include <fmt/format.h>

#include "engine/simulation/flags/run_file.h"

namespace tessera::cli {

using Group = simulation::RunFlag::Group;

OptionGroup ModelOptions::describe(const std::string& title, Group group) {
    OptionGroup described{title, {}};
    for (const simulation::RunFlag& flag : simulation::runFlagTable()) {
        if (flag.group == group) {
            described.options.push_back({fmt::format("{}{}{}", flag.name, flag.alias.empty() ? "" : ",", flag.alias),
                                         std::string(flag.value), std::string(flag.help),
                                         [this, &flag](const std::string& text) { flags.set(flag.name, text); }, true});
        }
    }
    return described;
}

OptionGroup ModelOptions::describeModel() {
    const auto setPath = [this](const std::string& text) {
        if (!path.empty()) {
            throw SettingError(fmt::format("two models are named, {} and {}", path.string(), text));
        }
        path = text;
    };
    OptionGroup group = describe("Model", Group::Model);
    group.options.insert(group.options.begin(), {{"MODEL", "FILE", "The .ma file (default: model.ma)", setPath},
                                                 {"-m,--model", "FILE", "The same, as CD++ takes it", setPath}});
    group.options.push_back(plugins.describe());
    return group;
}

std::vector<OptionGroup> ModelOptions::describeRun() {
    // Options are taken in this order, so the model and the other flags are known by then.
    const Option settings{"--settings", "",
                          "Start from the settings that the window keeps beside the model, in NAME.run",
                          [this](const std::string&) { takeSettings(); }};
    return {describeModel(),
            describe("Run", Group::Run),
            describe("Quantization", Group::Quantization),
            describe("Integration", Group::Integration),
            {"Settings", {settings}}};
}

void ModelOptions::takeSettings() {
    language::Diagnostics diagnostics;
    simulation::RunFile run = simulation::readRunFileOf(path.empty() ? "model.ma" : path, diagnostics);
    for (const language::Diagnostic& diagnostic : diagnostics.sorted()) {
        if (diagnostic.severity == language::Severity::Error) {
            throw language::DiagnosticError(diagnostic);
        }
        printDiagnostic(diagnostic);
    }
    if (!run.until.isInfinite()) {
        run.flags.set(simulation::setting::stop, run.until);
    }
    flags = run.flags.with(flags);
}

std::optional<ModelOptions::Loaded> ModelOptions::loadAndReport() const {
    simulation::RunSpec spec;
    for (const auto& [flag, value] : flags.given()) {
        flag->apply(spec, value);
    }
    spec.load.extensions = plugins.load();
    const std::filesystem::path file = path.empty() ? "model.ma" : path;
    const model::LoadResult result = model::loadModel(file, spec.load);
    if (!result.badParameter.empty()) {
        throw SettingError("--set: " + result.badParameter);
    }
    for (const language::Diagnostic& diagnostic : result.diagnostics) {
        printDiagnostic(diagnostic);
    }
    return result.model ? std::optional(Loaded{result.model, {file, result.files, flags, spec.load.extensions}})
                        : std::nullopt;
}

}  // namespace tessera::cli
