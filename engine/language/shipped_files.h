#pragma once

#include <span>
#include <string_view>

#include "engine/base/embedded_file.h"

// The modules, functions and tables that come with the program. They are part of the program itself.

namespace tessera::language {

/// Their names start with `tessera/`.
std::span<const EmbeddedFile> shippedFiles();

/// Letter case and the direction of the slash do not matter. Null if there is no such file.
const EmbeddedFile* findShippedFile(std::string_view name);

}  // namespace tessera::language
