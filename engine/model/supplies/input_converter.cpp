#include "engine/model/supplies/input_converter.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/value.h"

namespace tessera::model {

namespace {

/// True for a number such as 99, -999 or 999.9, which may be a real reading or may mark a missing value.
bool hasOnlyNines(double number) {
    return std::abs(number) >= 99 && fmt::format("{:.6g}", number).find_first_not_of("-9.") == std::string::npos;
}

void noteFinding(InputConverter::Finding& finding, std::size_t place, double value) {
    finding = finding.count == 0 ? InputConverter::Finding{1, place, value}
                                 : InputConverter::Finding{finding.count + 1, finding.place, finding.value};
}

}  // namespace

bool isMissingMark(double number) {
    constexpr double beyondAnyReading = 1e20;
    constexpr double leastLongMark = -9998;
    return std::abs(number) >= beyondAnyReading ||
           (number < leastLongMark &&
            (number == INT16_MIN || number == -INT16_MAX || number == INT32_MIN || hasOnlyNines(number)));
}

InputConverter::InputConverter(const language::ModuleInput& input, const PartChoice& choice, std::string_view kind)
    : input_(input),
      choice_(choice),
      kind_(kind),
      isDirection_(input.data.role == language::InputData::Role::From || input.caption.unit == "compass degrees") {
    // A direction needs its components in one unit, whichever that is.
    language::ModuleInput target = input;
    target.caption.unit = isDirection_ && choice.second ? choice.part.unit : input.caption.unit;
    const auto conversionOf = [&](const NamedPart& part) {
        const auto found = language::conversionFor(target, part.unit, part.height);
        if (!found) {
            throw FileError(language::whyNoConversion(
                input, part.unit, part.header.empty() ? "it" : fmt::format("the {} {}", kind, quote(part.header))));
        }
        return *found;
    };
    conversion_ = conversionOf(choice.part);
    ofSecond_ = conversionOf(choice.second.value_or(choice.part));
}

void InputConverter::describe(Supply& supply) const {
    const NamedPart& part = choice_.part;
    supply.input = input_.spelling;
    supply.partKind = kind_;
    supply.part = choice_.second ? "" : part.header;
    supply.inputUnit = language::hasUnit(input_) ? input_.caption.unit : "";
    supply.unit = part.unit.empty() ? supply.inputUnit : part.unit;
    if (choice_.second) {
        supply.remarks.push_back(fmt::format(
            "it is worked out from the components {} and {}{}", quote(part.header), quote(choice_.second->header),
            part.isAlongGrid ? ", which are turned from their grid to true north" : ""));
    } else if (part.unit.empty() && !supply.inputUnit.empty()) {
        supply.remarks.emplace_back("the file states no unit");
    }
    if (const auto wanted = input_.data.height; wanted && part.height != wanted) {
        supply.remarks.push_back(part.height ? fmt::format("it is at {:.3g} m, and is multiplied by {:.3g} for {:g} m",
                                                           *part.height,
                                                           std::pow(*wanted / *part.height, input_.data.power), *wanted)
                                             : fmt::format("it is taken to be at {:g} m", *wanted));
    }
}

bool InputConverter::isOutside(double value) const {
    // Packed numbers miss the ends of a range by a little.
    const double slack = std::isfinite(input_.greatest - input_.least) ? 1e-6 * (input_.greatest - input_.least) : 0;
    return isDirection_ ? value < -180 || value > 360 : value < input_.least - slack || value > input_.greatest + slack;
}

double InputConverter::convert(double number, std::size_t place, double seconds) {
    return converted(number, place, conversion_, seconds);
}

double InputConverter::converted(double number, std::size_t place, const language::InputConversion& conversion,
                                 double seconds) {
    const double value = conversion.isAmount ? conversion(number) / seconds : conversion(number);
    constexpr std::array loggerMarks{-6999.0, -7999.0, 32767.0, 65535.0};
    const bool isSuspect = choice_.second ? std::abs(number) >= 999
                                          : isOutside(value) || (number != std::floor(number) && number > 999 &&
                                                                 value > input_.greatest / 2);
    if (isMissingMark(number) || (isSuspect && (hasOnlyNines(number) || std::ranges::count(loggerMarks, number) > 0))) {
        noteFinding(marks_, place, number);
        return undefined;
    }
    return std::isnan(value) ? undefined : value;
}

double InputConverter::admit(double value, std::size_t place) {
    if (isOutside(value)) {
        noteFinding(outside_, place, value);
        return value;
    }
    return std::isnan(value)           ? undefined
           : isDirection_ && value < 0 ? value + 360
                                       : std::clamp(value, input_.least, input_.greatest);
}

std::vector<std::pair<std::size_t, std::string>> InputConverter::warnings(std::string_view noun) const {
    const auto others = [&](const Finding& finding) {
        return finding.count == 1
                   ? ""
                   : fmt::format(", as in {} more {}{}", finding.count - 1, noun, finding.count > 2 ? "s" : "");
    };
    std::vector<std::pair<std::size_t, std::string>> all;
    if (marks_.count > 0) {
        all.emplace_back(marks_.place, fmt::format("{:g} is taken to mark a missing value of {}{}", marks_.value,
                                                   quote(input_.spelling), others(marks_)));
    }
    if (outside_.count > 0) {
        const bool mayBeFraction = input_.caption.unit == "%" && outside_.value > 0 && outside_.value < input_.least;
        all.emplace_back(
            outside_.place,
            fmt::format("{:g} lies outside the range of the input {}, {:g} to {:g}{}{}", outside_.value,
                        input_.description(), isDirection_ ? 0 : input_.least, isDirection_ ? 360 : input_.greatest,
                        others(outside_), mayBeFraction ? "; if these are fractions, add the words: unit 1" : ""));
    }
    return all;
}

}  // namespace tessera::model
