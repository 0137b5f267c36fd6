#pragma once

#include <span>
#include <string_view>

// The functions and tables that come with the program, for any model to include. They are part of the program itself.

namespace tessera::language {

/// A file whose text is part of the program.
struct ShippedFile {
    std::string_view name;
    std::string_view text;
};

/// Their names start with `tessera/`.
std::span<const ShippedFile> shippedFiles();

/// Letter case and the direction of the slash do not matter. Null if there is no such file.
const ShippedFile* findShippedFile(std::string_view name);

}  // namespace tessera::language
