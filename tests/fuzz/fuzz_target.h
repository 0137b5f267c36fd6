#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace tessera::test {

/// Takes any bytes and gives them to some of Tessera's readers. A refusal is fine. A crash, a hang, or an exception
/// that no caller expects is a finding; so is a result that breaks a promise, for which it throws std::logic_error.
struct FuzzTarget {
    std::string_view name;
    void (*run)(std::string_view);
    /// How many mutated inputs the quick pass tries.
    int quickInputs;
    /// Gives the seeds that make-seeds cannot write.
    std::vector<std::string> (*madeSeeds)() = [] { return std::vector<std::string>(); };
};

/// The targets that are linked into this program: either the engine's or the window's.
std::span<const FuzzTarget> programTargets();

}  // namespace tessera::test
