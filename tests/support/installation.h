#pragma once

#include <fmt/format.h>

#include "tests/support/scratch.h"

namespace tessera::test {

/// A scratch folder in which this build is installed, under `a prefix`.
class Installation : public Scratch {
public:
    Installation() { output(fmt::format("cmake --install '{}' --prefix \"$PWD/a prefix\"", TESSERA_BUILD_DIR)); }

    /// Builds a CMake project against this installation. `source` goes to the shell as it is, as one word.
    void build(const std::string& source, const std::string& folder) {
        output(
            fmt::format("cmake -S {0} -B {1} -G Ninja \"-DCMAKE_PREFIX_PATH=$PWD/a prefix\" "
                        "-DCMAKE_CXX_COMPILER={2} '-DCMAKE_CXX_FLAGS={3}' && cmake --build {1} >&2",
                        source, folder, TESSERA_COMPILER, TESSERA_COMPILER_FLAGS));
    }
};

}  // namespace tessera::test
