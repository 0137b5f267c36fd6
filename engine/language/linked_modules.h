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
    /// Its words start with the name.
    Entry entry;
    /// The input of a module whose value it is.
    const ModuleInput* input = nullptr;
    bool isPart = false;
    /// The linked name of the part that it replaces, or nothing.
    std::string replaced{};
};

/// The names that mean something in the text of the model, or in that of one module that it uses.
///
/// A key is a name with the mark of its kind: `$variable`, `~port` for a port or an attribute, `table.`, and none for a
/// let or a function. Its value is the linked name, with the same mark. A private name is linked as `module·name`.
struct Scope {
    using Names = std::map<std::string, std::string, std::less<>>;

    /// The model's scope has only the cell model's section here.
    Module module;
    /// The scope that has the `use`. Null for the model's.
    const Scope* user = nullptr;
    Names own{};
    /// What the modules that it uses offer. The value is empty if several offer the name.
    Names offered{};
    /// The named states that it and its modules declare. They are public, as ports are.
    std::set<std::string, std::less<>> states{};

    /// The linked name, or null.
    [[nodiscard]] const std::string* find(std::string_view key) const;
    /// True if it uses `other`, directly or through further modules.
    [[nodiscard]] bool uses(const Scope& other) const;
};

/// The value that one input of a module has got.
struct BoundInput {
    const Module* module = nullptr;
    const ModuleInput* input = nullptr;
    /// The linked name of its let, attribute or table.
    std::string name{};
    /// The value in the `give` entry. None if the input has its default.
    std::optional<Span> given{};
    /// The file that the `give` names, directly or through a series or a table of the model.
    std::optional<DataSource> source{};
    /// The linked name of the attribute, series or table whose data are read for this input. They get its unit.
    std::string holder{};
    /// The holder is a series with the one column `value`, which no entry declares.
    bool isSeries = false;
    /// The `give` says in which unit its expression is.
    bool statesUnit = false;
    /// The holder has the shapes of an `overlay` entry, and is `?` elsewhere.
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
    /// False after an error. The declarations of the modules that could be read are still there.
    bool sound = true;

    /// The input for which the data of an attribute, or of a table or a series, are read. Null if there is none.
    [[nodiscard]] const BoundInput* inputHeldBy(std::string_view holder, bool isAttribute) const;
    /// The scope of what is written at `span`.
    [[nodiscard]] const Scope& scopeOf(Span span) const;
    /// The linked spelling of a variable, a port or a column. Any other token keeps its text.
    [[nodiscard]] std::string spellingOf(const Token& token, const Reporter& reporter) const;
    /// The end of a message about an unknown name, if a module that is used there keeps that name to itself.
    [[nodiscard]] std::string whyHidden(const Token& name) const;
};

/// The key that a token has in a Scope.
std::string keyOf(const Token& token);

/// The message for a name that several modules offer.
std::string whyAmbiguous(std::string_view name);

}  // namespace tessera::language
