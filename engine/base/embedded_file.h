#pragma once

#include <string_view>

namespace tessera {

/// A file whose text is part of the program, with the name that it is asked for by.
struct EmbeddedFile {
    std::string_view name;
    std::string_view text;
};

}  // namespace tessera
