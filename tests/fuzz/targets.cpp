#include "tests/fuzz/targets.h"

namespace tessera::test {

std::span<const FuzzTarget> programTargets() {
    return fuzzTargets;
}

}  // namespace tessera::test
