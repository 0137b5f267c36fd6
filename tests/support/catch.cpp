#define CATCH_CONFIG_RUNNER
#include "tests/support/catch.h"

namespace tessera::test {

int runCatch(int argc, char** argv) {
    return Catch::Session().run(argc, argv);
}

}  // namespace tessera::test
