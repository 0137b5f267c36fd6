#include "engine/language/definitions.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/language/expression_parser.h"

namespace tessera::language {

Definitions::Definitions(Definition::Kind kind, const Section* section, const Vocabulary& outer,
                         const Reporter& reporter)
    : kind_(kind), vocabulary_(outer), reporter_(reporter) {
    const bool lets = kind == Definition::Kind::Let;
    (lets ? vocabulary_.lets : vocabulary_.defined) = this;
    for (const Entry* entry :
         section != nullptr ? section->findAll(lets ? "let" : "function") : std::vector<const Entry*>()) {
        declare(*entry);
    }
}

void Definitions::declare(const Entry& entry) {
    std::vector<Token> tokens = tokenize({&entry});
    const Token name = tokens.front();
    const auto known = items_.find(name.text);
    if (name.kind != TokenKind::Name) {
        reporter_.error(entry.words.empty() ? entry.key.span : name.span,
                        kind_ == Definition::Kind::Let ? "write 'let : name { expression }'"
                                                       : "write 'function : name(a, b) { expression }'");
    } else if (ExpressionParser::isKeyword(name.text)) {
        reporter_.error(name.span, quote(name.text) + " is a word of the language, and cannot be given a new meaning");
    } else if (known == items_.end()) {
        items_.emplace(name.text, Item{std::move(tokens)});
    } else if (const Location first = reporter_.text().locate(known->second.tokens.front().span);
               kind_ == Definition::Kind::Let || first.file == reporter_.text().locate(name.span).file) {
        // The function of an included file just gives way.
        reporter_.error(name.span, fmt::format("{} is defined already, on line {}", quote(name.text), first.line));
    }
}

std::vector<std::string> Definitions::names() const {
    std::vector<std::string> all;
    std::ranges::transform(items_, std::back_inserter(all), [](const auto& item) { return item.first; });
    return all;
}

std::shared_ptr<const Definition> Definitions::use(const Token& name, int depth) {
    Item& item = items_.find(name.text)->second;
    if (const auto loop = std::ranges::find(active_, &item); loop != active_.end()) {
        std::string through;
        for (auto other = loop + 1; other != active_.end(); ++other) {
            through += (other == loop + 1 ? ", through " : " and ") + quote((*other)->tokens.front().text);
        }
        throw SyntaxError{name.span, kind_ == Definition::Kind::Let
                                         ? fmt::format("{} is defined by itself{}", quote(name.text), through)
                                         : fmt::format("{} calls itself{}; a function cannot be recursive",
                                                       quote(name.text), through)};
    }
    parse(item, depth);
    if (!item.parsed) {
        throw SyntaxError{name.span, {}};
    }
    return item.parsed;
}

void Definitions::parse(Item& item, int depth) {
    if (std::exchange(item.begun, true)) {
        return;
    }
    active_.push_back(&item);
    try {
        TokenCursor tokens(item.tokens, kind_ == Definition::Kind::Let ? "let" : "function");
        item.parsed = ExpressionParser(tokens, vocabulary_, reporter_).definition(kind_, depth);
    } catch (const SyntaxError& error) {
        error.report(reporter_);
    }
    active_.pop_back();
}

void Definitions::checkAll() {
    std::vector<Item*> written;
    std::ranges::transform(items_, std::back_inserter(written), [](auto& item) { return &item.second; });
    std::ranges::sort(written, {}, [](const Item* item) { return item->tokens.front().span.begin; });
    for (Item* item : written) {
        parse(*item, 0);
    }
}

}  // namespace tessera::language
