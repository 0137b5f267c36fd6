#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "app/cli/commands.h"
#include "app/cli/ranks.h"

int main(int argc, char** argv) try {
    using namespace tessera::cli;
    // With this signal ignored, exceeding the file size limit is an ordinary error, like a full disk.
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    std::vector<Command> commands{newCommand(),   checkCommand(),  buildCommand(),    explainCommand(),  drawCommand(),
                                  countCommand(), errorCommand(),  extractCommand(),  activityCommand(), fitCommand(),
                                  tuneCommand(),  exportCommand(), translateCommand()};
    // The commands listed so far have no use for several ranks. They do not initialise MPI, so that a later command of
    // the same job still can.
    const bool alone = arguments.empty() || isGeneralFlag(arguments[0]) ||
                       std::ranges::count(commands, arguments[0], &Command::name) > 0;
    const auto work = [&](tessera::Peers* peers) {
        commands.insert(commands.begin(), {runCommand(peers), resumeCommand(peers), studyCommand(peers),
                                           calibrateCommand(peers), sweepCommand(peers), ensembleCommand(peers)});
        commands.push_back(serveCommand(peers));
        return dispatch(commands, arguments);
    };
    const Status status = alone ? onFirstRank(work) : withRanks(work);
    if (status != Status::Done) {
        commands.clear();  // Destroying the commands removes their unfinished files.
    }
    // All files are finished, so there is no need to run the destructors of what the commands still hold.
    std::quick_exit(std::fflush(nullptr) == 0 || status != Status::Done ? static_cast<int>(status) : 1);
} catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "tessera: error: %s\n", error.what()));
    return 1;
}
