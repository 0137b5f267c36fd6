#pragma once

#include "engine/base/units.h"
#include "engine/language/module.h"

// Converts what a module is given to the units that its inputs declare.
namespace tessera::language {

/// Takes the values that a user has to those that an input of a module needs.
struct InputConversion {
    Conversion linear{};
    /// The values are amounts. The results are rates once they are divided by the seconds of their intervals.
    bool isAmount = false;
    /// The values are the angles of a slope. `linear` gives their radians, and this takes the tangent to the input.
    std::optional<Conversion> ofTangent{};

    [[nodiscard]] bool isIdentity() const { return linear.isIdentity() && !isAmount && !ofTangent; }
    double operator()(double value) const;
};

/// False for an input without a unit, and for one whose unit is only words for its reader, such as `0 or 1`.
bool hasUnit(const ModuleInput& input);

/// From values in `unit`, measured at `height`. Without a unit, they have the input's. Nothing if the unit is unknown
/// or of another kind.
std::optional<InputConversion> conversionFor(const ModuleInput& input, std::string_view unit,
                                             std::optional<double> height = {});

/// Why there is no such conversion, and how to state the unit. `what` names the values, such as "the column 'rain'".
std::string whyNoConversion(const ModuleInput& input, std::string_view unit, std::string_view what);

}  // namespace tessera::language
