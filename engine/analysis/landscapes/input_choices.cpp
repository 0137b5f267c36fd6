#include "engine/analysis/landscapes/input_choices.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/language/modules/input_units.h"
#include "engine/model/geometry/shape_words.h"
#include "engine/model/supplies/raster_steps.h"

namespace tessera::analysis {
namespace {

using language::DataSource;
using AskedKind = language::ModuleInput::Kind;

void takeAllOptions(DataSource& source, std::span<const std::string> words) {
    if (const std::size_t taken = source.takeOptions(words); taken < words.size()) {
        throw SettingError(
            fmt::format("after a file, write {}; but here is {}", language::dataSyntax, quote(words[taken])));
    }
}

/// Reads a value that is the name of a file, which may have spaces, and perhaps options after it.
DataSource sourceIn(const std::string& value) {
    const std::vector<std::string> words = language::wordsOfValue(value);
    DataSource source{value};
    std::error_code ignored;
    for (std::size_t count = 1; count <= words.size() && !std::filesystem::exists(value, ignored); ++count) {
        source = {fmt::format("{}", fmt::join(std::span(words).first(count), " "))};
        if (const auto rest = std::span(words).subspan(count);
            std::filesystem::exists(source.file, ignored) || DataSource().takeOptions(rest) == rest.size()) {
            takeAllOptions(source, rest);
            break;
        }
    }
    return source;
}

/// The columns, variables or bands of a file of data over time or over the map.
struct FileParts {
    /// With `mayBeGrid`, a table that has no times is no mistake.
    FileParts(DataSource& source, bool mayBeGrid) {
        const language::SourceLoader loader({});
        language::Diagnostics unread;
        try {
            if (source.mayBeTable() && !source.isList) {
                readTable(loader, source);
            }
            if (source.isList || (!source.mayBeTable() && !source.holdsShapes())) {
                const model::RasterSteps steps(loader, source, {}, true, unread);
                parts = model::partsOf(steps.parts());
                kind = steps.partKind();
            }
        } catch (const language::DiagnosticError&) {
            if (!mayBeGrid) {
                throw;
            }
        } catch (const FileError& error) {
            throw FileError(fmt::format("cannot read {}: {}", source.file, error.what()));
        }
    }

    void readTable(const language::SourceLoader& loader, DataSource& source) {
        language::Diagnostics unread;
        const language::OpenedFile opened = loader.open(source.file);
        if (!opened.file) {
            throw FileError(opened.failure);
        }
        const formats::CsvTable table(opened.file, unread);
        source.isList = model::columnOfRasters(table) != nullptr;
        parts = model::partsOf(table, formats::readTimes(table, source.every));
    }

    [[nodiscard]] bool has(const language::ModuleInput& input, const DataSource& source) const {
        try {
            return model::findKnownPart(parts, input, kind).has_value();
        } catch (const FileError& error) {
            throw FileError(fmt::format("{}: {}", source.file, error.what()));
        }
    }

    std::vector<model::NamedPart> parts;
    std::string_view kind = "column";
};

/// True if one of the inputs after the ask's `unless` has a file or a place.
bool isReplaced(const Starter::Ask& ask, std::span<const InputChoice> choices) {
    return std::ranges::any_of(choices, [&](const InputChoice& other) {
        return (other.source || !other.place.empty()) &&
               std::ranges::count(splitWords(ask.unless, ","), other.ask->input.name.text) > 0;
    });
}

/// Goes through a request, input by input.
class InputChooser {
public:
    InputChooser(const Starter& starter, const NewModelRequest& request) : starter_(starter) {
        for (const auto& [option, value] : request.files) {
            if (std::ranges::count(starter.asks, option, &Starter::Ask::option) == 0) {
                throw SettingError(fmt::format("a {} takes no --{}", starter.name, option));
            }
            files_.emplace(option, sourceIn(value));
        }
        for (const auto& [name, value] : request.gives) {
            const Starter::Ask* ask = starter.findAsk(name);
            if (ask == nullptr) {
                std::vector<std::string> names;
                std::ranges::transform(starter.asks, std::back_inserter(names),
                                       [](const auto& each) { return each.input.spelling; });
                throw SettingError(
                    fmt::format("a {} has no input {}; it has {}", starter.name, quote(name), fmt::join(names, ", ")));
            }
            gives_.emplace(ask, value);
        }
    }

    std::vector<InputChoice> choose() {
        std::vector<InputChoice> choices;
        for (const Starter::Ask& ask : starter_.asks) {
            choices.push_back(!gives_.contains(&ask) && isReplaced(ask, choices) && isShared(ask) ? InputChoice{&ask}
                                                                                                  : choose(ask));
        }
        for (InputChoice& choice : choices) {
            const Starter::Ask& ask = *choice.ask;
            if (!choice.source && !choice.value) {
                borrow(choice, choices);
            }
            if (!choice.source && !choice.value && ask.isRequired()) {
                const bool hasBands = std::ranges::any_of(read_, [](const auto& file) {
                    return file.second.first.kind == "band" && file.second.first.parts.size() > 1;
                });
                throw SettingError(fmt::format("a {} needs its {}; add --give '{} {}'", starter_.name,
                                               ask.option.empty() ? ask.input.spelling : ask.option, ask.input.spelling,
                                               ask.option.empty() ? "NUMBER"
                                               : hasBands         ? "band N"
                                                                  : "FILE"));
            }
            choice.value = choice.source ? std::nullopt : choice.value ? choice.value : ask.usual;
        }
        return choices;
    }

private:
    [[nodiscard]] bool isShared(const Starter::Ask& ask) const {
        return std::ranges::count(starter_.asks, ask.option, &Starter::Ask::option) > 1;
    }

    [[nodiscard]] std::vector<std::string> wordsFor(const Starter::Ask& ask) const {
        return language::wordsOfValue(gives_.contains(&ask) ? gives_.at(&ask) : "");
    }

    /// The parts of a file. Each file is read only once.
    const FileParts& partsOf(DataSource& source, bool mayBeGrid) {
        auto found = read_.find(source.file);
        if (found == read_.end()) {
            FileParts parts(source, mayBeGrid);
            found = read_.emplace(source.file, std::pair(std::move(parts), source.isList)).first;
        }
        source.isList = found->second.second;
        return found->second.first;
    }

    [[nodiscard]] static double valueIn(const std::vector<std::string>& words, const language::ModuleInput& input) {
        DataSource stated;
        takeAllOptions(stated, std::span(words).subspan(1));
        const auto conversion = language::conversionFor(input, stated.unit.value_or(""), stated.height);
        if (!conversion || conversion->isAmount) {
            throw SettingError(language::whyNoConversion(input, stated.unit.value_or(""), "the number " + words[0]));
        }
        return (*conversion)(parseNumber(words[0]).value_or(0));
    }

    InputChoice choose(const Starter::Ask& ask) {
        const std::vector<std::string> words = wordsFor(ask);
        if (!words.empty() && parseNumber(words[0])) {
            return {.ask = &ask, .value = valueIn(words, ask.input)};
        }
        const bool namesFile = !words.empty() && DataSource().takeOption(words) == 0;
        if (!namesFile && !files_.contains(ask.option)) {
            return {&ask};
        }
        DataSource source = namesFile ? sourceIn(gives_.at(&ask)) : files_.at(ask.option);
        takeAllOptions(source, namesFile ? std::span<const std::string>() : words);
        if (ask.input.kind == AskedKind::Table || ask.input.kind == AskedKind::Condition || source.isPoints) {
            return {&ask, source};
        }
        const bool isOfCells = ask.input.kind == AskedKind::Cell;
        const FileParts& file = partsOf(source, isOfCells);
        const bool isNamed = !source.part.empty() || source.band;
        // In a file that several inputs share, a part cannot be chosen merely because it is the only one.
        if (!namesFile && !isNamed && isShared(ask) &&
            (!file.has(ask.input, source) ||
             (ask.input.kind == AskedKind::Time && !ask.isNeeded && file.kind != "column"))) {
            if (ask.isNeeded || !words.empty()) {
                throw FileError(fmt::format("{}: {}, as in --give '{} {} ...'", source.file,
                                            model::whyNoPart(file.parts, ask.input, file.kind), ask.input.spelling,
                                            file.kind));
            }
            return {&ask};
        }
        source.isChanging = source.isChanging || (isOfCells && source.mayBeTable() && !source.isList && !isNamed &&
                                                  file.has(ask.input, source));
        return {&ask, source};
    }

    /// Looks for an input in the files of the other inputs. A required input, or the other component of a vector, may
    /// be a band, variable or column there.
    void borrow(InputChoice& choice, const std::vector<InputChoice>& choices) {
        const Starter::Ask& ask = *choice.ask;
        const std::vector<std::string> words = wordsFor(ask);
        for (const InputChoice& other : choices) {
            const bool isPartner = other.ask->input.name.text == ask.input.data.partner;
            if (!other.source || !read_.contains(other.source->file) ||
                (!isPartner && !ask.isRequired() && !ask.isAlongside && words.empty())) {
                continue;
            }
            DataSource source{.file = other.source->file};
            if (isPartner) {
                source = *other.source;
                source.part.clear();
            }
            takeAllOptions(source, words);
            const FileParts& file = partsOf(source, true);
            if (file.parts.size() > 1 && (!ask.isAlongside || file.kind == "band") &&
                (!source.part.empty() || (source.band && !isPartner) || file.has(ask.input, source))) {
                source.isChanging = source.isChanging || (isPartner && source.mayBeTable() && !source.isList);
                choice.source = source;
                return;
            }
        }
        if (!words.empty()) {
            throw SettingError(fmt::format("no file is named for the input {}", quote(ask.input.spelling)));
        }
    }

    const Starter& starter_;
    std::map<std::string, DataSource> files_;
    std::map<const Starter::Ask*, std::string> gives_;
    /// For each file that has been read, its parts and whether it is a list of rasters.
    std::map<std::string, std::pair<FileParts, bool>> read_;
};

}  // namespace

std::vector<InputChoice> chooseInputs(const Starter& starter, const NewModelRequest& request) {
    std::vector<InputChoice> choices = InputChooser(starter, request).choose();
    for (const auto& [option, value] : request.placed) {
        const auto ask = std::ranges::find(starter.asks, option, &Starter::Ask::option);
        const std::size_t sign = value.find('=');
        if (ask == starter.asks.end() || !ask->isPlaced) {
            throw SettingError(fmt::format("a {} takes no --{}", starter.name, option));
        }
        if (sign == std::string::npos || !model::parsePlace(value.substr(0, sign))) {
            throw SettingError(fmt::format("--{} takes X,Y=FILE or X,Y=NUMBER, and not {}", option, quote(value)));
        }
        const auto number = parseNumber(trim(value.substr(sign + 1)));
        choices.push_back({&*ask, number ? std::nullopt : std::optional(sourceIn(value.substr(sign + 1))), number,
                           value.substr(0, sign)});
    }
    for (InputChoice& choice : choices) {
        const Starter::Ask& ask = *choice.ask;
        const bool isGiven =
            std::ranges::any_of(request.gives, [&](const auto& give) { return starter.findAsk(give.first) == &ask; });
        if (choice.value && !isGiven && ask.input.fallback && isReplaced(ask, choices)) {
            choice.value = parseNumber(ask.input.fallback.value().text);
        }
    }
    return choices;
}

std::vector<std::string> partNamesIn(const std::string& value) {
    std::vector<std::string> names;
    try {
        DataSource source = sourceIn(value);
        const FileParts file(source, true);
        for (const model::NamedPart& part : file.parts) {
            if (part.hasNumbers) {
                names.push_back(part.header.empty() ? fmt::format("band {}", part.place + 1)
                                                    : fmt::format("{} \"{}\"", file.kind, part.header));
            }
        }
    } catch (const std::runtime_error&) {
        // The draft of the model says what is wrong.
        names.clear();
    }
    return names;
}

}  // namespace tessera::analysis
