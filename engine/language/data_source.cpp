#include "engine/language/data_source.h"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/units.h"

namespace tessera::language {

namespace {

bool isAmongWords(std::string_view word, std::string_view words) {
    return std::ranges::count(splitWords(words), word) > 0;
}

std::string endingOf(const std::string& file) {
    return toLower(std::filesystem::path(file).extension().string());
}

/// Parses a height such as `10`, `10m` or `20ft`, and returns it in metres.
std::optional<double> parseHeight(std::string_view text) {
    const std::size_t unit = std::min(text.find_first_not_of("0123456789."), text.size());
    const auto number = parseNumber(text.substr(0, unit));
    const auto toMetres = unit == text.size() ? Conversion() : conversionBetween(text.substr(unit), "m");
    return number > 0 && toMetres ? std::optional((*toMetres)(number.value_or(0))) : std::nullopt;
}

std::string asWord(const std::string& text) {
    const bool isPlain = std::ranges::all_of(text, [](char c) { return isLetter(c) || isDigit(c) || c == '/'; });
    return isPlain && !text.empty() ? text : '"' + text + '"';
}

}  // namespace

std::size_t DataSource::takeOption(std::span<const std::string> words) {
    const std::string word = words.empty() ? "" : toLower(words[0]);
    if (word == "linear" || word == "nearest") {
        sampling = word == "linear" ? Sampling::Linear : Sampling::Nearest;
        return 1;
    }
    if (word == "starting" || word == "ending") {
        stamp = word == "starting" ? Stamp::Starting : Stamp::Ending;
        return 1;
    }
    for (const auto& [name, flag] : {std::pair{"cumulative", &isCumulative},
                                     {"list", &isList},
                                     {"changing", &isChanging},
                                     {"points", &isPoints},
                                     {"touched", &isTouched}}) {
        if (word == name) {
            *flag = true;
            return 1;
        }
    }
    if (word == "where" && words.size() > 2) {
        whereField = words[1];
        whereValue = words[2];
        return 3;
    }
    if (words.size() < 2) {
        return 0;
    }
    constexpr int limit = 1'000'000;
    const std::optional<std::int64_t> whole = parseInteger(words[1]);
    const int number = whole >= 0 && whole < limit ? static_cast<int>(whole.value_or(0)) : -1;
    if (word == "plane" && number >= 0) {
        plane = number;
    } else if ((word == "band" || word == "level") && number >= 1) {
        (word == "band" ? band : level) = number;
    } else if (isAmongWords(word, "column variable field") || (word == "band" && !parseNumber(words[1]))) {
        part = words[1];
    } else if (word == "unit") {
        unit = words[1];
    } else if (word == "layer") {
        layer = words[1];
    } else if (word == "at" && parseHeight(words[1])) {
        height = parseHeight(words[1]);
    } else if (const auto time = parseTime(words[1]); word == "every" && time > Time() && time < Time::infinity()) {
        every = time;
    } else {
        return 0;
    }
    return 2;
}

std::size_t DataSource::takeOptions(std::span<const std::string> words) {
    std::size_t taken = 0;
    while (const std::size_t count = takeOption(words.subspan(taken))) {
        taken += count;
    }
    return taken;
}

std::string DataSource::optionsText() const {
    std::string text;
    const auto add = [&](bool wanted, std::string_view word, const std::string& value = {}) {
        text += wanted ? fmt::format(" {}{}{}", word, value.empty() ? "" : " ", value) : "";
    };
    const char* partWord = holdsShapes()                                 ? "field"
                           : mayBeTable() && !isList                     ? "column"
                           : endingOf(file).starts_with(".nc") || isList ? "variable"
                                                                         : "band";
    add(isList, "list");
    add(isPoints, "points");
    add(!part.empty(), parseNumber(part) && !mayBeTable() ? "variable" : partWord, asWord(part));
    add(band.has_value(), "band", std::to_string(band.value_or(0)));
    add(level.has_value(), "level", std::to_string(level.value_or(0)));
    add(!layer.empty(), "layer", asWord(layer));
    add(!whereField.empty(), "where", asWord(whereField) + ' ' + asWord(whereValue));
    add(unit.has_value(), "unit", asWord(unit.value_or("")));
    add(height.has_value(), "at", fmt::format("{:.6g}m", height.value_or(0)));
    add(every.has_value(), "every", fmt::format("{}s", every.value_or(Time()).seconds()));
    add(stamp != Stamp::AsUsual, stamp == Stamp::Starting ? "starting" : "ending");
    add(isCumulative, "cumulative");
    add(isChanging, "changing");
    add(isTouched, "touched");
    add(plane.has_value(), "plane", std::to_string(plane.value_or(0)));
    add(sampling != Sampling::ByContent, sampling == Sampling::Linear ? "linear" : "nearest");
    return text;
}

bool DataSource::mayBeTable() const {
    return isAmongWords(endingOf(file), ".csv .tsv .txt .dat .wxs");
}

bool DataSource::holdsShapes() const {
    return isPoints || isAmongWords(endingOf(file), ".geojson .json .gpkg .shp .kml .kmz");
}

bool takesQuotedWord(std::string_view word) {
    return isAmongWords(word, "column band variable field unit layer where");
}

std::vector<std::string> spellingsOf(std::span<const Word> words, const ExpandedText& text) {
    std::vector<std::string> all;
    for (const Word& word : words) {
        const std::string_view spelt = text.text(word.span);
        // A parameter's value has taken the place of its name in some words.
        all.emplace_back(toLower(spelt) != word.text           ? word.text
                         : quotedLength(spelt) == spelt.size() ? spelt.substr(1, spelt.size() - 2)
                                                               : spelt);
    }
    return all;
}

std::vector<std::string> wordsOfValue(std::string_view text) {
    std::vector<std::string> words;
    while (!(text = trim(text)).empty()) {
        const std::size_t quoted = quotedLength(text);
        const std::size_t length = quoted > 0 ? quoted : splitWords(text)[0].size();
        words.emplace_back(quoted > 0 ? text.substr(1, quoted - 2) : text.substr(0, length));
        text.remove_prefix(length);
    }
    return words;
}

bool startsWithShape(std::span<const Word> words) {
    return words.size() > 1 && isAmongWords(words[0].text, "point line polygon") && words[1].text.starts_with('(');
}

Word takeFileName(std::span<const Word> words, std::size_t& next, const ExpandedText& text) {
    const auto hasEnding = [](const Word& word) {
        const std::string ending = std::filesystem::path(word.text).extension().string();
        return ending.size() > 1 && isLetter(ending[1]) && ending.find('\\') == std::string::npos;
    };
    Word name = words[next++];
    const auto last = std::find_if(words.begin() + static_cast<std::ptrdiff_t>(next), words.end(), hasEnding);
    if (hasEnding(name) || last == words.end() ||
        text.text(name.span.to(last->span)).find('\n') != std::string_view::npos) {
        return name;
    }
    next = last - words.begin() + 1;
    name.span = name.span.to(last->span);
    return name;
}

}  // namespace tessera::language
