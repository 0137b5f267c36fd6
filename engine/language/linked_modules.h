#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/language/data_source.h"
#include "engine/language/module.h"
#include "engine/language/rule_lexer.h"
#include "engine/language/syntax.h"

namespace tessera::language {

/// A let or a function as it is written, before it is parsed.
struct DeclaredDefinition {
    Definition::Kind kind = Definition::Kind::Let;
    /// The entry that declares the definition. Its first word is the name.
    Entry entry;
    /// The module input to which this definition gives a value, if any.
    const ModuleInput* input = nullptr;
    bool isPart = false;
    /// The linked name of the part that this definition replaces, or empty.
    std::string replaced{};
};

/// The names that mean something in the text of the model, or in that of one module that it uses.
///
/// A key is a name with the mark of its kind: `$variable`, `~port` for a port or an attribute, `table.`, and none for a
/// let or a function. Its value is the linked name, with the same mark. A private name is linked as `module·name`.
struct Scope {
    using Names = std::map<std::string, std::string, std::less<>>;

    /// The module of this scope. For the model's own scope, it has only the cell model's name and section.
    Module module;
    /// The scope whose `use` entry names this module. It is null for the model's own scope.
    const Scope* user = nullptr;
    Names own{};
    /// The names offered by the modules that this scope uses. The value is empty if several modules offer the name.
    Names offered{};
    /// The named states that this scope and its modules declare. They are public, as ports are.
    std::set<std::string, std::less<>> states{};

    /// The linked name for a key, or null if the key means nothing in this scope.
    [[nodiscard]] const std::string* find(std::string_view key) const;
    /// True if this scope uses `other`, directly or through further modules.
    [[nodiscard]] bool uses(const Scope& other) const;
};

/// The value that one input of a module has been given.
struct BoundInput {
    const Module* module = nullptr;
    const ModuleInput* input = nullptr;
    /// The linked name of the input's let, attribute or table.
    std::string name{};
    /// Where the value is written in the `give` entry. It is unset if the input has its default.
    std::optional<Span> given{};
    /// The file that the `give` names, directly or through a series or a table of the model.
    std::optional<DataSource> source{};
    /// The linked name of the attribute, series or table whose data are read for this input. The data are converted to
    /// the input's unit.
    std::string holder{};
    /// Whether the holder is a series with the single column `value`, which no entry declares.
    bool isSeries = false;
    /// Whether the `give` entry states the unit of its expression.
    bool statesUnit = false;
    /// Whether the holder has the shapes of an `overlay` entry, and is `?` outside them.
    bool isOverlay = false;
};

/// A cell model that is joined with all the modules that it uses. Its parts point to each other, so it cannot be
/// copied.
struct LinkedModules {
    LinkedModules() = default;
    LinkedModules(const LinkedModules&) = delete;
    LinkedModules& operator=(const LinkedModules&) = delete;

    /// The cell model's section, with the keys and the rules of its modules merged in.
    Section section;
    /// The model's scope, and then one for each use of a module, in the order of their texts.
    std::deque<Scope> scopes;
    /// The lets, functions and inputs of the modules, by their linked names.
    std::map<std::string, DeclaredDefinition, std::less<>> definitions;
    std::vector<BoundInput> inputs;
    /// Whether linking succeeded. After an error, the declarations of the modules that could be read are still there.
    bool sound = true;

    /// The input for which the data of an attribute, or of a table or a series, are read. Null if there is none.
    [[nodiscard]] const BoundInput* inputHeldBy(std::string_view holder, bool isAttribute) const;
    /// The scope of what is written at `span`.
    [[nodiscard]] const Scope& scopeOf(Span span) const;
    /// The linked spelling of a variable, a port or a column. Any other token keeps its text.
    [[nodiscard]] std::string spellingOf(const Token& token, const Reporter& reporter) const;
    /// The end of a message about an unknown name, for the case that the name is private to a module that is used
    /// there.
    [[nodiscard]] std::string whyHidden(const Token& name) const;
};

/// The key that a token has in a Scope.
std::string keyOf(const Token& token);

/// The message for a name that several modules offer.
std::string whyAmbiguous(std::string_view name);

}  // namespace tessera::language
