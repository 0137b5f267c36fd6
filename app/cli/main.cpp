#include <cstdio>

#include "app/cli/commands.h"

int main(int argc, char** argv) try {
    using namespace tessera::cli;
    return static_cast<int>(
        dispatch({runCommand(), checkCommand(), explainCommand(), resumeCommand(), drawCommand(), countCommand(),
                  errorCommand(), extractCommand(), activityCommand(), fitCommand(), sweepCommand(), tuneCommand(),
                  exportCommand(), ensembleCommand(), translateCommand()},
                 {argv + 1, argv + argc}));
} catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "tessera: error: %s\n", error.what()));
    return 1;
}
