#include <cstdint>
#include <filesystem>
#include <fstream>

#include "tests/fuzz/driver/choice.h"

// libFuzzer's entry points. The program is built once, and the name that it is called by chooses the target.
// NOLINTBEGIN(readability-identifier-naming)

namespace {

const tessera::test::FuzzTarget* target = nullptr;

}  // namespace

extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
    using namespace tessera::test;
    if (*count == 2 && std::string_view((*arguments)[1]) == "--list") {
        listTargets();
        std::exit(0);
    }
    const std::string program = std::filesystem::path((*arguments)[0]).filename();
    target = chooseTarget(program.substr(program.find('-') + 1));
    if (target == nullptr) {
        std::cerr << "Start this through one of its links, fuzz-TARGET.\n";
        std::exit(2);
    }
    if (const char* corpus = std::getenv("TESSERA_FUZZ_SEEDS")) {
        for (int number = 0; const std::string& seed : target->madeSeeds()) {
            std::ofstream(std::filesystem::path(corpus) / std::to_string(number++), std::ios::binary) << seed;
        }
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    target->run({reinterpret_cast<const char*>(data), size});
    return 0;
}

// NOLINTEND(readability-identifier-naming)
