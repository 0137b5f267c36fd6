#pragma once

#include <algorithm>
#include <cstdlib>
#include <iostream>

#include "tests/fuzz/fuzz_target.h"

// How both drivers choose a target.
namespace tessera::test {

inline void listTargets() {
    for (const FuzzTarget& target : programTargets()) {
        std::cout << target.name << '\n';
    }
}

/// Chooses a target by its name, or returns null if the program has none. Call it before any thread starts.
inline const FuzzTarget* chooseTarget(std::string_view name) {
    // Inputs that ask for much memory are then refused, as on a small machine, instead of being slow.
    setenv("TESSERA_MEMORY_MB", "20", 0);
    const std::span<const FuzzTarget> targets = programTargets();
    const auto found = std::ranges::find(targets, name, &FuzzTarget::name);
    return found != targets.end() ? &*found : nullptr;
}

}  // namespace tessera::test
