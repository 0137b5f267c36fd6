#include <cstdio>
#include <cstdlib>

#include "app/cli/commands.h"

int main(int argc, char** argv) try {
    using namespace tessera::cli;
    const std::vector<Command> commands{runCommand(),      checkCommand(),    explainCommand(),  resumeCommand(),
                                        drawCommand(),     countCommand(),    errorCommand(),    extractCommand(),
                                        activityCommand(), fitCommand(),      sweepCommand(),    tuneCommand(),
                                        exportCommand(),   ensembleCommand(), translateCommand()};
    const Status status = dispatch(commands, {argv + 1, argv + argc});
    // All files are finished, and what the commands still hold need not be taken apart.
    std::quick_exit(std::fflush(nullptr) == 0 || status != Status::Done ? static_cast<int>(status) : 1);
} catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "tessera: error: %s\n", error.what()));
    return 1;
}
