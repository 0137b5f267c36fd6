#include "engine/language/name_lookup.h"

#include <algorithm>
#include <ranges>

#include "engine/language/constants.h"

namespace tessera::language {
namespace {

const DeclaredDefinition* findIn(const Definitions* definitions, std::string_view name) {
    return definitions != nullptr ? definitions->find(name) : nullptr;
}

/// The scope that the name is written in, or null in a space without modules.
const Scope* scopeOf(const Token& name, const Vocabulary& vocabulary) {
    return vocabulary.modules != nullptr ? &vocabulary.modules->scopeOf(name.span) : nullptr;
}

/// True if the name alone, with no arguments, is a value of the language or of a plugin.
bool isBuiltInValue(std::string_view name, const Vocabulary& vocabulary) {
    const auto added = std::ranges::find(vocabulary.functions, name, &Function::name);
    const Function* function = added != vocabulary.functions.end() ? *added : findFunction(name);
    return name == "t" || name == "f" || findConstant(name) != nullptr ||
           (function != nullptr && function->parameters.empty() && function->form != Function::Form::StepLength);
}

bool isKnownElsewhere(const Token& name, const Vocabulary& vocabulary) {
    return vocabulary.namesOfSections != nullptr && vocabulary.namesOfSections->contains(name.text);
}

/// The named states of a space are among its parameters.
const Parameter* findParameter(const Token& name, const Vocabulary& vocabulary) {
    const auto found = vocabulary.parameters.find(name.text);
    return found != vocabulary.parameters.end() ? &found->second : nullptr;
}

Meanings ownMeaningsOf(const Token& name, const Vocabulary& vocabulary, bool inFunction) {
    Meanings found{.parameter = findParameter(name, vocabulary)};
    found.function = {vocabulary.lets != nullptr ? vocabulary.lets : vocabulary.defined,
                      findIn(vocabulary.defined, name.text)};
    // Functions could not read lets in earlier releases, so in a function every other meaning comes first.
    if (!inFunction || (!found.any() && !isBuiltInValue(name.text, vocabulary))) {
        found.let = {vocabulary.lets, findIn(vocabulary.lets, name.text)};
    }
    return found;
}

/// Finds a definition by its linked name. In the text that replaces a part, the part's name means the replaced
/// definition.
Definitions::Found findLinked(const std::string& linked, const Token& name, Definitions& lets) {
    const Definitions::Found latest = lets.findLinked(linked);
    for (Definitions::Found found = latest; !found.declared->replaced.empty();) {
        const std::vector<Word>& words = found.declared->entry.words;
        found = lets.findLinked(found.declared->replaced);
        if (name.span.begin >= words.front().span.begin && name.span.begin < words.back().span.end) {
            return found;
        }
    }
    return latest;
}

}  // namespace

Meanings meaningsOf(const Token& name, const Vocabulary& vocabulary, bool inFunction) {
    const Scope* scope = scopeOf(name, vocabulary);
    const bool inModule = scope != nullptr && scope->user != nullptr;
    Meanings found = inModule ? Meanings() : ownMeaningsOf(name, vocabulary, inFunction);
    if (inModule && scope->states.contains(name.text) && !scope->own.contains(name.text)) {
        found.parameter = findParameter(name, vocabulary);
    }
    const std::string* linked = scope != nullptr && vocabulary.lets != nullptr ? scope->find(name.text) : nullptr;
    if (linked != nullptr && !linked->empty()) {
        const Definitions::Found definition = findLinked(*linked, name, *vocabulary.lets);
        if (definition.declared->kind == Definition::Kind::Function) {
            found.function = found.function ? found.function : definition;
        } else if (!found.any()) {
            found.let = definition;
        }
    }
    if (vocabulary.measures != nullptr && !found.any()) {
        if (const auto measure = vocabulary.measures->find(name.text); measure != vocabulary.measures->end()) {
            found.measure = inModule ? measure->second.inModules : measure->second.quantity;
        }
    }
    found.isUnclear =
        !found.any() && (linked != nullptr || (vocabulary.lets == nullptr && isKnownElsewhere(name, vocabulary)));
    return found;
}

std::string tableNamed(const Token& name, const Vocabulary& vocabulary) {
    if (const Scope* scope = scopeOf(name, vocabulary)) {
        const std::string* linked = scope->find(std::string(name.text) + '.');
        return linked != nullptr ? linked->substr(0, linked->size() - 1) : "";
    }
    return vocabulary.namesOfTables != nullptr && vocabulary.namesOfTables->contains(name.text) ? std::string(name.text)
                                                                                                : "";
}

SyntaxError whyUnknown(const Token& name, const Vocabulary& vocabulary, std::vector<std::string> known,
                       bool inFunction) {
    const Scope* scope = scopeOf(name, vocabulary);
    if (scope != nullptr && scope->find(name.text) != nullptr) {
        return {name.span, whyAmbiguous(name.text)};
    }
    const std::string unknown = "unknown name " + quote(name.text);
    const auto add = [&](const auto& names) { known.insert(known.begin(), names.begin(), names.end()); };
    if (scope == nullptr || scope->user == nullptr) {
        if (inFunction && isKnownElsewhere(name, vocabulary)) {
            return {name.span, vocabulary.lets == nullptr ? "" : unknown + " in a section that calls this function"};
        }
        add(std::views::keys(vocabulary.parameters));
        if (vocabulary.measures != nullptr) {
            add(std::views::keys(*vocabulary.measures));
        }
        add(vocabulary.defined != nullptr ? vocabulary.defined->names() : std::vector<std::string>());
        if (inFunction && vocabulary.namesOfSections != nullptr) {
            add(*vocabulary.namesOfSections);
        } else if (vocabulary.lets != nullptr) {
            add(vocabulary.lets->names());
        }
    }
    if (scope != nullptr) {
        if (const std::string hidden = vocabulary.modules->whyHidden(name); !hidden.empty()) {
            return {name.span, unknown + hidden};
        }
        if (scope->user != nullptr && vocabulary.parameters.contains(std::string(name.text))) {
            return {name.span,
                    unknown + "; a module does not see the model's parameters, so declare an 'input' and 'give' it"};
        }
        add(std::views::keys(scope->offered));
        add(std::views::keys(scope->own));
        std::erase_if(known, [](const std::string& key) { return !isPlainName(key); });
    }
    return {name.span,
            unknown + (name.text == "true"    ? "; did you mean 't'?"
                       : name.text == "atan2" ? "; the angle of a point is rectToPolar_angle(x, y), with x first"
                                              : suggestion(name.text, known))};
}

}  // namespace tessera::language
