#include "tests/support/catch.h"

int main(int argc, char** argv) {
    return tessera::test::runCatch(argc, argv);
}
