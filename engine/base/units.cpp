#include "engine/base/units.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <memory>
#include <mutex>
#include <udunits2.h>

#include <fmt/format.h>

#include "engine/base/system/output_file.h"
#include "engine/base/system/posix_text.h"
#include "engine/base/text.h"

namespace tessera {

namespace {

using UnitHandle = std::unique_ptr<ut_unit, void (*)(ut_unit*)>;

/// A lock that must be held to call UDUNITS, which keeps its state in globals and reads numbers in the thread's locale.
class UnitsAccess {
    static inline std::mutex mutex;
    std::scoped_lock<std::mutex> lock_{mutex};
    PlainLocale locale_;
};

const ut_system* unitSystem() {
    static const ut_system* const system = [] {
        ut_set_error_message_handler(ut_ignore);
        return ut_read_xml(nullptr);
    }();
    if (system == nullptr) {
        throw FileError("units need the database of UDUNITS-2, which cannot be read; install libudunits2-data");
    }
    return system;
}

UnitHandle parseUnit(std::string_view text) {
    constexpr std::size_t longestUnit = 100;
    const auto parse = [](const std::string& spelt) {
        return UnitHandle(spelt.empty() ? nullptr : ut_parse(unitSystem(), spelt.c_str(), UT_UTF8), ut_free);
    };
    if (text.size() > longestUnit) {
        return parse("");
    }
    UnitHandle unit = parse(standardSpelling(text));
    // Data loggers write symbols in capitals, so try lower case too.
    return unit ? std::move(unit) : parse(standardSpelling(toLower(text)));
}

bool hasRadians(const ut_unit* unit) {
    std::array<char, 256> definition{};
    ut_format(unit, definition.data(), definition.size() - 1, UT_ASCII | UT_DEFINITION);
    return std::string_view(definition.data()).find("rad") != std::string_view::npos;
}

/// Drops the error of UDUNITS' arithmetic, so that a metre a second is exactly 3.6 km/h.
double tidied(double number) {
    return parseNumber(fmt::format("{:.14g}", number)).value_or(number);
}

/// The units that weather stations and spreadsheets write, in lower case, each with its spelling in UDUNITS.
const std::map<std::string_view, std::string_view> stationSpellings{{"kph", "km/h"},
                                                                    {"kmh", "km/h"},
                                                                    {"kmph", "km/h"},
                                                                    {"mph", "mi/h"},
                                                                    {"mps", "m/s"},
                                                                    {"kn", "knot"},
                                                                    {"ch/h", "66 ft/h"},
                                                                    {"cfs", "ft3/s"},
                                                                    {"cms", "m3/s"},
                                                                    {"cumecs", "m3/s"},
                                                                    {"gpm", "gallon/min"},
                                                                    {"ac", "acre"},
                                                                    {"deg", "degree"},
                                                                    {"degt", "degree"},
                                                                    {"deg true", "degree"},
                                                                    {"degrees true", "degree"},
                                                                    {"compass degrees", "degree"},
                                                                    {"azimuth degrees", "degree"},
                                                                    {"10s deg", "10 degree"},
                                                                    {"10's deg", "10 degree"},
                                                                    {"c", "degC"},
                                                                    {"deg c", "degC"},
                                                                    {"f", "degF"},
                                                                    {"deg f", "degF"},
                                                                    {"pct", "%"},
                                                                    {"fraction", "1"},
                                                                    {"0-1", "1"},
                                                                    {"(0 - 1)", "1"},
                                                                    {"masl", "m"},
                                                                    {"m a.s.l.", "m"},
                                                                    {"m of water equivalent", "m"},
                                                                    {"us survey foot", "US_survey_foot"},
                                                                    {"foot_us", "US_survey_foot"},
                                                                    {"ftus", "US_survey_foot"}};

}  // namespace

std::string standardSpelling(std::string_view unit) {
    unit = trim(unit);
    if (const auto known = stationSpellings.find(toLower(unit)); known != stationSpellings.end()) {
        return std::string(known->second);
    }
    if (startsWithIgnoringCase(unit, "per ")) {
        return fmt::format("1/({})", standardSpelling(unit.substr(3)));
    }
    // Values in `meters x 10` count tenths of a metre.
    if (const std::size_t times = unit.rfind(" x ");
        times != std::string_view::npos && parseNumber(unit.substr(times + 3))) {
        return fmt::format("({})/{}", standardSpelling(unit.substr(0, times)), unit.substr(times + 3));
    }
    // UDUNITS would take `mm/5min` for a fifth of a millimetre times a minute.
    if (const std::size_t slash = unit.rfind('/');
        slash != std::string_view::npos && unit.find_first_of("()") == std::string_view::npos) {
        return fmt::format("({})/({})", standardSpelling(unit.substr(0, slash)),
                           standardSpelling(unit.substr(slash + 1)));
    }
    return std::string(unit);
}

bool isUnit(std::string_view text) {
    const UnitsAccess access;
    return parseUnit(text) != nullptr;
}

bool isAngle(std::string_view unit) {
    const UnitsAccess access;
    const UnitHandle parsed = parseUnit(unit);
    return parsed && ut_is_dimensionless(parsed.get()) != 0 && hasRadians(parsed.get());
}

std::optional<Conversion> conversionBetween(std::string_view from, std::string_view to) {
    const UnitsAccess access;
    const UnitHandle source = parseUnit(from);
    const UnitHandle target = parseUnit(to);
    if (!source || !target || hasRadians(source.get()) != hasRadians(target.get())) {
        return std::nullopt;
    }
    const std::unique_ptr<cv_converter, void (*)(cv_converter*)> converter(ut_get_converter(source.get(), target.get()),
                                                                           cv_free);
    if (!converter) {
        return std::nullopt;
    }
    constexpr double far = 1 << 20;
    const double offset = cv_convert_double(converter.get(), 0);
    const double factor = (cv_convert_double(converter.get(), far) - offset) / far;
    // UDUNITS also converts a unit to its reciprocal, and to its logarithm.
    constexpr double slack = 1e-9;
    const double atOne = cv_convert_double(converter.get(), 1);
    if (!(std::abs(atOne - factor - offset) <= slack * (std::abs(factor) + std::abs(offset)))) {
        return std::nullopt;
    }
    return Conversion{tidied(factor), tidied(offset)};
}

}  // namespace tessera
