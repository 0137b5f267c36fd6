#pragma once

#include "app/cli/command.h"

namespace tessera::cli {

Command runCommand();
Command checkCommand();

}  // namespace tessera::cli
