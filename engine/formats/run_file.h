#pragma once

#include <cstdint>
#include <filesystem>

#include "engine/base/time.h"
#include "engine/language/diagnostic.h"

namespace tessera::formats {

/// How a model is meant to be run and shown.
struct RunFile {
    Time until = Time::infinity();
    std::uint64_t seed = 0;
    /// Empty for none.
    std::filesystem::path events;
    std::filesystem::path palette;
};

/// Reads `NAME.run` beside the model `NAME.ma`: lines of `key : value`. Where that names no events or palette, or does
/// not exist, `NAME.ev` and `NAME.pal` are taken if they do.
RunFile readRunFileOf(const std::filesystem::path& model, language::Diagnostics& diagnostics);

}  // namespace tessera::formats
