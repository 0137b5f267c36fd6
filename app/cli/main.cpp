#include "app/cli/commands.h"

int main(int argc, char** argv) {
    using namespace tessera::cli;
    return static_cast<int>(dispatch({runCommand(), checkCommand()}, {argv + 1, argv + argc}));
}
