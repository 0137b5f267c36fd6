#pragma once

#include <span>
#include <string_view>

#include "engine/base/embedded_file.h"

// The modules, functions and tables that come with the program. They are part of the program itself.

namespace tessera::language {

/// All the shipped files. Their names start with `tessera/`.
std::span<const EmbeddedFile> shippedFiles();

/// Finds a shipped file, ignoring letter case and the direction of slashes. Returns null if there is none.
const EmbeddedFile* findShippedFile(std::string_view name);

}  // namespace tessera::language
