#pragma once

#include <set>
#include <string>

#include "engine/language/linked_modules.h"

namespace tessera::language {

/// Separates a module's name from one of its private names. The lexer takes it for a letter, so the two are one token.
inline constexpr std::string_view privateJoint = "·";

/// Chooses the linked names in the scopes of one cell model, so that no two of its declarations share one.
///
/// A variable, attribute or table that reaches the model keeps its plain name if that is free, so that initial values,
/// views and arrays can name it. All else is `module·name`.
class ScopeNames {
public:
    /// Declares the names of the model's own scope. `attributes` are the attributes supplied from outside the model's
    /// text.
    ScopeNames(LinkedModules& linked, const std::set<std::string>& attributes, const Reporter& reporter);

    /// Declares the lets, functions, ports, variables, attributes and tables of a module.
    void declareAll(Scope& scope);
    /// Adds a let or a function, and returns its linked name.
    std::string define(Scope& scope, const Word& name, DeclaredDefinition definition);
    /// Adds a name to the scope's own names, or reports that it is there already.
    void bind(Scope& scope, const std::string& key, const std::string& linked, Span span) const;
    /// Makes a new linked name for a key. It is the key itself if `plain` is true and that name is still free.
    std::string newName(const Scope& scope, const std::string& key, bool plain);
    /// Gives a module's ports, states, parts and offers to the scope that uses it.
    void offer(const Scope& scope, Scope& user) const;
    /// Reports the variables, ports and tables that a module names without declaring them.
    void checkUses(const Scope& scope) const;

private:
    void declare(Scope& scope, const Entry& entry);
    void declareDefinition(Scope& scope, const Entry& entry);
    const std::string& prefixOf(const Scope& scope);

    LinkedModules& linked_;
    const Reporter& reporter_;
    std::set<std::string> taken_;
    std::map<const Scope*, std::string> prefixes_;
};

/// A key or a linked name without the mark of its kind.
std::string withoutMark(std::string_view key);

/// The keys of the ports, variables, attributes and tables that an entry declares.
std::vector<Word> keysDeclaredBy(const Entry& entry);

}  // namespace tessera::language
