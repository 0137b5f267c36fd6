#pragma once

#include "app/cli/command.h"

// Generates the manual page and the shell completion from the commands' own descriptions.
namespace tessera::cli {

/// tessera(1), in roff.
std::string manualPage(const std::vector<Command>& commands);
/// The completion script for bash, which also works with zsh's bashcompinit.
std::string completionScript(const std::vector<Command>& commands);

}  // namespace tessera::cli
