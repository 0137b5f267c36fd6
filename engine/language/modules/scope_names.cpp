#include "engine/language/modules/scope_names.h"

#include <algorithm>
#include <filesystem>
#include <ranges>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/expression_parser.h"
#include "engine/language/modules/module_reader.h"

namespace tessera::language {
namespace {

/// The keys that a word of `offer` can mean.
std::vector<std::string> keysOffered(const std::string& word) {
    return isPlainName(word) ? std::vector{word, '$' + word, '~' + word, word + '.'} : std::vector{word};
}

/// True if each module from this one up to the model offers the key.
bool reachesModel(const Scope& scope, const std::string& key) {
    const auto offers = [&](const Word& word) { return std::ranges::count(keysOffered(word.text), key) > 0; };
    return scope.user == nullptr || (std::ranges::any_of(scope.module.offers, offers) &&
                                     !scope.user->own.contains(key) && reachesModel(*scope.user, key));
}

void addOffer(Scope& user, const std::string& key, const std::string& linked) {
    if (std::string& known = user.offered.try_emplace(key, linked).first->second; known != linked) {
        known.clear();
    }
}

}  // namespace

std::string withoutMark(std::string_view key) {
    key.remove_prefix(key.find_first_of("$~") == 0 ? 1 : 0);
    key.remove_suffix(key.ends_with('.') ? 1 : 0);
    return std::string(key);
}

std::vector<Word> keysDeclaredBy(const Entry& entry) {
    const std::string& key = entry.key.text;
    const bool isTable = key == "table" || key == "series";
    std::vector<Word> words;
    if (key == "neighborports" || key == "statevariables") {
        words = joinBracketed(entry.words);
    } else if ((key == "attribute" || isTable) && !entry.words.empty()) {
        words = {entry.words[0]};
    }
    for (Word& word : words) {
        word = leadingName(word);
        word.text = isTable ? word.text + '.' : (key == "statevariables" ? '$' : '~') + word.text;
    }
    return words;
}

ScopeNames::ScopeNames(LinkedModules& linked, const std::set<std::string>& attributes, const Reporter& reporter)
    : linked_(linked), reporter_(reporter), taken_{"~out"} {
    Scope& scope = linked.scopes.front();
    for (const Entry& entry : scope.module.section.entries) {
        for (const Word& key : keysDeclaredBy(entry)) {
            scope.own.emplace(key.text, key.text);
            taken_.insert(key.text);
        }
    }
    for (const std::string& name : attributes) {
        scope.own.emplace('~' + name, '~' + name);
        taken_.insert('~' + name);
    }
}

/// The prefix is the name of the module's file. A number is added if another module has that prefix, or if the model's
/// text contains it.
const std::string& ScopeNames::prefixOf(const Scope& scope) {
    std::string& prefix = prefixes_[&scope];
    if (!prefix.empty()) {
        return prefix;
    }
    std::string stem = toLower(std::filesystem::path(scope.module.file).stem().string());
    std::ranges::replace_if(stem, [](char c) { return !isLetter(c) && !isDigit(c); }, '_');
    stem.insert(0, isPlainName(stem) ? "" : "_");
    const std::string_view model = reporter_.text().modelText();
    const std::string spelt = model.find(privateJoint) != std::string_view::npos ? toLower(model) : "";
    prefix = stem + std::string(privateJoint);
    for (int number = 2; spelt.find(prefix) != std::string::npos || !taken_.insert(prefix).second; ++number) {
        prefix = fmt::format("{}{}{}", stem, number, privateJoint);
    }
    return prefix;
}

std::string ScopeNames::newName(const Scope& scope, const std::string& key, bool plain) {
    std::string name = key;
    while (!std::exchange(plain, true) || !taken_.insert(name).second) {
        name.insert(key.find_first_of("$~") == 0 ? 1 : 0, prefixOf(scope));
    }
    return name;
}

void ScopeNames::bind(Scope& scope, const std::string& key, const std::string& linked, Span span) const {
    if (!scope.own.emplace(key, linked).second) {
        reporter_.error(span, quote(withoutMark(key)) + " is declared twice in this module");
    }
}

std::string ScopeNames::define(Scope& scope, const Word& name, DeclaredDefinition definition) {
    if (ExpressionParser::isKeyword(name.text)) {
        reporter_.error(name.span, quote(name.text) + " is a word of the language, and cannot be given a new meaning");
    }
    std::string linked = newName(scope, name.text, false);
    linked_.definitions.emplace(linked, std::move(definition));
    bind(scope, name.text, linked, name.span);
    return linked;
}

void ScopeNames::declareDefinition(Scope& scope, const Entry& entry) {
    const std::vector<Token> tokens = tokenize({&entry});
    const std::string& key = entry.key.text;
    if (tokens[0].kind != TokenKind::Name) {
        reporter_.error(entry.key.span,
                        fmt::format("write '{} : name{} {{ expression }}'", key, key == "function" ? "(a, b)" : ""));
        return;
    }
    const bool isFunction = key == "function" || (key == "part" && tokens[1].text == "(");
    define(scope, {std::string(tokens[0].text), tokens[0].span},
           {isFunction ? Definition::Kind::Function : Definition::Kind::Let, entry, nullptr, key == "part"});
}

void ScopeNames::declare(Scope& scope, const Entry& entry) {
    if (entry.key.text == "let" || entry.key.text == "function" || entry.key.text == "part") {
        declareDefinition(scope, entry);
    }
    for (const Word& state : entry.key.text == "states" ? entry.words : std::vector<Word>()) {
        scope.states.insert(state.text.substr(0, state.text.find('=')));
    }
    for (const Word& key : keysDeclaredBy(entry)) {
        if (!isPlainName(withoutMark(key.text))) {
            reporter_.error(key.span, "expected a plain word as the name");
        } else if (entry.key.text == "neighborports") {
            // Ports are public, so modules that declare the same port share it.
            scope.own.emplace(key.text, key.text);
            taken_.insert(key.text);
        } else {
            bind(scope, key.text, newName(scope, key.text, reachesModel(scope, key.text)), key.span);
        }
    }
}

void ScopeNames::declareAll(Scope& scope) {
    scope.own.emplace("~out", "~out");
    for (const Entry& entry : scope.module.section.entries) {
        declare(scope, entry);
    }
}

void ScopeNames::offer(const Scope& scope, Scope& user) const {
    user.states.insert(scope.states.begin(), scope.states.end());
    for (const Scope& other : linked_.scopes) {
        for (const Entry* entry : other.module.section.findAll("neighborPorts")) {
            for (const Word& port : user.uses(other) ? keysDeclaredBy(*entry) : std::vector<Word>()) {
                addOffer(user, port.text, port.text);
            }
        }
    }
    for (const Word& part : scope.module.parts) {
        if (const std::string* linked = scope.find(part.text)) {
            addOffer(user, part.text, *linked);
        }
    }
    for (const Word& word : scope.module.offers) {
        bool found = false;
        for (const std::string& key : keysOffered(word.text)) {
            if (const std::string* linked = scope.find(key)) {
                addOffer(user, key, *linked);
                found = true;
            }
        }
        if (!found) {
            std::vector<std::string> known;
            std::ranges::transform(std::views::keys(scope.own), std::back_inserter(known), withoutMark);
            reporter_.error(word.span, fmt::format("the module has no {} to offer{}", quote(word.text),
                                                   suggestion(word.text, known)));
        }
    }
}

void ScopeNames::checkUses(const Scope& scope) const {
    for (const Entry& entry : scope.module.section.entries) {
        bool inBraces = entry.isRule();
        for (const Token& token : tokenize({&entry})) {
            inBraces = inBraces || token.text == "{";
            const bool marked = token.kind == TokenKind::Variable || token.kind == TokenKind::Port ||
                                (token.kind == TokenKind::Column && inBraces);
            if (marked && scope.find(keyOf(token)) == nullptr) {
                reporter_.error(token.span, fmt::format("the module does not declare {}; {}", quote(token.text),
                                                        entry.key.text == "inbox"
                                                            ? "list the inbox under stateVariables too"
                                                            : "what it needs from its user has to be an input"));
            }
        }
    }
}

}  // namespace tessera::language
