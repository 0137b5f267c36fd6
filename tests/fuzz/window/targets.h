#pragma once

#include "tests/fuzz/fuzz_target.h"

// The targets that need the window.
namespace tessera::test {

/// The input is a .view file, beside a model that the window then opens.
void fuzzView(std::string_view bytes);
/// The input is the file of settings with which the window starts.
void fuzzWindowSettings(std::string_view bytes);

/// What the window itself writes, so that there are seeds with every key.
std::vector<std::string> viewSeeds();
std::vector<std::string> windowSettingsSeeds();

}  // namespace tessera::test
