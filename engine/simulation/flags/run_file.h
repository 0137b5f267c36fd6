#pragma once

#include <filesystem>

#include "engine/language/diagnostic.h"
#include "engine/simulation/flags/run_flags.h"

namespace tessera::simulation {

/// How a model is meant to be run and shown.
struct RunFile {
    Time until = Time::infinity();
    /// The flags of the run, except for the stop time.
    RunFlags flags{};
    /// The palette file, or an empty path if there is none.
    std::filesystem::path palette{};
};

/// Reads `NAME.run` beside the model `NAME.ma`: lines of `key : value`. If that file names no events or palette, or
/// does not exist, `NAME.ev` and `NAME.pal` are used where they exist.
RunFile readRunFileOf(const std::filesystem::path& model, language::Diagnostics& diagnostics);

/// Saves the model's run file. It changes only the lines that have to change, and writes nothing if none has to. Throws
/// FileError.
void writeRunFileOf(const std::filesystem::path& model, const RunFile& run);

}  // namespace tessera::simulation
