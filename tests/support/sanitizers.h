#pragma once

#include <string_view>

// Tells a test how the programs were built.
namespace tessera::test {

/// True in a build with this sanitizer, such as `address`, or with any if no name is given.
constexpr bool hasSanitizer(std::string_view name = "") {
    constexpr std::string_view flags = TESSERA_COMPILER_FLAGS;
    return flags.find(name, flags.find("-fsanitize")) != std::string_view::npos;
}

}  // namespace tessera::test
