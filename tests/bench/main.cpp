#include <algorithm>
#include <array>
#include <cstdio>
#include <exception>
#include <span>
#include <string_view>

#include "tests/bench/benchmarks.h"

/// Runs the benchmarks that are named, or all.
int main(int argc, char** argv) try {
    using namespace tessera::bench;
    // Those of memory come first, while the process has no freed memory to reuse.
    constexpr auto benchmarks = std::to_array<std::pair<std::string_view, void (*)()>>({{"memory", heatMemory},
                                                                                        {"recording", recordingMemory},
                                                                                        {"logs", logComparison},
                                                                                        {"heat", heatSpeed},
                                                                                        {"fire", fireFront},
                                                                                        {"lattices", lattices}});
    const std::span names(argv + 1, argv + argc);
    bool ran = false;
    for (const auto& [name, run] : benchmarks) {
        if (names.empty() || std::ranges::count(names, name) > 0) {
            run();
            ran = true;
        }
    }
    return ran ? 0 : 2;
} catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "tessera-bench: %s\n", error.what()));
    return 1;
}
