// This program is written for release 0.1, and expected.txt is what it prints with a released engine.
#include "bench.h"

int main() try {
    adapters::useGridMembers();
    adapters::useKernelWriter();
    adapters::useReaders();
    adapters::useRounds();
    adapters::useExports();
    return 0;
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
}
