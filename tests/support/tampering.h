#pragma once

#include <filesystem>

#include "engine/recording/saved/database.h"

namespace tessera::test {

/// Changes the model within a saved run. Its replay then strays, as it would if the engine had changed.
inline void changeSavedText(const std::filesystem::path& run, const std::string& from, const std::string& to) {
    recording::Database(run, run, 1 << 20).run("UPDATE files SET text = replace(text, ?, ?)", {from, to});
}

}  // namespace tessera::test
