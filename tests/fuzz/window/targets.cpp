#include "tests/fuzz/window/targets.h"

#include <array>

namespace tessera::test {

std::span<const FuzzTarget> programTargets() {
    static constexpr auto targets = std::to_array<FuzzTarget>(
        {{"view", fuzzView, 300, viewSeeds}, {"window-settings", fuzzWindowSettings, 50, windowSettingsSeeds}});
    return targets;
}

}  // namespace tessera::test
