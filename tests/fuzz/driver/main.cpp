#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "tests/fuzz/targets.h"

// libFuzzer's entry points. The program is built once, and the name that it is called by chooses the target.
// NOLINTBEGIN(readability-identifier-naming)

namespace {

void (*target)(std::string_view) = nullptr;

/// The seeds of a target whose inputs are not plain files of the project.
std::vector<std::string> madeSeeds() {
    using namespace tessera::test;
    if (target == fuzzCheckpoint) {
        return checkpointSeeds();
    }
    if (target == fuzzProtocol) {
        return protocolSeeds();
    }
    return target == fuzzGraph ? graphSeeds() : std::vector<std::string>();
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(const int* /*count*/, char*** arguments) {
    using namespace tessera::test;
    const std::string program = std::filesystem::path((*arguments)[0]).filename();
    const auto* found = std::ranges::find_if(
        fuzzTargets, [&](const FuzzTarget& each) { return program == "fuzz-" + std::string(each.name); });
    if (found == fuzzTargets.end()) {
        static_cast<void>(std::fputs("Start this through one of its links, fuzz-TARGET.\n", stderr));
        std::exit(2);
    }
    target = found->run;
    // Inputs that ask for much memory are then refused, as on a small machine, instead of being slow.
    setenv("TESSERA_MEMORY_MB", "20", 0);
    if (const char* corpus = std::getenv("TESSERA_FUZZ_SEEDS")) {
        for (int number = 0; const std::string& seed : madeSeeds()) {
            std::ofstream(std::filesystem::path(corpus) / std::to_string(number++), std::ios::binary) << seed;
        }
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    target({reinterpret_cast<const char*>(data), size});
    return 0;
}

// NOLINTEND(readability-identifier-naming)
