#include "editor/assistant.h"

#include <algorithm>
#include <map>

#include "editor/words.h"
#include "engine/base/geometry/shape.h"
#include "engine/base/text.h"
#include "engine/language/constants.h"
#include "engine/language/functions.h"

namespace tessera::editor {

namespace {

using language::Symbol;
using Kind = Symbol::Kind;

std::string expansionOf(const Symbol& macro, const Symbols& symbols) {
    constexpr std::size_t longest = 2000;
    constexpr int mostUses = 200;  // A macro may use itself, so expansion needs a limit.
    std::string text = macro.detail.substr(0, longest + 1);
    std::size_t at = 0;
    for (int uses = 0; uses < mostUses && (at = toLower(text).find("#macro(", at)) < longest; ++uses) {
        const auto close = std::min(text.find(')', at), text.size());
        if (const Symbol* inner = findSymbol(symbols, Kind::Macro, trim(text.substr(at + 7, close - at - 7)))) {
            text.replace(at, close + 1 - at, trim(std::string_view(inner->detail).substr(0, longest + 1)));
        } else {
            ++at;
        }
    }
    return text.size() > longest ? text.substr(0, longest) + "..." : text;
}

/// True if the word at the start of `rest`, or one before it in its entry, is the name of a file.
bool isAmongFileWords(const Place& place, std::string_view rest, const Symbols& symbols) {
    const std::string upTo = std::string(place.since).append(rest.substr(0, rest.find_first_of(" \t\r\n")));
    return !place.key.empty() && !place.hasKey("rule derivative") && !place.isWithin('{', '}') &&
           std::ranges::any_of(splitWords(upTo), [&](std::string_view word) {
               const std::size_t dot = word.rfind('.');
               return dot != std::string_view::npos && dot + 1 < word.size() && isLetter(word[dot + 1]) &&
                      nameStart(word, word.size()) == dot + 1 && findSymbol(symbols, Kind::Column, word) == nullptr;
           });
}

/// The kinds that a name without a mark can have here, if the entry's key tells that. None fits a fixed word.
std::optional<std::vector<Kind>> kindsByKey(const Place& place) {
    using Kinds = std::vector<Kind>;
    if (place.isWithin('{', '}') || place.isWithin('[', ']') || place.isWithin('(', ')')) {
        return std::nullopt;
    }
    if (place.hasKey("neighborports compared front relief inner nonnegative") ||
        (place.hasKey("palette attribute flux borderflux capacity") && place.isFirstWord())) {
        return Kinds{Kind::Port, Kind::Attribute};
    }
    if (place.hasKey("initialportvalue statevariables")) {
        return place.key == "statevariables" ? Kinds{Kind::Variable} : Kinds{Kind::Port, Kind::Parameter, Kind::State};
    }
    if (place.hasKey("give input table series") && place.isFirstWord()) {
        return Kinds{place.hasKey("give input") ? Kind::Input : Kind::Table};
    }
    if (place.hasKey("components localtransition else")) {
        return Kinds{Kind::Section};
    }
    const model::KeyHelp* key = findKey(place.key);
    return place.hasKey("use input") || (key != nullptr && !key->choices.empty() && !place.hasKey("neighbors edges"))
               ? std::optional(Kinds())
               : std::nullopt;
}

/// The help for a symbol: its name and shape, its label and unit, and how it is defined.
Help helpOf(const Symbol& symbol) {
    constexpr std::array withText{Kind::Function, Kind::Let,   Kind::Local,     Kind::Attribute,
                                  Kind::Table,    Kind::State, Kind::Parameter, Kind::Measure};
    std::string title = symbol.name + symbol.shape;
    if (!symbol.caption.empty()) {
        title += ": " + symbol.caption.label + (symbol.caption.unit.empty() ? "" : " (" + symbol.caption.unit + ')');
    }
    return {title, symbol.detail, std::ranges::count(withText, symbol.kind) > 0};
}

}  // namespace

Symbols symbolsInReach(const Symbols& symbols, int line, const std::function<bool(const std::string&)>& isThisFile) {
    std::map<std::string, bool> answers;
    const auto isHere = [&](const std::string& file) {
        const auto [known, added] = answers.try_emplace(file);
        return known->second = added ? !file.empty() && isThisFile(file) : known->second;
    };
    const auto covers = [&](const Symbol& symbol, int slack) {
        return line >= symbol.reach.first && line - slack <= symbol.reach.second && isHere(symbol.location.file);
    };
    const bool inModule = std::ranges::any_of(symbols, [&](const Symbol& symbol) { return isHere(symbol.seenIn[0]); });
    // A function can read the lets of any section that calls it.
    const bool inFunction = std::ranges::any_of(
        symbols, [&](const Symbol& symbol) { return symbol.kind == Kind::Function && covers(symbol, 0); });
    Symbols near;
    std::ranges::copy_if(symbols, std::back_inserter(near), [&](const Symbol& symbol) {
        const bool isSeen =
            symbol.kind == Kind::Column || std::ranges::any_of(symbol.seenIn, [&](const std::string& file) {
                return inModule ? isHere(file) : file.empty();
            });
        // A section may just have got new lines at its end.
        return isSeen && (symbol.kind == Kind::Local ? covers(symbol, 0)
                                                     : symbol.kind != Kind::Let || inFunction ||
                                                           !symbol.seenIn[0].empty() || covers(symbol, 2));
    });
    // Of several symbols with one name the first counts, so those whose scope covers the line go first.
    std::ranges::stable_partition(near, [&](const Symbol& symbol) { return covers(symbol, 0); });
    return near;
}

std::string_view nameAt(std::string_view line, std::size_t position) {
    position += position < line.size() && (line[position] == '$' || line[position] == '~') ? 1 : 0;
    const std::string_view rest = line.substr(nameStart(line, std::min(position, line.size())));
    return rest.substr(0, std::ranges::find_if_not(rest, isNamePart) - rest.begin());
}

const Symbol* definitionAt(std::string_view line, std::size_t position, const Symbols& symbols) {
    const std::string_view name = nameAt(line, position);
    const std::string_view before = line.substr(0, name.data() - line.data());
    const std::string_view after = line.substr(before.size() + name.size());
    if (before.ends_with('#') && toLower(name) == "macro") {
        return findSymbol(symbols, Kind::Macro, nameAt(after, 1));
    }
    const Place place = placeAfter(before);
    if (isAmongFileWords(place, line.substr(before.size()), symbols)) {
        return nullptr;
    }
    const auto first = [&](const std::vector<Kind>& kinds) {
        const Symbol* found = nullptr;
        for (const Kind kind : kinds) {
            found = found != nullptr ? found : findSymbol(symbols, kind, name);
        }
        return found;
    };
    if (opensMacro(before) || before.ends_with('$')) {
        return first({opensMacro(before) ? Kind::Macro : Kind::Variable});
    }
    if (before.ends_with('~')) {
        return first({Kind::Port, Kind::Attribute});
    }
    if (const std::string_view table = tableBefore(before); !table.empty()) {
        return findSymbol(symbols, Kind::Column, std::string(table) + '.' + std::string(name));
    }
    // A section's name may have hyphens in it.
    const std::size_t wide = before.find_last_of(" \t:@[") + 1;
    const Symbol* section =
        findSymbol(symbols, Kind::Section, line.substr(wide, line.find_first_of(" \t\r\n{(]%@", wide) - wide));
    if (const auto kinds = kindsByKey(place)) {
        return kinds == std::vector{Kind::Section} ? section : first(*kinds);
    }
    if (section != nullptr && before.ends_with('[') && after.starts_with(']') && place.key.empty()) {
        return section;
    }
    if (after.starts_with('(') &&
        (first({Kind::Function}) != nullptr || language::findFunction(toLower(name)) != nullptr)) {
        return first({Kind::Function});
    }
    if (const Symbol* value = after.starts_with('.') && !after.starts_with("..")
                                  ? first({Kind::Table})
                                  : first({Kind::Local, Kind::Let, Kind::Parameter, Kind::State, Kind::Measure})) {
        return value;
    }
    // Only a key names a section, and a rule never does.
    return section != nullptr && !place.isWithin('{', '}') && !place.key.empty()
               ? section
               : first({Kind::Function, Kind::Attribute, Kind::Table, Kind::LinkPort, Kind::Port, Kind::Variable,
                        Kind::Macro, Kind::Section});
}

Help helpAt(std::string_view line, std::size_t position, const Symbols& symbols) {
    const std::string_view name = nameAt(line, position);
    const std::size_t start = name.data() - line.data();
    const std::string_view after = trim(line.substr(start + name.size()));
    if (name.empty() || commentStart(line) < start) {
        return {};
    }
    if (const model::KeyHelp* key = findKey(name);
        key != nullptr && after.starts_with(':') && !after.starts_with(":=")) {
        return {std::string(key->key), std::string(key->help)};
    }
    if (const model::KeyHelp* key = findKey(trim(line.substr(0, line.find(':'))));
        key != nullptr && !key->choices.empty()) {
        if (const model::KeyHelp* choice = findKey(name, model::choiceHelp())) {
            return {std::string(choice->key), std::string(choice->help)};
        }
    }
    const Symbol* symbol = definitionAt(line, position, symbols);
    if (symbol != nullptr && symbol->kind == Kind::Macro) {
        return {"#macro(" + symbol->name + ")", expansionOf(*symbol, symbols), true};
    }
    // A port or a variable is written with its mark in a rule, where its bare name means what is built in.
    constexpr std::array givesWay{Kind::Section, Kind::Variable, Kind::Port, Kind::LinkPort};
    if (symbol != nullptr && std::ranges::count(givesWay, symbol->kind) == 0) {
        return helpOf(*symbol);
    }
    const bool marked = start > 0 && (line[start - 1] == '$' || line[start - 1] == '~' || line[start - 1] == '.');
    static const std::map<std::string, Help> words{
        {"for",
         {"sum(x for n where condition)",
          "Goes over the neighbours, without the cell itself and what lies beyond an open border. So do min, max, "
          "mean, count, any, all, argmin, argmax and fold"}},
        {"in",
         {"[x for k in 0..4]", "Goes over the whole numbers of a range, with both its ends. A sum can do so too"}},
        {"with", {"sum(x for n with self)", "Takes the cell itself first, and then its neighbours"}},
        {"together",
         {"together { $a := $b; $b := $a; }", "All these assignments see the variables as they were before the rule"}}};
    if (const auto word = words.find(toLower(name) == "where" ? "for" : toLower(name));
        word != words.end() && !marked && (symbol == nullptr || word->first != "in")) {
        return word->second;
    }
    if (const language::Function* function = language::findFunction(toLower(name)); function != nullptr && !marked) {
        return {function->signature(), std::string(function->help)};
    }
    if (const language::Constant* constant = language::findConstant(toLower(name)); constant != nullptr && !marked) {
        return {std::string(constant->name), std::string(constant->help)};
    }
    return symbol != nullptr ? helpOf(*symbol) : Help();
}

std::string neighbourAt(std::string_view line, std::size_t position) {
    for (const std::size_t from : {position, position - 1}) {
        const auto open = from <= position ? line.find_last_of("([", from) : std::string_view::npos;
        const auto close = line.find_first_of(")]", open);
        if (close == std::string_view::npos || close + 1 < position) {
            continue;
        }
        const std::string_view text = line.substr(open, close + 1 - open);
        if (const auto steps = parseCoordinates(text); steps && steps->size() > 1) {
            return formatCoordinates(*steps);
        }
        if (text.size() == 3 && text[0] == '[' && isDigit(text[1])) {
            return std::string(text);
        }
    }
    return {};
}

}  // namespace tessera::editor
