#include "engine/model/supplies/named_parts.h"

#include <algorithm>
#include <numbers>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/maths.h"
#include "engine/base/system/posix_text.h"
#include "engine/base/text.h"
#include "engine/formats/csv.h"
#include "engine/language/modules/input_units.h"

namespace tessera::model {

namespace {

using language::ModuleInput;
using VectorRole = language::InputData::Role;

/// A name and its shorter forms, without the endings that say its unit, its height or how it was sampled.
struct NameReading {
    std::vector<std::string> forms;
    std::string unit{};
    std::optional<double> height{};
};

/// The height in metres that a word such as `10m` or `20ft` states.
std::optional<double> heightIn(const std::string& word) {
    language::DataSource stated;
    const bool hasUnit = word.ends_with('m') || word.ends_with("ft");
    return hasUnit && stated.takeOption(std::array<std::string, 2>{"at", word}) > 0 ? stated.height : std::nullopt;
}

/// Takes the last one or two words off a name if they state its unit, its height or how it was sampled.
bool takeEnding(std::vector<std::string>& words, const ModuleInput& input, NameReading& reading) {
    const std::string& last = words.back();
    const std::string before = words.size() > 2 ? words[words.size() - 2] : "";
    const auto takeUnit = [&](const std::string& unit) {
        const bool fits = reading.unit.empty() && isLetter(unit[0]) && language::hasUnit(input) &&
                          language::conversionFor(input, unit);
        reading.unit = fits ? unit : reading.unit;
        return fits;
    };
    const auto takeHeight = [&](const std::string& word) {
        const auto height = input.data.height ? heightIn(word) : std::nullopt;
        reading.height = height ? height : reading.height;
        return height.has_value();
    };
    const bool takesTwo = !before.empty() && (before == "set" || (isDigit(before[0]) && takeHeight(before + last)) ||
                                              takeUnit(before + '/' + last));
    if (!takesTwo && std::ranges::count(splitWords("avg mean tot at wvt s d1"), last) == 0 && !takeHeight(last) &&
        !takeUnit(last) && !(last == "ms" && takeUnit("m/s"))) {
        return false;
    }
    words.resize(words.size() - (takesTwo ? 2 : 1));
    return true;
}

NameReading readName(const std::string& name, const ModuleInput& input) {
    NameReading reading{{name}};
    std::vector<std::string> words;
    std::ranges::transform(splitWords(name, "_"), std::back_inserter(words),
                           [](std::string_view word) { return std::string(word); });
    while (words.size() > 1 && takeEnding(words, input, reading)) {
        reading.forms.push_back(fmt::format("{}", fmt::join(words, "_")));
    }
    return reading;
}

/// The part with what its first name says of its unit and its height.
NamedPart withStatedFacts(NamedPart part, const ModuleInput& input) {
    const NameReading reading = readName(part.names.empty() ? "" : part.names[0], input);
    part.unit = part.unit.empty() ? reading.unit : part.unit;
    part.height = part.height ? part.height : reading.height;
    return part;
}

/// Finds parts by the names that a module knows.
class PartFinder {
public:
    PartFinder(std::span<const NamedPart> parts, const ModuleInput& input, std::string_view kind)
        : parts_(parts), input_(input), kind_(kind) {
        for (const NamedPart& part : parts) {
            std::vector<std::string>& forms = forms_.emplace_back();
            for (const std::string& name : part.names) {
                std::ranges::move(readName(name, input).forms, std::back_inserter(forms));
            }
        }
    }

    [[nodiscard]] bool isCalled(std::size_t place, const std::string& pattern) const {
        return std::ranges::any_of(forms_[place],
                                   [&](const std::string& form) { return matchesWildcards(form, pattern); });
    }

    /// Finds the part whose name matches. If several do, the one at the input's height is chosen.
    [[nodiscard]] std::optional<NamedPart> find(const std::string& pattern) const {
        std::vector<NamedPart> found;
        for (std::size_t place = 0; place < parts_.size(); ++place) {
            if (isCalled(place, pattern)) {
                found.push_back(withStatedFacts(parts_[place], input_));
            }
        }
        if (input_.data.height && std::ranges::count(found, input_.data.height, &NamedPart::height) == 1) {
            return *std::ranges::find(found, input_.data.height, &NamedPart::height);
        }
        if (found.size() > 1) {
            throw FileError(fmt::format(
                "both {0} and {1} could give the input {2}; name one, with words such as: {3} \"{4}\"",
                quote(found[0].header), quote(found[1].header), input_.description(), kind_, found[0].header));
        }
        return found.empty() ? std::nullopt : std::optional(found[0]);
    }

    /// A component along a grid's axis can be turned to the east or the north only together with the other component.
    [[nodiscard]] PartChoice completed(NamedPart part) const {
        const VectorRole role = input_.data.role;
        const auto place =
            static_cast<std::size_t>(std::ranges::find(parts_, part.place, &NamedPart::place) - parts_.begin());
        for (const auto& [first, second] : input_.data.components) {
            const bool isEast = role == VectorRole::East;
            if (part.isAlongGrid && (isEast || role == VectorRole::North) && isCalled(place, isEast ? first : second)) {
                if (const auto other = find(isEast ? second : first)) {
                    return {isEast ? part : *other, isEast ? *other : part};
                }
            }
        }
        return {std::move(part)};
    }

private:
    std::span<const NamedPart> parts_;
    const ModuleInput& input_;
    std::string_view kind_;
    /// For each part, all the forms of its names.
    std::vector<std::vector<std::string>> forms_;
};

/// The input, with the unit of its vector's components if it is a direction.
ModuleInput asComponent(ModuleInput input) {
    if (input.data.role == VectorRole::From) {
        input.caption.unit = "m/s";
        input.data.height = 10;
    }
    return input;
}

std::string listOfParts(std::span<const NamedPart> parts) {
    constexpr std::size_t mostListed = 30;
    std::vector<std::string> names;
    for (const NamedPart& part : parts) {
        if (part.hasNumbers && !part.header.empty() && names.size() < mostListed) {
            names.push_back(quote(part.header));
        }
    }
    return names.empty()
               ? fmt::format("it has {}, without names", parts.size())
               : fmt::format("it has {}{}", fmt::join(names, ", "), names.size() == mostListed ? " and more" : "");
}

}  // namespace

std::vector<NamedPart> partsOf(const formats::CsvTable& table, const formats::TimeColumn& times) {
    constexpr std::size_t sampledRows = 50;
    std::vector<NamedPart> parts;
    for (std::size_t place = 0; const formats::CsvTable::Column& column : table.columns()) {
        const bool hasNumbers =
            std::ranges::any_of(std::span(column.fields).first(std::min(sampledRows, column.fields.size())),
                                [&](std::string_view field) { return !field.empty() && table.value(field); });
        if (!times.takes(place)) {
            parts.push_back({std::string(column.header), {column.name}, column.unit, column.height, place, hasNumbers});
        }
        ++place;
    }
    return parts;
}

std::vector<NamedPart> partsOf(std::span<const formats::RasterPart> parts) {
    std::vector<NamedPart> named;
    for (const formats::RasterPart& part : parts) {
        NamedPart& own = named.emplace_back(NamedPart{.header = part.name, .unit = part.unit, .place = named.size()});
        for (const std::string& name : {part.name, part.standardName, part.longName}) {
            own.names.insert(own.names.end(), name.empty() ? 0 : 1, formats::plainName(name));
        }
        const auto words = splitWords(part.standardName, "_");
        own.isAlongGrid = std::ranges::count(words, "x") + std::ranges::count(words, "y") > 0;
    }
    return named;
}

std::optional<PartChoice> findKnownPart(std::span<const NamedPart> parts, const ModuleInput& input,
                                        std::string_view kind) {
    const VectorRole role = input.data.role;
    std::vector<std::string> patterns = input.data.names;
    // `windSpeed` is also `wind_speed`.
    std::string parted;
    for (const char c : input.spelling) {
        parted += c >= 'A' && c <= 'Z' && !parted.empty() ? std::string{'_', c} : std::string{c};
    }
    patterns.insert(patterns.begin(), {input.name.text, toLower(parted)});
    for (const auto& [first, second] : input.data.components) {
        patterns.insert(patterns.end(), role == VectorRole::East || role == VectorRole::North ? 1 : 0,
                        role == VectorRole::East ? first : second);
    }
    const PartFinder finder(parts, input, kind);
    for (const std::string& pattern : patterns) {
        if (auto part = finder.find(pattern)) {
            return finder.completed(std::move(*part));
        }
    }
    const ModuleInput component = asComponent(input);
    const PartFinder ofComponents(parts, component, kind);
    for (const auto& [first, second] : input.data.components) {
        if (auto east = ofComponents.find(first), north = ofComponents.find(second); east && north) {
            return PartChoice{*east, north};
        }
    }
    return std::nullopt;
}

std::string whyNoPart(std::span<const NamedPart> parts, const ModuleInput& input, std::string_view kind) {
    return fmt::format("no {0} is known to give the input {1}; {2}. Name one, with words such as: {0} {3}", kind,
                       input.description(), listOfParts(parts),
                       !parts.empty() && parts[0].header.empty() ? "2" : "\"NAME\"");
}

PartChoice choosePart(std::span<const NamedPart> parts, const language::DataSource& source, const ModuleInput& input,
                      std::string_view kind) {
    const auto choose = [&]() -> PartChoice {
        auto part = std::ranges::find_if(parts, &NamedPart::hasNumbers);
        if (!source.part.empty()) {
            part = std::ranges::find(parts, toLower(source.part),
                                     [](const NamedPart& each) { return toLower(each.header); });
            part = part != parts.end() ? part : std::ranges::find_if(parts, [&](const NamedPart& each) {
                return std::ranges::count(each.names, formats::plainName(source.part)) > 0;
            });
            if (part == parts.end()) {
                throw FileError(fmt::format("there is no {} {}; {}", kind, quote(source.part), listOfParts(parts)));
            }
        } else if (auto known = findKnownPart(parts, input, kind)) {
            return std::move(*known);
        } else if (std::ranges::count_if(parts, &NamedPart::hasNumbers) != 1) {
            throw FileError(whyNoPart(parts, input, kind));
        } else if (const PartFinder alone(std::span(part, 1), input, kind);
                   std::ranges::any_of(input.data.components, [&](const auto& names) {
                       return alone.isCalled(0, names.first) || alone.isCalled(0, names.second);
                   })) {
            throw FileError(
                fmt::format("{} is one component of a vector, which alone does not give the input {}; put both "
                            "components into one file",
                            quote(part->header), input.description()));
        }
        return PartFinder(parts, input, kind).completed(withStatedFacts(*part, input));
    };
    PartChoice choice = choose();
    for (NamedPart* part : {&choice.part, choice.second ? &*choice.second : &choice.part}) {
        part->unit = source.unit.value_or(part->unit);
        part->height = source.height ? source.height : part->height;
    }
    return choice;
}

double partOfVector(VectorRole role, double east, double north) {
    if (role == VectorRole::From) {
        const double from = portableMaths.atan2(-east, -north) * 180 / std::numbers::pi;
        return from < 0 ? from + 360 : from + 0.0;
    }
    return role == VectorRole::Length ? portableMaths.hypot(east, north) : role == VectorRole::East ? east : north;
}

}  // namespace tessera::model
