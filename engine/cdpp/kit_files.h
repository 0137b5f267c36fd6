#pragma once

#include <span>

#include "engine/base/embedded_file.h"

// The headers and the runtime that a user's CD++ classes are compiled with. The build copies them into the program.
namespace tessera::cdpp {

std::span<const EmbeddedFile> kitFiles();

}  // namespace tessera::cdpp
