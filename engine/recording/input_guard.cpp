#include "engine/recording/input_guard.h"

#include <fmt/format.h>

#include "engine/base/setting_values.h"
#include "engine/formats/maps/raster_writer.h"
#include "engine/recording/open_recording.h"
#include "engine/recording/saved/saved_run.h"

namespace tessera::recording {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> filesKeptBeside(const fs::path& model) {
    return {fs::path(model).replace_extension(".run"), fs::path(model).replace_extension(".pal"),
            fs::path(model).replace_extension(".view")};
}

/// Whether `file` is the saved run's `input`. A saved run names its files relative to a working directory that it does
/// not know. So the two are taken to be the same if they match as seen from the recording's folder, or if a model of
/// the same name lies where it would read `file`.
bool standsFor(const fs::path& file, const fs::path& input, const fs::path& model, const fs::path& recording) {
    if (isSameFile(file, input) || isSameFile(file, recording.parent_path() / input)) {
        return true;
    }
    std::error_code ignored;
    const fs::path fromModel = fs::absolute(input, ignored)
                                   .lexically_normal()
                                   .lexically_relative(fs::absolute(model, ignored).lexically_normal().parent_path());
    for (fs::path folder = fs::canonical(file, ignored); folder != folder.parent_path();) {
        folder = folder.parent_path();
        if (isSameFile(file, folder / fromModel) && fs::is_regular_file(folder / model.filename(), ignored)) {
            return true;
        }
    }
    return isSameFile(file, recording.parent_path() / fromModel) && *fromModel.begin() == "..";
}

bool isInputOfSavedRun(const fs::path& file, const fs::path& recording) {
    if (std::error_code ignored; !fs::is_regular_file(recording, ignored)) {
        return false;
    }
    if (LineReader start(recording); identify(start) != RecordingKind::SavedRun) {
        return false;
    }
    auto [model, inputs] = SavedRun::inputsOf(recording);
    std::ranges::copy(filesKeptBeside(model), std::back_inserter(inputs));
    return std::ranges::any_of(
        inputs, [&, &model = model](const fs::path& input) { return standsFor(file, input, model, recording); });
}

}  // namespace

InputGuard::InputGuard(const RunOrigin& origin) {
    protectRecording(origin.file).protect(origin.cells);
    if (origin.model) {
        protect(*origin.model);
    }
}

InputGuard& InputGuard::protect(const fs::path& file) {
    files_.push_back(file);
    return *this;
}

InputGuard& InputGuard::protect(const model::Model& model) {
    std::ranges::copy(model.inputs, std::back_inserter(files_));
    std::ranges::copy(filesKeptBeside(model.inputs.empty() ? fs::path() : model.inputs.front()),
                      std::back_inserter(files_));
    return *this;
}

InputGuard& InputGuard::protectRecording(const fs::path& recording) {
    recordings_.push_back(recording);
    return protect(recording).protect(fs::path(recording).replace_extension(".pal"));
}

bool InputGuard::protects(const fs::path& file) const {
    std::error_code ignored;
    return fs::is_regular_file(file, ignored) &&
           (std::ranges::any_of(files_, [&](const fs::path& input) { return isSameFile(file, input); }) ||
            std::ranges::any_of(recordings_, [&](const fs::path& saved) { return isInputOfSavedRun(file, saved); }));
}

void InputGuard::check(const fs::path& output) const {
    if (protects(output)) {
        throw SettingError(
            fmt::format("'{}' is an input; writing to it would destroy it, so choose another name", output.string()));
    }
}

void InputGuard::checkMap(const fs::path& output) const {
    check(output);
    for (const fs::path& companion : formats::companionsOfMap(output)) {
        if (protects(companion)) {
            throw SettingError(
                fmt::format("'{}' is an input; writing '{}' would destroy it", companion.string(), output.string()));
        }
    }
}

}  // namespace tessera::recording
