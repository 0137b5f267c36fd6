#pragma once

#include <filesystem>
#include <memory>

#include "engine/simulation/flags/run_flags.h"

namespace tessera::recording {

/// All that it takes to run a model again, with no look at the disk.
struct RunSource {
    std::filesystem::path model;
    std::shared_ptr<const language::FileBundle> files;
    simulation::RunFlags flags;
    /// The plugins. A recording does not hold them, so whoever opens it has to name them again.
    std::shared_ptr<const model::Extensions> extensions{};

    [[nodiscard]] RunSource with(simulation::RunFlags otherFlags) const {
        return {model, files, std::move(otherFlags), extensions};
    }
    /// The same run with a stop time, and with what the user has done to it meanwhile.
    [[nodiscard]] RunSource until(Time stop, const std::vector<simulation::Intervention>& interventions = {}) const;

    /// A warning that a recording would take in files which the model names outside its own folder, or nothing.
    [[nodiscard]] std::string outsideFilesWarning() const;

    /// Loads the model. Throws SettingError if the flags do not fit the model, and FileError if the model has errors.
    [[nodiscard]] std::shared_ptr<const model::Model> load(const std::vector<std::string>& addedMeasures = {}) const;
};

}  // namespace tessera::recording
