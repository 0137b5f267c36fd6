#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/base/geometry/shape.h"

// Reads numbers as CD++ does: it takes the number that a word starts with and ignores the rest.
// Published models rely on that.
namespace tessera {

/// What could be read from a word, with a warning if part of it was ignored.
template <typename Value>
struct Lenient {
    std::optional<Value> value;
    /// Says how the text was read, if any of it was ignored.
    std::string warning;
};

/// The number or `?` at the start of `word`. There is none in `1,5`, which would silently become another number.
Lenient<double> leadingScalar(std::string_view word);
/// Why `word` has no leading scalar.
std::string whyNotAScalar(std::string_view word);

/// Reads `(i,j)`, ignoring any text after each whole number.
Lenient<Coordinates> leadingCoordinates(std::string_view text);

}  // namespace tessera
