#pragma once

#include <map>
#include <memory>

#include "engine/language/linked_modules.h"
#include "engine/language/syntax.h"
#include "engine/language/token_cursor.h"
#include "engine/language/vocabulary.h"

namespace tessera::language {

/// The functions of a model, or the `let`s of a section. Each is parsed when it is first wanted, so their order is
/// free.
///
/// A function can read the lets of the section that calls it, so a section parses the functions that it calls for
/// itself. The definitions of modules are parsed with the cell model's lets, because that is where they are given their
/// inputs.
class Definitions {
public:
    /// A definition, and the section that it is parsed for.
    struct Found {
        Definitions* owner = nullptr;
        const DeclaredDefinition* declared = nullptr;

        explicit operator bool() const { return declared != nullptr; }
        /// Returns the parsed definition. `depth` is the nesting depth of the calling parser. Throws SyntaxError.
        [[nodiscard]] std::shared_ptr<const Definition> use(Span name, int depth) const;
    };

    /// `section` may be null. The definitions can use one another, and all that `outer` has.
    Definitions(Definition::Kind kind, const Section* section, const Vocabulary& outer, const Reporter& reporter);
    Definitions(const Definitions&) = delete;
    Definitions& operator=(const Definitions&) = delete;

    /// The outer vocabulary with these definitions added.
    [[nodiscard]] const Vocabulary& vocabulary() const { return vocabulary_; }
    [[nodiscard]] std::vector<std::string> names() const;
    /// Finds one of the section's own definitions. Returns null if there is none of that name.
    [[nodiscard]] const DeclaredDefinition* find(std::string_view name) const;
    /// Finds a module's definition by its linked name.
    [[nodiscard]] Found findLinked(std::string_view name);

    /// Parses every definition, so that mistakes in unused ones are reported too.
    void checkAll();

private:
    void declare(const Entry& entry);
    /// Parses a definition. Reports its mistake and returns null if it is broken.
    std::shared_ptr<const Definition> parse(const DeclaredDefinition& declared, int depth);
    void checkFit(const DeclaredDefinition& declared, const Definition& parsed, int depth);
    void refuseLoop(const DeclaredDefinition& declared, Span name) const;
    [[nodiscard]] bool isOfCellModel() const;

    Definition::Kind kind_;
    const Section* section_;
    Vocabulary vocabulary_;
    const Reporter& reporter_;
    std::map<std::string, DeclaredDefinition, std::less<>> declared_;
    std::map<const DeclaredDefinition*, std::shared_ptr<const Definition>> parsed_;
    /// The definitions that are being parsed, outermost first.
    std::vector<const DeclaredDefinition*> active_;
    /// The cell model's definitions, once another section has named something that a module offers.
    std::unique_ptr<Definitions> ofCellModel_;
};

}  // namespace tessera::language
