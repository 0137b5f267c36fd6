#pragma once

#include "engine/base/units.h"
#include "engine/language/module.h"

// Converts what a module is given to the units that its inputs declare.
namespace tessera::language {

/// Converts the values that a user supplies to the values that an input of a module needs.
struct InputConversion {
    Conversion linear{};
    /// Whether the values are amounts. The results become rates once they are divided by their intervals in seconds.
    bool isAmount = false;
    /// Set if the values are slope angles. `linear` then gives radians, and this converts their tangent to the input's
    /// unit.
    std::optional<Conversion> ofTangent{};

    [[nodiscard]] bool isIdentity() const { return linear.isIdentity() && !isAmount && !ofTangent; }
    double operator()(double value) const;
};

/// True if the input has a real unit. Words that are meant only for the reader, such as `0 or 1`, do not count.
bool hasUnit(const ModuleInput& input);

/// The conversion for values in `unit` that were measured at `height`. An empty unit means the input's own. Returns
/// nothing if the unit is unknown or measures another quantity.
std::optional<InputConversion> conversionFor(const ModuleInput& input, std::string_view unit,
                                             std::optional<double> height = {});

/// A message on why conversionFor() failed, and how to state the unit. `what` names the values, such as "the column
/// 'rain'".
std::string whyNoConversion(const ModuleInput& input, std::string_view unit, std::string_view what);

}  // namespace tessera::language
