#include "editor/assistant.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/base/geometry/shape.h"
#include "engine/base/text.h"
#include "engine/language/constants.h"
#include "engine/language/functions.h"
#include "engine/language/shipped_files.h"
#include "engine/model/reading/keys.h"

namespace tessera::editor {

namespace {

using language::Symbol;
using Kind = Symbol::Kind;
using Words = std::vector<std::string>;

bool isNamePart(char c) {
    return isLetter(c) || isDigit(c);
}

std::size_t nameStart(std::string_view text, std::size_t end) {
    while (end > 0 && isNamePart(text[end - 1])) {
        --end;
    }
    return end;
}

bool opensMacro(std::string_view before) {
    return toLower(before.substr(before.size() - std::min<std::size_t>(before.size(), 7))) == "#macro(";
}

const model::KeyHelp* findKey(std::string_view key, std::span<const model::KeyHelp> keys = model::keyHelp()) {
    const auto found =
        std::ranges::find(keys, toLower(key), [](const model::KeyHelp& each) { return toLower(each.key); });
    return found != keys.end() ? &*found : nullptr;
}

const Symbol* findSymbol(const Symbols& symbols, Kind kind, std::string_view name) {
    const auto found = std::ranges::find_if(symbols, [&, lower = toLower(name)](const Symbol& symbol) {
        return symbol.kind == kind && toLower(symbol.name) == lower;
    });
    return found != symbols.end() ? &*found : nullptr;
}

void addSymbols(const Symbols& symbols, Kind kind, Words& words) {
    for (const Symbol& symbol : symbols) {
        words.insert(words.end(), symbol.kind == kind ? 1 : 0, symbol.name);
    }
}

void addWords(std::string_view list, Words& words) {
    for (const std::string_view word : splitWords(list)) {
        words.emplace_back(word);
    }
}

/// Where in a model's text the caret is, which decides the words to offer.
struct Context {
    /// In lower case. A macro's body counts as a rule.
    std::string key = "rule";
    int openBraces = 0;
    bool inMacro = false;
    /// Those of the section's kind. Empty if its lines so far do not tell that.
    std::span<const std::string_view> keys{};
};

/// The keys of the only kind of section that a line can be in, if there is just one.
std::span<const std::string_view> keysImpliedBy(std::string_view line) {
    const std::string lower = toLower(line);
    const std::string_view key = trim(std::string_view(lower).substr(0, lower.find(':')));
    if (key == "type" || key == "[top]") {
        using Keys = std::span<const std::string_view>;
        return key == "[top]"                             ? Keys(model::coupledKeys)
               : lower.find("graph") != std::string::npos ? Keys(model::graphKeys)
                                                          : model::cellKeys;
    }
    std::span<const std::string_view> found;
    for (const auto keys : std::initializer_list<decltype(found)>{model::coupledKeys, model::cellKeys, model::graphKeys,
                                                                  model::ruleKeys, model::functionKeys}) {
        if (std::ranges::any_of(keys, [&](std::string_view each) { return toLower(each) == key; }) &&
            !std::exchange(found, keys).empty()) {
            return {};
        }
    }
    return found;
}

Context contextOf(std::string_view before) {
    Context context;
    for (const std::string_view whole : split(before, '\n')) {
        const std::string_view line = trim(whole.substr(0, commentStart(whole)));
        const auto colon = line.find(':');
        const std::string_view key = trim(line.substr(0, colon));
        if (startsWithIgnoringCase(line, "#beginmacro") || startsWithIgnoringCase(line, "#endmacro")) {
            context = {.inMacro = startsWithIgnoringCase(line, "#beginmacro")};
        } else if (colon != std::string_view::npos && !line.substr(colon).starts_with(":=") &&
                   nameStart(key, key.size()) == 0) {
            context = {toLower(key), 0, context.inMacro, context.keys.empty() ? keysImpliedBy(line) : context.keys};
        } else if (line.starts_with('[') && context.openBraces <= 0) {
            context.keys = keysImpliedBy(line);
        }
        context.openBraces += static_cast<int>(std::ranges::count(line, '{') - std::ranges::count(line, '}'));
    }
    return context;
}

Words valuesFor(const std::string& key, const Symbols& symbols) {
    const auto isAmong = [&](std::string_view keys) { return std::ranges::count(splitWords(keys), key) > 0; };
    Words words;
    if (const model::KeyHelp* known = findKey(key); known != nullptr && !known->choices.empty()) {
        addWords(known->choices, words);
    } else if (isAmong("components localtransition zone zoneraster else portintransition")) {
        addSymbols(symbols, Kind::Section, words);
    } else if (isAmong("link initialportvalue")) {
        addSymbols(symbols, key == "link" ? Kind::LinkPort : Kind::Port, words);
    } else if (isAmong("front relief inner")) {
        addSymbols(symbols, key == "relief" ? Kind::Attribute : Kind::Port, words);
    } else {
        addSymbols(symbols, Kind::Parameter, words);
        addSymbols(symbols, Kind::State, words);
    }
    if (isAmong("rule derivative state internal external let function attribute")) {
        for (const Kind kind : {Kind::Local, Kind::Let, Kind::Function, Kind::Table}) {
            addSymbols(symbols, kind, words);
        }
        addWords("and or not xor imp eqv for where", words);
        for (const language::Function& function : language::functions()) {
            words.emplace_back(function.name);
        }
        for (const language::Constant& constant : language::constants()) {
            words.emplace_back(constant.name);
        }
    }
    return words;
}

/// The name before the dot that ends `before`, if there is one.
std::string_view tableBefore(std::string_view before) {
    const std::string_view name =
        before.ends_with('.') ? before.substr(0, before.size() - 1).substr(nameStart(before, before.size() - 1)) : "";
    return !name.empty() && isLetter(name[0]) ? name : "";
}

Words columnsOf(std::string_view table, const Symbols& symbols) {
    Words words;
    for (const Symbol& symbol : symbols) {
        if (symbol.kind == Kind::Column && symbol.name.starts_with(toLower(table) + '.')) {
            words.push_back(symbol.name.substr(table.size() + 1));
        }
    }
    return words;
}

/// `before` ends where the word starts.
Words candidates(std::string_view before, const Symbols& symbols) {
    const Context context = contextOf(before);
    const bool startsLine = trim(before.substr(before.rfind('\n') + 1)).empty();
    Words words;
    if (before.ends_with('$')) {
        addSymbols(symbols, Kind::Variable, words);
    } else if (before.ends_with('~')) {
        words.emplace_back("out");
        addSymbols(symbols, Kind::Port, words);
        addSymbols(symbols, Kind::Attribute, words);
    } else if (const std::string_view table = tableBefore(before); !table.empty()) {
        words = columnsOf(table, symbols);
    } else if (before.ends_with("tessera/")) {
        for (const EmbeddedFile& file : language::shippedFiles()) {
            words.emplace_back(split(file.name, '/').back());
        }
    } else if (before.ends_with('#')) {
        addWords("macro include BeginMacro EndMacro", words);
    } else if (opensMacro(before)) {
        addSymbols(symbols, Kind::Macro, words);
    } else if (before.ends_with('@') && context.key == "components") {
        addWords("Generator ConstGenerator Queue CPU Transducer QSS1 QSS2 QSS3", words);
    } else if (before.ends_with('@') || (before.ends_with('[') && context.openBraces <= 0)) {
        addSymbols(symbols, Kind::Section, words);
    } else if (startsLine && context.openBraces <= 0 && !context.inMacro) {
        words.assign(context.keys.begin(), context.keys.end());
        for (std::size_t i = 0; context.keys.empty() && i < model::keyHelp().size(); ++i) {
            words.emplace_back(model::keyHelp()[i].key);
        }
    } else {
        words = valuesFor(context.key, symbols);
    }
    return words;
}

std::string expansionOf(const Symbol& macro, const Symbols& symbols) {
    constexpr std::size_t longest = 2000;
    constexpr int mostUses = 200;  // A macro may use itself.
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

}  // namespace

Symbols symbolsInReach(const Symbols& symbols, int line, const std::function<bool(const std::string&)>& isThisFile) {
    Symbols near;
    std::ranges::copy_if(symbols, std::back_inserter(near), [&](const Symbol& symbol) {
        // A section may just have got new lines at its end.
        return (symbol.kind != Kind::Let && symbol.kind != Kind::Local) ||
               (line >= symbol.reach.first && line - (symbol.kind == Kind::Let ? 2 : 0) <= symbol.reach.second &&
                isThisFile(symbol.location.file));
    });
    return near;
}

Completion complete(std::string_view before, std::string_view after, const Symbols& symbols, bool asked) {
    const std::size_t start = nameStart(before, before.size());
    const std::string typed = toLower(before.substr(start));
    const std::string_view lead = before.substr(0, start);
    const bool afterSign = opensMacro(lead) || !tableBefore(lead).empty() || lead.ends_with("tessera/") ||
                           (!lead.empty() && std::string_view("$~@").find(lead.back()) != std::string_view::npos);
    const std::string_view rest = after.substr(0, std::ranges::find_if_not(after, isNamePart) - after.begin());
    constexpr std::size_t leastTypedUnasked = 2;
    if (before.find('%', before.rfind('\n') + 1) != std::string_view::npos ||
        (!asked && (!rest.empty() || (typed.size() < leastTypedUnasked && !afterSign)))) {
        return {};
    }
    const Words all = candidates(lead, symbols);
    std::map<std::string, std::string> matches;
    for (const std::string& word : all) {
        if (startsWithIgnoringCase(word, typed)) {
            matches.emplace(toLower(word), word);
        }
    }
    Completion completion{typed.size(), {}};
    for (const auto& [lower, word] : matches) {
        completion.words.insert(completion.words.end(), asked || !matches.contains(typed) ? 1 : 0, word);
    }
    // Keys come in the order of their table, which has those of cells before those of atomic models.
    const std::string line(lead.substr(lead.rfind('\n') + 1));
    const bool ofKeys = trim(line).empty() && !all.empty() && findKey(all.front()) != nullptr;
    if (ofKeys) {
        std::ranges::sort(completion.words, {}, [](const std::string& key) { return findKey(key); });
    }
    if (const std::string hint = asked && matches.empty() ? suggestion(typed + std::string(rest), all) : "";
        !hint.empty()) {
        completion.words.emplace_back(split(hint, '\'')[1]);
    }
    for (const std::string& word : completion.words) {
        completion.descriptions.push_back(helpAt(line + word + (ofKeys ? " :" : ""), line.size(), symbols).text);
    }
    return completion;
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
    const auto first = [&](std::initializer_list<Kind> kinds) {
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
    if (after.starts_with('(') &&
        (first({Kind::Function}) != nullptr || language::findFunction(toLower(name)) != nullptr)) {
        return first({Kind::Function});
    }
    if (const Symbol* value =
            after.starts_with('.') ? first({Kind::Table}) : first({Kind::Local, Kind::Let, Kind::Parameter, Kind::State})) {
        return value;
    }
    // A section's name may have hyphens in it.
    const std::size_t wide = before.find_last_of(" \t:@[") + 1;
    const Symbol* section =
        findSymbol(symbols, Kind::Section, line.substr(wide, line.find_first_of(" \t\n{(]%", wide) - wide));
    return section != nullptr ? section
                              : first({Kind::Function, Kind::Attribute, Kind::Table, Kind::LinkPort, Kind::Port,
                                       Kind::Variable, Kind::Macro});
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
    if (symbol != nullptr && (symbol->kind >= Kind::Function || symbol->kind == Kind::Parameter)) {
        return {symbol->name, symbol->detail, symbol->kind != Kind::Column};
    }
    const bool marked = start > 0 && (line[start - 1] == '$' || line[start - 1] == '~' || line[start - 1] == '.');
    if (const std::string word = toLower(name); !marked && (word == "for" || word == "where")) {
        return {"sum(x for n where condition)",
                "Goes over the neighbours, without the cell itself and what lies beyond an open border. So do min, "
                "max, mean, count, any and all"};
    }
    if (const language::Function* function = language::findFunction(toLower(name)); function != nullptr && !marked) {
        return {function->signature(), std::string(function->help)};
    }
    if (const language::Constant* constant = language::findConstant(toLower(name)); constant != nullptr && !marked) {
        return {std::string(constant->name), std::string(constant->help)};
    }
    return symbol != nullptr ? Help{symbol->name, symbol->detail} : Help();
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
