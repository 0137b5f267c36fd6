#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "app/cli/commands.h"
#include "app/cli/ranks.h"

int main(int argc, char** argv) try {
    using namespace tessera::cli;
    // A limit on the size of files is then an error like a full disk.
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    std::vector<Command> commands{newCommand(),   checkCommand(),  buildCommand(),    explainCommand(),  drawCommand(),
                                  countCommand(), errorCommand(),  extractCommand(),  activityCommand(), fitCommand(),
                                  tuneCommand(),  exportCommand(), translateCommand()};
    // Those have no use for several ranks. They leave MPI alone, so that a later command of the same job can join it.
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
        commands.clear();  // This removes the files that were begun.
    }
    // All files are finished, and what the commands still hold need not be taken apart.
    std::quick_exit(std::fflush(nullptr) == 0 || status != Status::Done ? static_cast<int>(status) : 1);
} catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "tessera: error: %s\n", error.what()));
    return 1;
}
