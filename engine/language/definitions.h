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
        /// `depth` is how deep the parser that asks is. Throws SyntaxError.
        [[nodiscard]] std::shared_ptr<const Definition> use(Span name, int depth) const;
    };

    /// `section` may be null. The definitions can use one another, and all that `outer` has.
    Definitions(Definition::Kind kind, const Section* section, const Vocabulary& outer, const Reporter& reporter);
    Definitions(const Definitions&) = delete;
    Definitions& operator=(const Definitions&) = delete;

    /// The outer one, with these added.
    [[nodiscard]] const Vocabulary& vocabulary() const { return vocabulary_; }
    [[nodiscard]] std::vector<std::string> names() const;
    /// One of the section's own definitions, or null.
    [[nodiscard]] const DeclaredDefinition* find(std::string_view name) const;
    /// One of the definitions of the modules, by its linked name.
    [[nodiscard]] Found findLinked(std::string_view name);

    /// Reports the mistakes of the definitions that nothing uses, too.
    void checkAll();

private:
    void declare(const Entry& entry);
    /// Null if the definition is broken, which has been reported.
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
