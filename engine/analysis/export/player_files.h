#pragma once

#include <span>

#include "engine/base/embedded_file.h"

// The files of resources/player, which are part of the program.
namespace tessera::analysis {

std::span<const EmbeddedFile> playerFiles();

}  // namespace tessera::analysis
