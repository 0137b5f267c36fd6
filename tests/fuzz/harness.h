#pragma once

#include <filesystem>

#include "engine/base/setting_values.h"
#include "engine/recording/playback/playback.h"
#include "engine/recording/saved/run_source.h"

namespace tessera::test {

/// Calls `action`, and ignores the errors that the programs would report to the user.
template <typename Action>
void mayRefuse(Action action) {
    try {
        action();
    } catch (const FileError&) {
        return;
    } catch (const SettingError&) {
        return;
    }
}

void promise(bool holds, const char* what);
/// Formats the diagnostics as a user would see them.
void show(const std::vector<language::Diagnostic>& diagnostics);
/// A file in a folder of the process's own, which holds nothing else.
std::filesystem::path onDisk(const std::string& name, std::string_view bytes);
/// The source of a run, from bytes in the format that fuzzModel takes.
recording::RunSource sourceOf(std::string_view bytes, const std::string& flags = {});
/// Plays a few rounds, reads the values, and goes back.
void sample(recording::Playback& playback);

}  // namespace tessera::test
