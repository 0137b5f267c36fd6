#pragma once

#include "app/cli/command.h"

namespace tessera::cli {

Command runCommand();
Command checkCommand();
Command explainCommand();
Command resumeCommand();
Command drawCommand();
Command countCommand();
Command errorCommand();
Command extractCommand();
Command activityCommand();
Command fitCommand();
Command sweepCommand();
Command tuneCommand();
Command exportCommand();
Command ensembleCommand();
Command translateCommand();

}  // namespace tessera::cli
