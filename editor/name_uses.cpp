#include "editor/name_uses.h"

#include <algorithm>
#include <ranges>

#include "editor/words.h"
#include "engine/base/text.h"
#include "engine/language/expression_parser.h"
#include "engine/language/shipped_files.h"

namespace tessera::editor {
namespace {

using language::Symbol;
using Kind = Symbol::Kind;

/// Compares by place and name, so that the two symbols of a module's input count as the same.
bool isSame(const Symbol* found, const Symbol& target) {
    return found != nullptr && found->location.file == target.location.file &&
           found->location.line == target.location.line && found->location.column == target.location.column &&
           toLower(found->name) == toLower(target.name);
}

bool startsWithKey(std::string_view rest) {
    const std::string_view after = trim(rest.substr(std::ranges::find_if_not(rest, isNamePart) - rest.begin()));
    return after.starts_with(':') && !after.starts_with(":=");
}

/// Where a whole word starts in a line, outside its comment and its labels. `name` is in lower case.
std::vector<std::size_t> mentionsIn(std::string_view line, const std::string& name) {
    std::vector<std::size_t> starts;
    line = line.substr(0, commentStart(line));
    for (std::size_t at = 0; at < line.size();) {
        const std::string_view rest = line.substr(at);
        const auto length = static_cast<std::size_t>(std::ranges::find_if_not(rest, isNamePart) - rest.begin());
        if (length > 0 && startsWithIgnoringCase(rest, name) &&
            (rest.size() == name.size() || !isNamePart(rest[name.size()]))) {
            starts.push_back(at);
        }
        at += std::max<std::size_t>({length, quotedLength(rest), 1});
    }
    return starts;
}

/// Names of these kinds are written alike in a rule, so one would hide another.
bool areWrittenAlike(Kind one, Kind other) {
    const auto groupOf = [](Kind kind) {
        return kind == Kind::Attribute ? Kind::Port
               : kind == Kind::Parameter || kind == Kind::Local || kind == Kind::State || kind == Kind::Function ||
                       kind == Kind::Table || kind == Kind::Measure
                   ? Kind::Let
                   : kind;
    };
    return groupOf(one) == groupOf(other);
}

}  // namespace

std::vector<std::string> filesOf(const Symbols& symbols) {
    std::vector<std::string> files;
    for (const Symbol& symbol : symbols) {
        if (symbol.kind != Kind::Column && !symbol.location.file.empty() &&
            std::ranges::count(files, symbol.location.file) == 0) {
            files.push_back(symbol.location.file);
        }
    }
    return files;
}

std::vector<NameUse> findUses(const Symbol& target, const std::string& file, std::string_view text,
                              const Symbols& symbols) {
    // A column's symbol has its table's name too.
    const std::string name = toLower(target.name.substr(target.name.find('.') + 1));
    std::vector<NameUse> uses;
    for (int number = 0; const std::string_view line : split(text, '\n')) {
        ++number;
        const std::vector<std::size_t> starts = mentionsIn(line, name);
        const Symbols near =
            starts.empty() ? Symbols()
                           : symbolsInReach(symbols, number, [&](const std::string& each) { return each == file; });
        for (const std::size_t start : starts) {
            const Place place = placeAfter(line.substr(0, start));
            const std::string_view after = trim(line.substr(0, commentStart(line)).substr(start + name.size()));
            const bool isBareGive = place.key == "give" && place.isFirstWord() &&
                                    (after.empty() || startsWithKey(after) || after.starts_with('"'));
            const bool isMeant =
                startsWithKey(line.substr(start))
                    ? target.kind == Kind::Parameter && target.location.file == file && target.location.line == number
                    : isSame(definitionAt(line, start, near), target) ||
                          (isBareGive && isSame(definitionAt(name, 0, near), target));
            if (isMeant) {
                const int column = characterCount(line.substr(0, start)) + 1;
                uses.push_back({{file, number, column, static_cast<int>(name.size()), std::string(line), column},
                                static_cast<std::size_t>(line.data() - text.data()) + start,
                                isBareGive});
            }
        }
    }
    return uses;
}

std::string whyNotRenamed(const Symbol& target, const std::string& name, const Symbols& symbols) {
    const std::string lower = toLower(name);
    if (target.kind == Kind::Column || target.location.file.empty()) {
        return quote(target.name) + " has its name from a file of data";
    }
    if (language::findShippedFile(target.location.file) != nullptr || toLower(target.name) == "out" ||
        toLower(target.name) == "top") {
        return quote(target.name) + " comes with Tessera, and keeps its name";
    }
    if (!language::isPlainName(name)) {
        return quote(name) + " is no plain word: a name has letters, digits and _, and starts with a letter";
    }
    if (areWrittenAlike(target.kind, Kind::Let) &&
        (language::ExpressionParser::knows(lower) || language::findFunction(lower) != nullptr)) {
        return quote(name) + " is built in, and would be hidden";
    }
    const auto taken = std::ranges::find_if(symbols, [&](const Symbol& other) {
        const bool apart = other.kind == Kind::Local && target.kind == Kind::Local &&
                           (other.reach != target.reach || other.location.file != target.location.file);
        const bool seenTogether = std::ranges::find_first_of(other.seenIn, target.seenIn) != other.seenIn.end();
        return toLower(other.name) == lower && !isSame(&other, target) && areWrittenAlike(other.kind, target.kind) &&
               seenTogether && !apart;
    });
    return taken != symbols.end() ? quote(name) + " has a meaning already" : "";
}

std::string renamed(const Symbol& target, const std::string& name, const std::string& file, std::string text,
                    const Symbols& symbols) {
    const bool isInput = std::ranges::any_of(
        symbols, [&](const Symbol& symbol) { return symbol.kind == Kind::Input && isSame(&symbol, target); });
    const std::vector<NameUse> uses = findUses(target, file, text, symbols);
    for (const NameUse& use : std::views::reverse(uses)) {
        const std::string old = text.substr(use.offset, target.name.size());
        // Within its own module, an input is the value that is given.
        const bool namesInput = isInput && file != target.location.file;
        text.replace(use.offset, old.size(),
                     !use.isBareGive ? name
                     : namesInput    ? std::string(name).append(" ").append(old)
                                     : std::string(old).append(" ").append(name));
    }
    return text;
}

}  // namespace tessera::editor
