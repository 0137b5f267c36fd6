#pragma once

#include <optional>
#include <string>
#include <string_view>

// Units of measurement, by UDUNITS-2. The first use throws FileError if its database is not installed.
namespace tessera {

/// Converts a number from one unit to another.
struct Conversion {
    double factor = 1;
    double offset = 0;

    [[nodiscard]] bool isIdentity() const { return factor == 1 && offset == 0; }
    double operator()(double value) const { return offset == 0 ? factor * value : factor * value + offset; }
};

/// The text as UDUNITS-2 spells it, such as `mi/h` for `mph`.
std::string standardSpelling(std::string_view unit);

bool isUnit(std::string_view text);
bool isAngle(std::string_view unit);

/// The conversion between two units. Returns nothing if either text is not a unit, or if the two measure different
/// things. An angle does not count as a plain number here.
std::optional<Conversion> conversionBetween(std::string_view from, std::string_view to);

}  // namespace tessera
