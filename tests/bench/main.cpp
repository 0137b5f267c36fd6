#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <set>

#include "tests/bench/benchmarks.h"
#include "tests/bench/measure.h"

/// Runs the benchmarks that are named, or all.
int main(int argc, char** argv) try {
    using namespace tessera::bench;
    // The benchmarks of memory come first, while the process is small and has no freed memory to reuse.
    constexpr auto benchmarks =
        std::to_array<std::pair<std::string_view, void (*)(const Choice&)>>({{"recording", recordingMemory},
                                                                             {"logs", logComparison},
                                                                             {"start", startUp},
                                                                             {"memory", memory},
                                                                             {"ranks", ranks},
                                                                             {"graphs", graphs},
                                                                             {"sizes", sizes},
                                                                             {"scaling", scaling},
                                                                             {"quantization", quantization},
                                                                             {"integrators", integrators},
                                                                             {"forms", forms},
                                                                             {"measures", measures},
                                                                             {"wildfire", wildfire},
                                                                             {"speed", speed}});
    Choice choice;
    std::set<std::string_view> names;
    for (int i = 1; i < argc; ++i) {
        const std::string_view word = argv[i];
        if (word == "--cdpp" && i + 1 < argc) {
            choice.cdpp = std::filesystem::absolute(argv[++i]);
        } else if (word == "--workload" && i + 1 < argc) {
            choice.workload = argv[++i];
        } else if (word == "--once") {
            measureOnlyOnce();
        } else if (std::ranges::any_of(benchmarks, [&](const auto& each) { return each.first == word; })) {
            names.insert(word);
        } else {
            static_cast<void>(std::fputs(
                "usage: tessera-bench [--once] [--cdpp PROGRAM] [--workload NAME] "
                "[speed|forms|measures|wildfire|graphs|ranks|memory|scaling|sizes|start|quantization|integrators|"
                "recording|logs]...\n",
                stderr));
            return 2;
        }
    }
    std::string folder = std::filesystem::temp_directory_path() / "tessera-bench-XXXXXX";
    std::filesystem::current_path(mkdtemp(folder.data()) != nullptr ? folder : "");
    static_cast<void>(std::setvbuf(stdout, nullptr, _IOLBF, 0));
    for (const auto& [name, run] : benchmarks) {
        if (names.empty() || names.contains(name)) {
            run(choice);
        }
    }
    if (std::getenv("TESSERA_BENCH_KEEP") == nullptr) {
        std::filesystem::remove_all(folder);
    }
    return 0;
} catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "tessera-bench: %s\n", error.what()));
    return 1;
}
