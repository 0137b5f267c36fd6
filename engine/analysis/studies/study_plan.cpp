#include "engine/analysis/studies/study_plan.h"

#include "engine/base/setting_values.h"
#include "engine/base/text.h"

namespace tessera::analysis {

namespace {

constexpr auto keys = std::to_array<StudyKey>({
    {"model", "FILE", "The model (default: the .ma file with the study's name)"},
    {"until", "TIME", "The stop time of each run"},
    {"flags", "FLAGS", "Flags of tessera run that all runs have", true},
    {"vary", "NAME=VALUES",
     "A parameter and a LIST or LOW..HIGH; a file of the model and a folder or other files; or X,Y and a map of "
     "density; may be repeated",
     true},
    {"design", "DESIGN", "all (default), table:FILE, lhs:N, morris:N or sobol:N"},
    {"seeds", "LIST", "Values of --seed, with each of which every run is made", true},
    {"quanta", "LIST", "Values of -q"},
    {"scenario", "NAME=FLAGS", "One of the cases to compare, all of which get the same values and seeds", true},
    {"measure", "TEXT", "A further measure, written as NAME { expression }; may be repeated", true},
    {"every", "TIME", "The time between samples of the measures (default: a hundredth of the run)"},
    {"map", "PORT", "The port to map, as [SPACE~]PORT [plane N] [from X] [to X] [quantiles]"},
    {"observed", "FILE", "What to fit: a CSV file of times and measures, a CSV file of marks at points, or a map"},
    {"score", "SCORE", "rmse, nse, kge, sorensen or jaccard (default: sorensen for an area, and else rmse)"},
    {"tries", "N", "The most sets of values that a fit tries (default: 250 for each parameter)"},
});

}  // namespace

std::span<const StudyKey> studyKeys() {
    return keys;
}

std::pair<std::string, std::string> splitAtEquals(std::string_view text) {
    const std::size_t equals = std::min(text.find('='), text.size());
    return {std::string(trim(text.substr(0, equals))),
            std::string(trim(text.substr(std::min(equals + 1, text.size()))))};
}

void StudyPlan::Entry::take(const std::function<void(const std::string&)>& use) const {
    try {
        use(value);
    } catch (const SettingError& error) {
        if (location) {
            throw language::DiagnosticError({language::Severity::Error, *location, error.what(), {}});
        }
        throw SettingError(fmt::format("--{}: {}", key, error.what()));
    }
}

StudyPlan StudyPlan::parse(const language::SourceFile& file) {
    StudyPlan plan{.folder = std::filesystem::path(file.path()).parent_path()};
    std::vector<std::string> names;
    std::ranges::transform(keys, std::back_inserter(names), [](const StudyKey& key) { return std::string(key.name); });
    for (std::size_t i = 0; i < file.lineCount(); ++i) {
        const std::string_view line = trim(file.line(i).substr(0, commentStart(file.line(i))));
        const std::size_t colon = line.find(':');
        if (line.empty()) {
            continue;
        }
        if (colon == std::string_view::npos || colon + 1 == line.size()) {
            throw language::DiagnosticError(file.error(line, "a line of a study is 'key : value'"));
        }
        const std::string name = toLower(trim(line.substr(0, colon)));
        const auto* key = std::ranges::find(keys, name, &StudyKey::name);
        if (key == keys.end() || (!key->repeats && plan.find(name) != nullptr)) {
            throw language::DiagnosticError(file.error(
                line.substr(0, name.size()), key == keys.end()
                                                 ? "a study has no key " + quote(name) + suggestion(name, names)
                                                 : "the study has the key " + quote(name) + " already"));
        }
        const std::string_view value = trim(line.substr(colon + 1));
        plan.entries.push_back({name, std::string(value), file.locate(value)});
    }
    return plan;
}

StudyPlan StudyPlan::read(const std::filesystem::path& path) {
    const language::OpenedFile opened = language::SourceLoader({}).open(path);
    if (!opened.file) {
        throw FileError(fmt::format("cannot read {}: {}", path.string(), opened.failure));
    }
    return parse(*opened.file);
}

const StudyPlan::Entry* StudyPlan::find(std::string_view key) const {
    const auto found = std::ranges::find(entries, key, &Entry::key);
    return found != entries.end() ? &*found : nullptr;
}

void StudyPlan::take(std::string_view key, const std::function<void(const std::string&)>& use) const {
    for (const Entry& entry : entries) {
        if (entry.key == key) {
            entry.take(use);
        }
    }
}

std::filesystem::path StudyPlan::modelOf(const std::filesystem::path& study) const {
    const Entry* model = find("model");
    return model != nullptr ? folder / model->value : std::filesystem::path(study).replace_extension(".ma");
}

recording::RunSource StudyPlan::sourceOf(const std::filesystem::path& study,
                                         const std::shared_ptr<const model::Extensions>& extensions,
                                         const language::UnsavedTexts& unsaved) const {
    const simulation::RunFlags flags = flagsFrom({});
    model::LoadOptions options = flags.ofModel().spec().load;
    options.extensions = extensions;
    options.unsaved = unsaved;
    const model::LoadResult loaded = model::loadModel(modelOf(study), options);
    if (!loaded.model) {
        throw language::DiagnosticError(
            *std::ranges::find(loaded.diagnostics, language::Severity::Error, &language::Diagnostic::severity));
    }
    return {modelOf(study), loaded.files, flags, extensions};
}

simulation::RunFlags StudyPlan::flagsFrom(simulation::RunFlags flags) const {
    take("flags", [&](const std::string& text) { flags = flags.with(simulation::RunFlags::parse(text)); });
    take("until", [&](const std::string& text) { flags.set(simulation::setting::stop.flag, text); });
    return flags;
}

}  // namespace tessera::analysis
