#include "engine/recording/saved/run_source.h"

#include <algorithm>

#include "engine/base/setting_values.h"
#include "engine/base/system/output_file.h"

namespace tessera::recording {

RunSource RunSource::until(Time stop, const std::vector<simulation::Intervention>& interventions) const {
    RunSource source = *this;
    source.flags.set(simulation::setting::stop, stop);
    for (const simulation::Intervention& intervention : interventions) {
        source.flags.set(simulation::setting::intervention, intervention);
    }
    return source;
}

std::string RunSource::outsideFilesWarning() const {
    const auto real = [](const std::filesystem::path& path) {
        std::error_code ignored;
        return weakly_canonical(absolute(path, ignored), ignored);
    };
    const std::filesystem::path folder = real(model.has_parent_path() ? model.parent_path() : ".");
    std::string names;
    for (const auto& [request, file] : *files) {
        const std::filesystem::path path = real(file->path());
        if (language::isSideFile(request) && *path.lexically_relative(folder).begin() == "..") {
            names += (names.empty() ? "" : ", ") + path.string();
        }
    }
    return names.empty() ? "" : "the saved run holds a copy of what the model names outside its folder: " + names;
}

std::shared_ptr<const model::Model> RunSource::load(const std::vector<std::string>& addedMeasures) const {
    simulation::RunSpec spec = flags.spec();
    spec.load.bundle = files;
    spec.load.measures = addedMeasures;
    spec.load.extensions = extensions;
    const model::LoadResult result = model::loadModel(model, spec.load);
    if (!result.badParameter.empty()) {
        throw SettingError(result.badParameter);
    }
    if (!result.model) {
        throw language::DiagnosticError(
            *std::ranges::find(result.diagnostics, language::Severity::Error, &language::Diagnostic::severity));
    }
    if (const std::string reason = simulation::whyUnfit(spec.settings, *result.model); !reason.empty()) {
        throw SettingError(reason);
    }
    return result.model;
}

}  // namespace tessera::recording
