#include "engine/analysis/studies/study_files.h"

#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/recording/saved/replay.h"

namespace tessera::analysis {

namespace {

using simulation::RunFlags;

std::string choiceOfFiles(const RunFlags& flags) {
    return flags.only(simulation::setting::swap).text() + '\n' + flags.only(simulation::setting::events).text();
}

}  // namespace

StudyFiles::StudyFiles(const recording::RunSource& base)
    : files_(std::make_shared<language::FileBundle>(*base.files)),
      source_{base.model, files_, base.flags, base.extensions},
      modelFile_(files_->at("path:" + base.model.string())),
      gathered_{choiceOfFiles(base.flags)} {}

std::string StudyFiles::nameFor(const std::filesystem::path& file) const {
    if (!exists(file)) {
        throw SettingError("there is no file " + quote(file.string()));
    }
    return weakly_canonical(absolute(file))
        .lexically_proximate(weakly_canonical(absolute(source_.model).parent_path()))
        .generic_string();
}

std::pair<std::string, std::string> splitAfterFile(const std::string& text, const std::filesystem::path& folder) {
    for (std::size_t end = text.size(); end != std::string::npos && end > 0; end = text.rfind(' ', end - 1)) {
        if (std::error_code ignored; is_regular_file(folder / text.substr(0, end), ignored)) {
            return {text.substr(0, end), text.substr(end)};
        }
    }
    return {text, ""};
}

std::string StudyFiles::sourceFor(const std::string& text, const std::filesystem::path& folder) const {
    const auto [file, words] = splitAfterFile(text, folder);
    return nameFor(folder / file) + words;
}

model::LoadResult StudyFiles::loadFromDisk(const RunFlags& flags, const std::string& addedText) {
    const auto optionsFor = [&](const RunFlags& each) {
        model::LoadOptions options = each.ofModel().spec().load;
        options.extensions = source_.extensions;
        return options;
    };
    if (model::LoadOptions own = optionsFor(source_.flags); knownWarnings_.insert("").second) {
        own.bundle = files_;
        for (const language::Diagnostic& warning : model::loadModel(source_.model, own).diagnostics) {
            knownWarnings_.insert(warning.message);
        }
    }
    model::LoadOptions options = optionsFor(flags);
    // The model may have texts and arrays that are not on the disk.
    language::SourceLoader recorded({});
    recorded.answerFrom(files_.get());
    options.arrays = model::GivenArrays::recalled(recorded);
    for (const auto& [request, file] : *source_.files) {
        if (request.starts_with("side:")) {
            options.unsaved[std::filesystem::absolute(file->path()).lexically_normal()] = file->text();
        }
    }
    options.unsaved[std::filesystem::absolute(modelFile_->path()).lexically_normal()] =
        std::string(modelText()) + addedText;
    model::LoadResult result = model::loadModel(source_.model, options);
    for (const language::Diagnostic& diagnostic : result.diagnostics) {
        const bool isOfAdded = diagnostic.location.file == modelFile_->path() &&
                               std::cmp_greater(diagnostic.location.line, modelFile_->lineCount());
        if (diagnostic.severity == language::Severity::Error) {
            if (isOfAdded || diagnostic.location.file == modelFile_->path() || !result.badParameter.empty()) {
                throw SettingError(diagnostic.message);
            }
            throw language::DiagnosticError(diagnostic);
        }
        if (knownWarnings_.insert(diagnostic.message).second) {
            warnings_.add(isOfAdded ? language::warningAbout("", diagnostic.message) : diagnostic);
        }
    }
    return result;
}

std::shared_ptr<const model::Model> StudyFiles::load(const RunFlags& flags,
                                                     const std::vector<std::string>& addedMeasures) {
    if (gathered_.insert(choiceOfFiles(flags)).second) {
        const model::LoadResult result = loadFromDisk(flags, "");
        for (const auto& [request, file] : *result.files) {
            if (const auto [kept, isNew] = files_->emplace(request, file);
                !isNew && kept->second->text() != file->text()) {
                throw SettingError(fmt::format(
                    "{} reads differently than before; a file that is swapped in must leave the map's grid as it is",
                    quote(file->path())));
            }
        }
    }
    return source_.with(flags).load(addedMeasures);
}

std::vector<std::vector<double>> StudyFiles::onCells(const RunFlags& flags, const std::string& space,
                                                     const std::vector<std::string>& values) {
    const auto nameAt = [](std::size_t place) { return fmt::format("of_the_study_{}", place); };
    std::string text = fmt::format("\n\n[{}]\n", space);
    for (std::size_t place = 0; place < values.size(); ++place) {
        text += fmt::format("attribute : {} {}\n", nameAt(place), values[place]);
    }
    const recording::Replay start(source_.with(flags), loadFromDisk(flags, text).model);
    const auto info = std::ranges::find(start.spaces(), space, &recording::SpaceInfo::name);
    std::vector<std::vector<double>> planes(values.size());
    for (std::size_t place = 0; place < values.size(); ++place) {
        start.copyLayer({.space = static_cast<std::size_t>(info - start.spaces().begin()),
                         .port = info->find(nameAt(place)).value(),
                         .plane = Coordinates(std::max<std::size_t>(info->shape.axes(), 2) - 2)},
                        Time(), planes[place]);
    }
    return planes;
}

}  // namespace tessera::analysis
