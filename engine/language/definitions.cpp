#include "engine/language/definitions.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/language/expression_parser.h"

namespace tessera::language {
namespace {

Token nameOf(const DeclaredDefinition& declared) {
    return tokenize({&declared.entry}).front();
}

const char* nounOf(Type type) {
    return type == Type::Condition ? "a condition" : "a value";
}

}  // namespace

std::shared_ptr<const Definition> Definitions::Found::use(Span name, int depth) const {
    owner->refuseLoop(*declared, name);
    auto parsed = owner->parse(*declared, depth);
    if (!parsed) {
        throw SyntaxError{name, {}};
    }
    return parsed;
}

Definitions::Definitions(Definition::Kind kind, const Section* section, const Vocabulary& outer,
                         const Reporter& reporter)
    : kind_(kind), section_(section), vocabulary_(outer), reporter_(reporter) {
    const bool lets = kind == Definition::Kind::Let;
    (lets ? vocabulary_.lets : vocabulary_.defined) = this;
    for (const Entry* entry :
         section != nullptr ? section->findAll(lets ? "let" : "function") : std::vector<const Entry*>()) {
        declare(*entry);
    }
}

void Definitions::declare(const Entry& entry) {
    const Token name = tokenize({&entry}).front();
    const DeclaredDefinition* known = find(name.text);
    if (name.kind != TokenKind::Name) {
        reporter_.error(entry.words.empty() ? entry.key.span : name.span,
                        kind_ == Definition::Kind::Let ? "write 'let : name { expression }'"
                                                       : "write 'function : name(a, b) { expression }'");
    } else if (ExpressionParser::isKeyword(name.text)) {
        reporter_.error(name.span, quote(name.text) + " is a word of the language, and cannot be given a new meaning");
    } else if (known == nullptr) {
        declared_.emplace(name.text, DeclaredDefinition{kind_, entry});
    } else if (const Location first = reporter_.text().locate(known->entry.words[0].span);
               kind_ == Definition::Kind::Let || first.file == reporter_.text().locate(name.span).file) {
        // A function from another file, which is an included one, is hidden without an error.
        reporter_.error(name.span, fmt::format("{} is defined already, on line {}", quote(name.text), first.line));
    }
}

std::vector<std::string> Definitions::names() const {
    std::vector<std::string> all;
    std::ranges::transform(declared_, std::back_inserter(all), [](const auto& item) { return item.first; });
    return all;
}

const DeclaredDefinition* Definitions::find(std::string_view name) const {
    const auto found = declared_.find(name);
    return found != declared_.end() ? &found->second : nullptr;
}

bool Definitions::isOfCellModel() const {
    return vocabulary_.modules != nullptr && section_ == &vocabulary_.modules->section;
}

Definitions::Found Definitions::findLinked(std::string_view name) {
    if (isOfCellModel()) {
        return {this, &vocabulary_.modules->definitions.find(name)->second};
    }
    if (!ofCellModel_) {
        ofCellModel_ =
            std::make_unique<Definitions>(Definition::Kind::Let, &vocabulary_.modules->section, vocabulary_, reporter_);
    }
    return ofCellModel_->findLinked(name);
}

void Definitions::refuseLoop(const DeclaredDefinition& declared, Span name) const {
    const auto loop = std::ranges::find(active_, &declared);
    if (loop == active_.end()) {
        return;
    }
    std::string through;
    for (auto other = loop + 1; other != active_.end(); ++other) {
        through += (other == loop + 1 ? ", through " : " and ") + quote(nameOf(**other).text);
    }
    const std::string subject = quote(nameOf(declared).text);
    throw SyntaxError{name, declared.kind == Definition::Kind::Let
                                ? fmt::format("{} is defined by itself{}", subject, through)
                                : fmt::format("{} calls itself{}; a function cannot be recursive", subject, through)};
}

std::shared_ptr<const Definition> Definitions::parse(const DeclaredDefinition& declared, int depth) {
    const auto [place, added] = parsed_.try_emplace(&declared);
    if (!added) {
        return place->second;
    }
    active_.push_back(&declared);
    try {
        TokenCursor tokens(tokenize({&declared.entry}), declared.kind == Definition::Kind::Let ? "let" : "function");
        auto parsed = ExpressionParser(tokens, vocabulary_, reporter_).definition(declared.kind, depth);
        checkFit(declared, *parsed, depth);
        place->second = std::move(parsed);
    } catch (const SyntaxError& error) {
        error.report(reporter_);
    }
    active_.pop_back();
    return place->second;
}

/// Throws SyntaxError if a module cannot take the definition as its input, or in place of its part.
void Definitions::checkFit(const DeclaredDefinition& declared, const Definition& parsed, int depth) {
    if (declared.input != nullptr) {
        const Type wanted = declared.input->kind == ModuleInput::Kind::Condition ? Type::Condition : Type::Value;
        if (parsed.type != wanted) {
            throw SyntaxError{parsed.result.back().span,
                              fmt::format("the input {} takes {}, but this is {}", declared.input->description(),
                                          nounOf(wanted), nounOf(parsed.type))};
        }
    }
    if (declared.replaced.empty()) {
        return;
    }
    const auto part = findLinked(declared.replaced).use(parsed.span, depth + 1);
    const ExpandedText& text = reporter_.text();
    if (part->arguments.size() != parsed.arguments.size()) {
        std::string names;
        for (const Definition::Name& argument : part->arguments) {
            names.append(names.empty() ? "(" : ", ").append(text.text(argument.span));
        }
        throw SyntaxError{parsed.span, fmt::format("this part takes {} argument{}; write 'replace : {}{} {{ ... }}'",
                                                   part->arguments.size(), part->arguments.size() == 1 ? "" : "s",
                                                   text.text(part->span), names.empty() ? "" : names + ')')};
    }
    if (part->type != parsed.type) {
        throw SyntaxError{parsed.result.back().span,
                          fmt::format("the part {} is {}, but this is {}", quote(text.text(part->span)),
                                      nounOf(part->type), nounOf(parsed.type))};
    }
}

void Definitions::checkAll() {
    std::vector<const DeclaredDefinition*> written;
    const auto addAll = [&](const auto& definitions) {
        std::ranges::transform(definitions, std::back_inserter(written), [](const auto& item) { return &item.second; });
    };
    addAll(declared_);
    if (isOfCellModel()) {
        addAll(vocabulary_.modules->definitions);
    }
    std::ranges::stable_sort(written, {},
                             [](const DeclaredDefinition* each) { return each->entry.words[0].span.begin; });
    for (const DeclaredDefinition* declared : written) {
        parse(*declared, 0);
    }
}

}  // namespace tessera::language
