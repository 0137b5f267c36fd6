#pragma once

#include <filesystem>
#include <vector>

#include "engine/recording/run_origin.h"

namespace tessera::recording {

/// Keeps a result from being written over a file that it was made from. Whatever writes a file under a name that the
/// user has chosen asks one of these first.
class InputGuard {
public:
    InputGuard() = default;
    /// Protects the model's own file, all that it reads, its plugins, and the settings and palette beside it.
    explicit InputGuard(const model::Model& model) { protect(model); }
    /// Protects the recording and the model of a run, whichever it has.
    explicit InputGuard(const RunOrigin& origin);

    /// Protects one file. An empty name is ignored.
    InputGuard& protect(const std::filesystem::path& file);
    InputGuard& protect(const model::Model& model);
    /// Protects a recording. For a saved run, this also protects its model's files, wherever the model's folder has
    /// been moved to.
    InputGuard& protectRecording(const std::filesystem::path& recording);

    /// Throws SettingError if writing to `output` would destroy a protected file.
    void check(const std::filesystem::path& output) const;
    /// Like check(), for a map, whose companion files are replaced with it.
    void checkMap(const std::filesystem::path& output) const;

private:
    [[nodiscard]] bool protects(const std::filesystem::path& file) const;

    std::vector<std::filesystem::path> files_;
    std::vector<std::filesystem::path> recordings_;
};

}  // namespace tessera::recording
