#include "engine/language/modules/input_units.h"

#include <fmt/format.h>

#include "engine/base/maths.h"
#include "engine/base/text.h"

namespace tessera::language {

namespace {

std::optional<InputConversion> conversionOfUnit(const ModuleInput& input, std::string_view unit) {
    const std::string& wanted = input.caption.unit;
    if (unit.empty() || unit == wanted || !hasUnit(input)) {
        return InputConversion();
    }
    if (const auto toRadians = input.data.isSlope ? conversionBetween(unit, "radian") : std::nullopt) {
        return InputConversion{.linear = *toRadians, .ofTangent = conversionBetween("1", wanted)};
    }
    // A kilogram of water on a square metre is a millimetre deep.
    const std::string stated = isUnit(unit) ? standardSpelling(unit) : "?";
    for (const bool asWater : {false, true}) {
        for (const bool asAmount : {false, true}) {
            const std::string taken =
                fmt::format("({}){}{}", stated, asWater ? "/(1000 kg m-3)" : "", asAmount ? "/(s)" : "");
            const bool isAllowed = (!asWater || input.data.isWater) && (!asAmount || input.data.takesAmounts);
            if (const auto found =
                    isAllowed ? conversionBetween(asWater || asAmount ? taken : unit, wanted) : std::nullopt) {
                return InputConversion{*found, asAmount};
            }
        }
    }
    return std::nullopt;
}

}  // namespace

double InputConversion::operator()(double value) const {
    return ofTangent ? (*ofTangent)(portableMaths.tan(linear(value))) : linear(value);
}

bool hasUnit(const ModuleInput& input) {
    return !input.caption.unit.empty() && isUnit(input.caption.unit);
}

std::optional<InputConversion> conversionFor(const ModuleInput& input, std::string_view unit,
                                             std::optional<double> height) {
    std::optional<InputConversion> found = conversionOfUnit(input, unit);
    if (found && height && input.data.height) {
        found->linear.factor *= portableMaths.pow(*input.data.height / *height, input.data.power);
    }
    return found;
}

std::string whyNoConversion(const ModuleInput& input, std::string_view unit, std::string_view what) {
    return fmt::format("{} is in {}, {}. To state its unit, add words such as: unit \"{}\"", what, quote(unit),
                       isUnit(unit) ? "which is of another kind than the input " + input.description()
                                    : "which is no unit that Tessera knows",
                       input.caption.unit);
}

}  // namespace tessera::language
