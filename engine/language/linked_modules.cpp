#include "engine/language/linked_modules.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera::language {

const std::string* Scope::find(std::string_view key) const {
    for (const Names* names : {&own, &offered}) {
        if (const auto found = names->find(key); found != names->end()) {
            return &found->second;
        }
    }
    return nullptr;
}

bool Scope::uses(const Scope& other) const {
    return other.user != nullptr && (other.user == this || uses(*other.user));
}

const BoundInput* LinkedModules::inputHeldBy(std::string_view holder, bool isAttribute) const {
    const auto found = std::ranges::find_if(inputs, [&](const BoundInput& bound) {
        return bound.holder == holder &&
               isAttribute == (!bound.isSeries && bound.input->kind != ModuleInput::Kind::Table);
    });
    return found != inputs.end() ? &*found : nullptr;
}

const Scope& LinkedModules::scopeOf(Span span) const {
    const auto found = std::ranges::find_if(scopes, [&](const Scope& scope) {
        return span.begin >= scope.module.span.begin && span.begin < scope.module.span.end;
    });
    return found != scopes.end() ? *found : scopes.front();
}

std::string LinkedModules::spellingOf(const Token& token, const Reporter& reporter) const {
    if (token.kind != TokenKind::Variable && token.kind != TokenKind::Port && token.kind != TokenKind::Column) {
        return std::string(token.text);
    }
    const std::string key = keyOf(token);
    const std::string* linked = scopeOf(token.span).find(key);
    if (linked != nullptr && linked->empty()) {
        reporter.error(token.span, whyAmbiguous(token.text));
    }
    return std::string(linked != nullptr && !linked->empty() ? *linked : key).append(token.text.substr(key.size()));
}

std::string LinkedModules::whyHidden(const Token& name) const {
    const Scope& scope = scopeOf(name.span);
    for (const Scope& other : scopes) {
        if (scope.uses(other) && other.own.contains(name.text)) {
            return fmt::format("; {} has that name, but does not offer it here", other.module.name);
        }
    }
    return {};
}

std::string keyOf(const Token& token) {
    return std::string(token.kind == TokenKind::Column ? token.text.substr(0, token.text.find('.') + 1) : token.text);
}

std::string whyAmbiguous(std::string_view name) {
    return fmt::format("several of the modules that are used here offer {}, so it is not clear which is meant",
                       quote(name));
}

}  // namespace tessera::language
