#pragma once

#include <map>
#include <memory>

#include "engine/language/syntax.h"
#include "engine/language/token_cursor.h"
#include "engine/language/vocabulary.h"

namespace tessera::language {

/// The functions of a model, or the `let`s of a section. Each is parsed when it is first wanted, so their order is
/// free.
class Definitions {
public:
    /// `section` may be null. The definitions can use one another, and all that `outer` has.
    Definitions(Definition::Kind kind, const Section* section, const Vocabulary& outer, const Reporter& reporter);
    Definitions(const Definitions&) = delete;
    Definitions& operator=(const Definitions&) = delete;

    /// The outer one, with these added.
    [[nodiscard]] const Vocabulary& vocabulary() const { return vocabulary_; }
    [[nodiscard]] bool has(std::string_view name) const { return items_.contains(name); }
    [[nodiscard]] std::vector<std::string> names() const;

    /// What a name that has() stands for. `depth` is how deep the parser that asks is. Throws SyntaxError.
    std::shared_ptr<const Definition> use(const Token& name, int depth);
    /// Reports the mistakes of those that nothing uses, too.
    void checkAll();

private:
    /// One entry, which is parsed, being parsed, broken or still untouched.
    struct Item {
        std::vector<Token> tokens;
        bool begun = false;
        std::shared_ptr<const Definition> parsed{};
    };

    void declare(const Entry& entry);
    void parse(Item& item, int depth);

    Definition::Kind kind_;
    Vocabulary vocabulary_;
    const Reporter& reporter_;
    std::map<std::string, Item, std::less<>> items_;
    /// Those that are being parsed, outermost first.
    std::vector<const Item*> active_;
};

}  // namespace tessera::language
