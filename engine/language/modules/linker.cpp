#include "engine/language/modules/linker.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/language/definitions.h"
#include "engine/language/modules/input_binder.h"
#include "engine/language/modules/key_merging.h"
#include "engine/language/modules/module_reader.h"

namespace tessera::language {
namespace {

constexpr std::size_t deepestUse = 20;
constexpr std::size_t mostUses = 200;

/// Walks down the uses of modules, depth first.
class Linker {
public:
    Linker(LinkedModules& linked, const LinkContext& context, const Reporter& reporter)
        : linked_(linked), context_(context), reporter_(reporter), names_(linked, context.attributes, reporter) {}

    /// Links the modules of a scope whose own names are declared, and returns the merged keys of the scope and its
    /// modules.
    std::vector<Entry> link(Scope& scope) {
        InputBinder binder(
            linked_, names_, scope, [&](const std::string& name) { return hasValue(scope, name); },
            context_.vocabulary.parameters, reporter_);
        std::vector<UsedKeys> used;
        bool complete = true;
        for (const Word& word : scope.module.section.words("use")) {
            Scope* inner = open(word.span, scope);
            if (inner == nullptr) {
                complete = false;
                continue;
            }
            std::vector<Entry> entries = binder.bindAll(*inner);
            names_.declareAll(*inner);
            std::ranges::move(link(*inner), std::back_inserter(entries));
            names_.offer(*inner, scope);
            used.push_back({&inner->module, std::move(entries), binder.readyAt(*inner)});
        }
        // If a module is missing, each use of its names would give a further error.
        if (!complete) {
            return {};
        }
        replaceParts(scope);
        if (scope.user != nullptr) {
            names_.checkUses(scope);
        }
        std::vector<Entry> own = cellKeysOf(scope, reporter_);
        std::ranges::move(binder.finish(), std::back_inserter(own));
        return mergeKeys(own, used, scope.user == nullptr, reporter_);
    }

private:
    [[nodiscard]] bool hasValue(const Scope& scope, const std::string& name) const {
        if (scope.user != nullptr) {
            return scope.own.contains(name);
        }
        const Vocabulary& model = context_.vocabulary;
        return model.parameters.contains(name) || (model.defined != nullptr && model.defined->find(name) != nullptr) ||
               std::ranges::any_of(scope.module.section.findAll("let"), [&](const Entry* let) {
                   return !let->words.empty() && leadingName(let->words[0]).text == name;
               });
    }

    /// Reads the module that `use` names, and makes a scope for it. Returns null after an error.
    Scope* open(Span use, const Scope& user) {
        std::vector<const Module*> chain;
        for (const Scope* outer = &user; outer->user != nullptr; outer = outer->user) {
            chain.insert(chain.begin(), &outer->module);
        }
        if (chain.size() == deepestUse || ++uses_ > mostUses) {
            if (!std::exchange(tooLarge_, true)) {
                reporter_.error(use, fmt::format("a cell model may use at most {} modules, at most {} levels deep",
                                                 mostUses, deepestUse));
            }
            return nullptr;
        }
        std::optional<Module> module = readModule(use, context_.loader, context_.text, reporter_);
        if (!module) {
            return nullptr;
        }
        if (const auto loop = std::ranges::find(chain, module->file, &Module::file); loop != chain.end()) {
            std::string through;
            for (auto other = loop + 1; other != chain.end(); ++other) {
                through += (other == loop + 1 ? ", through " : " and ") + quote((*other)->name);
            }
            reporter_.error(use, fmt::format("the module {} uses itself{}", quote(module->name), through));
            return nullptr;
        }
        if (std::ranges::any_of(linked_.scopes, [&](const Scope& other) {
                return other.user == &user && other.module.file == module->file;
            })) {
            reporter_.error(use, quote(module->name) + " is used here already");
            return nullptr;
        }
        return &linked_.scopes.emplace_back(Scope{std::move(*module), &user});
    }

    /// The names of the parts that the scope's modules offer.
    [[nodiscard]] std::vector<std::string> partsOfferedTo(const Scope& scope) const {
        std::vector<std::string> parts;
        for (const auto& [name, linked] : scope.offered) {
            if (const auto found = linked_.definitions.find(linked);
                found != linked_.definitions.end() && found->second.isPart) {
                parts.push_back(name);
            }
        }
        return parts;
    }

    void replaceParts(const Scope& scope) {
        const std::vector<std::string> parts = partsOfferedTo(scope);
        std::set<std::string> replaced;
        for (const Entry* entry : scope.module.section.findAll("replace")) {
            const Word name = entry->words.empty() ? Word{"", entry->key.span} : leadingName(entry->words[0]);
            if (std::ranges::count(parts, name.text) == 0) {
                reporter_.error(name.span, whyNoPart(scope, name.text, parts));
            } else if (!replaced.insert(name.text).second) {
                reporter_.error(name.span, quote(name.text) + " is replaced already");
            } else {
                replace(scope.offered.at(name.text), *entry);
            }
        }
        for (const std::string& part : parts) {
            if (scope.user == nullptr && hasValue(scope, part) && !replaced.contains(part) &&
                !isPassedOn(scope, part)) {
                const Scope& owner = linked_.scopeOf(linked_.definitions.at(scope.offered.at(part)).entry.key.span);
                reporter_.warning(owner.module.use,
                                  fmt::format("the model's {0} leaves the module's part of that name as it is; to "
                                              "change the part, write 'replace : {1} ...'",
                                              quote(part), part));
            }
        }
    }

    /// The earlier definition stays under another name, since the new one is checked against it and can read it.
    void replace(const std::string& linked, const Entry& entry) {
        DeclaredDefinition& part = linked_.definitions.at(linked);
        const std::string earlier = fmt::format("{} {}", linked, linked_.definitions.size());
        linked_.definitions.emplace(earlier, part);
        const bool hasArguments = tokenize({&entry})[1].text == "(";
        part = {hasArguments ? Definition::Kind::Function : part.kind, entry, nullptr, true, earlier};
    }

    [[nodiscard]] std::string whyNoPart(const Scope& scope, const std::string& name,
                                        const std::vector<std::string>& parts) const {
        if (!isPlainName(name)) {
            return "write 'replace : PART { expression }'";
        }
        if (const auto offered = scope.offered.find(name); offered != scope.offered.end() && offered->second.empty()) {
            return whyAmbiguous(name);
        }
        if (std::ranges::any_of(linked_.scopes, [&](const Scope& other) {
                return other.user == &scope && other.module.findInput(name) != nullptr;
            })) {
            return quote(name) + " is an input and no part, so 'give' sets it";
        }
        const std::string guess = suggestion(name, parts);
        return fmt::format("no module that is used here has a part {}{}", quote(name),
                           !guess.empty()  ? guess
                           : parts.empty() ? ""
                                           : fmt::format("; the parts are {}", fmt::join(parts, ", ")));
    }

    LinkedModules& linked_;
    const LinkContext& context_;
    const Reporter& reporter_;
    ScopeNames names_;
    std::size_t uses_ = 0;
    bool tooLarge_ = false;
};

/// Marks the private attributes of modules as `inner`, so that views and lists do not offer them.
void hidePrivateAttributes(Section& section) {
    Entry inner{{"inner", section.name.span}, {}};
    for (const Entry* attribute : section.findAll("attribute")) {
        if (!attribute->words.empty() && attribute->words[0].text.find(privateJoint) != std::string::npos) {
            inner.words.push_back(leadingName(attribute->words[0]));
        }
    }
    section.entries.push_back(std::move(inner));
}

}  // namespace

std::shared_ptr<const LinkedModules> linkModules(const Section& section, const LinkContext& context) {
    // The model may have had errors before, so the errors of linking are collected separately.
    Diagnostics found;
    const Reporter reporter(context.text, found);
    auto linked = std::make_shared<LinkedModules>();
    Scope& scope = linked->scopes.emplace_back(Scope{{.name = section.name.text, .section = section}});
    linked->section = {section.name, Linker(*linked, context, reporter).link(scope)};
    Section& merged = linked->section;
    if (merged.find("localTransition") == nullptr && merged.hasRules()) {
        merged.entries.push_back({{"localtransition", section.name.span}, {section.name}});
    }
    hidePrivateAttributes(merged);
    linked->sound = !found.hasErrors();
    for (Diagnostic& diagnostic : found.sorted()) {
        context.reporter.diagnostics().add(std::move(diagnostic));
    }
    return linked;
}

}  // namespace tessera::language
