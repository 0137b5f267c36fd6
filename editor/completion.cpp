// The part of the assistant that finds the words which fit at the caret.

#include <algorithm>
#include <map>

#include "editor/assistant.h"
#include "editor/words.h"
#include "engine/base/text.h"
#include "engine/language/constants.h"
#include "engine/language/functions.h"
#include "engine/language/modules/module_reader.h"
#include "engine/language/shipped_files.h"

namespace tessera::editor {

namespace {

using language::Symbol;
using Kind = Symbol::Kind;
using Words = std::vector<std::string>;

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
    /// The key of the entry that the caret is in, in lower case. A macro's body counts as a rule.
    std::string key = "rule";
    int openBraces = 0;
    bool inMacro = false;
    /// The keys that this kind of section allows. Empty if the section's lines so far do not tell its kind.
    std::span<const std::string_view> keys{};
};

/// The keys of the only kind of section that a line can be in, if there is just one.
std::span<const std::string_view> keysImpliedBy(std::string_view line) {
    const std::string lower = toLower(line);
    const std::string_view key = trim(std::string_view(lower).substr(0, lower.find(':')));
    if (key == "[module]" || key == "use") {
        static const auto keysOf = [](std::initializer_list<std::span<const std::string_view>> lists) {
            std::vector<std::string_view> all;
            std::ranges::for_each(lists, [&](auto list) { all.insert(all.end(), list.begin(), list.end()); });
            return all;
        };
        static const std::vector ofUser = keysOf({model::cellKeys, model::keysWithModules});
        static const std::vector ofModule = keysOf({ofUser, model::moduleKeys});
        return key == "use" ? ofUser : ofModule;
    }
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
            context = {toLower(key), 0, context.inMacro,
                       context.keys.empty() || (toLower(key) == "use" && context.keys.size() == model::cellKeys.size())
                           ? keysImpliedBy(line)
                           : context.keys};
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
    } else if (key == "use") {
        words = language::shippedModules();
    } else if (isAmong("components localtransition zone zoneraster else portintransition")) {
        addSymbols(symbols, Kind::Section, words);
    } else if (isAmong("link initialportvalue")) {
        addSymbols(symbols, key == "link" ? Kind::LinkPort : Kind::Port, words);
    } else if (isAmong("front relief inner nonnegative carries")) {
        addSymbols(symbols, key == "relief" ? Kind::Attribute : Kind::Port, words);
    } else {
        addSymbols(symbols, Kind::Parameter, words);
        addSymbols(symbols, Kind::State, words);
    }
    if (isAmong("rule derivative state internal external let function attribute part give replace also offer next flux "
                "borderflux capacity move every measure stop")) {
        for (const Kind kind : {Kind::Local, Kind::Let, Kind::Function, Kind::Table, Kind::Measure}) {
            addSymbols(symbols, kind, words);
        }
        addWords("and or not xor imp eqv for in with where together", words);
        for (const language::Function& function : language::functions()) {
            words.emplace_back(function.name);
        }
        for (const language::Constant& constant : language::constants()) {
            words.emplace_back(constant.name);
        }
    }
    return words;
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

/// The names of the shipped modules without their extension, as `use` takes them, or else of the other shipped files.
Words shippedNames(bool ofModules) {
    Words words;
    for (const EmbeddedFile& file : language::shippedFiles()) {
        const std::string_view name = split(file.name, '/').back();
        if (name.ends_with(language::moduleEnding) == ofModules) {
            words.emplace_back(ofModules ? name.substr(0, name.rfind('.')) : name);
        }
    }
    return words;
}

/// The words that could stand at the caret. `before` is the text up to where the word starts.
Words candidates(std::string_view before, const Symbols& symbols) {
    const Context context = contextOf(before);
    const bool startsLine = trim(before.substr(before.rfind('\n') + 1)).empty();
    const Place place = placeAfter(before.substr(before.rfind('\n') + 1));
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
        words = shippedNames(place.key == "use");
    } else if (place.isFirstWord() && place.hasKey("flux borderflux capacity")) {
        words.emplace_back("out");
        addSymbols(symbols, Kind::Port, words);
    } else if (place.isFirstWord() && place.key == "give") {
        addSymbols(symbols, Kind::Input, words);
    } else if (place.isFirstWord() && place.key == "replace") {
        for (const Symbol& symbol : symbols) {
            words.insert(words.end(), symbol.isPart ? 1 : 0, symbol.name);
        }
    } else if (before.ends_with('#')) {
        addWords("macro include BeginMacro EndMacro", words);
    } else if (opensMacro(before)) {
        addSymbols(symbols, Kind::Macro, words);
    } else if (before.ends_with('@') && context.key == "components") {
        addWords("Generator ConstGenerator Queue CPU Transducer QSS1 QSS2 QSS3", words);
    } else if (before.ends_with('@') || (before.ends_with('[') && context.openBraces <= 0 && place.key.empty())) {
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

}  // namespace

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

}  // namespace tessera::editor
