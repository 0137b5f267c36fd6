#pragma once

#include "app/cli/command.h"
#include "engine/base/peers.h"

// The subcommands of `tessera`, one function to make each.
namespace tessera::cli {

// `peers` is null unless several ranks were started.
Command runCommand(Peers* peers);
Command newCommand();
Command checkCommand();
Command buildCommand();
Command explainCommand();
Command resumeCommand(Peers* peers);
Command drawCommand();
Command countCommand();
Command errorCommand();
Command extractCommand();
Command activityCommand();
Command fitCommand();
Command sweepCommand(Peers* peers);
Command studyCommand(Peers* peers);
Command calibrateCommand(Peers* peers);
Command tuneCommand();
Command exportCommand();
Command ensembleCommand(Peers* peers);
Command translateCommand();
Command serveCommand(Peers* peers);

}  // namespace tessera::cli
