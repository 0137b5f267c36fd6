#include "engine/language/step_parser.h"

#include <fmt/format.h>

#include "engine/language/expression_parser.h"

namespace tessera::language {
namespace {

/// Parses one entry into the syntax of its section. It throws SyntaxError.
class StepEntryParser {
public:
    StepEntryParser(const Entry& entry, StepSyntax& syntax, const Vocabulary& vocabulary, const Reporter& reporter)
        : key_(entry.key.text),
          syntax_(syntax),
          tokens_(tokenize({&entry}), "entry"),
          expressions_(tokens_, vocabulary, reporter) {}

    void run() {
        if (key_ == "move") {
            move();
        } else if (key_ == "nonnegative") {
            do {
                fluxOfPort().isLimited = true;
            } while (!tokens_.atEnd());
        } else {
            expressionOfPort();
        }
        if (!tokens_.atEnd()) {
            throw SyntaxError{tokens_.peek().span,
                              "expected the end of the entry, but found " + quote(tokens_.peek().text)};
        }
    }

private:
    StepSyntax::Flux& fluxOfPort() {
        const TokenKind kind = tokens_.peek().kind;
        if (kind != TokenKind::Name && kind != TokenKind::Port) {
            tokens_.failExpecting("the name of a port, as in 'flux : out { 0.1 * (self - n) }'");
        }
        const Token& name = tokens_.take();
        const std::string port(name.text.substr(kind == TokenKind::Port ? 1 : 0));
        const auto known = std::ranges::find(syntax_.fluxes, port, &StepSyntax::Flux::port);
        if (key_ == "flux" && known != syntax_.fluxes.end()) {
            throw SyntaxError{name.span, quote(port) + " has a flux already; add the two in one expression"};
        }
        if (key_ != "flux" && known == syntax_.fluxes.end()) {
            throw SyntaxError{name.span,
                              fmt::format("this is for a port with a flux, and {} has none here", quote(port))};
        }
        return key_ == "flux" ? syntax_.fluxes.emplace_back(StepSyntax::Flux{port, name.span}) : *known;
    }

    /// Parses a port and its expression. If a port has several entries the first counts, so a model can override a
    /// module.
    void expressionOfPort() {
        StepSyntax::Flux& flux = fluxOfPort();
        tokens_.expect("{", "and an expression");
        if (key_ == "capacity") {
            ExpressionSyntax capacity = expressions_.value();
            if (flux.capacity.empty()) {
                flux.capacity = std::move(capacity);
            }
        } else {
            auto value = expressions_.valueOfNeighbour();
            if (auto& target = key_ == "flux" ? flux.between : flux.atBorder; !target) {
                target = std::move(value);
            }
        }
        tokens_.expect("}", "after the expression");
    }

    void move() {
        const bool braces = tokens_.accept("{");
        StepSyntax::Move move{expressions_.neighbour(!braces), {}};
        if (braces) {
            tokens_.expect("}", "after the neighbour");
        }
        tokens_.expect("{", "and a condition, as in 'move : (0,1) { self = 1 and (0,1) = 0 }'");
        move.condition = expressions_.condition();
        tokens_.expect("}", "after the condition");
        syntax_.moves.push_back(std::move(move));
    }

    const std::string& key_;
    StepSyntax& syntax_;
    TokenCursor tokens_;
    ExpressionParser expressions_;
};

}  // namespace

StepSyntax parseStepEntries(const Section& section, const Vocabulary& vocabulary, const Reporter& reporter) {
    Definitions lets(Definition::Kind::Let, &section, vocabulary, reporter);
    StepSyntax syntax;
    for (const char* key : {"flux", "borderFlux", "capacity", "nonNegative", "move"}) {
        for (const Entry* entry : section.findAll(key)) {
            try {
                StepEntryParser(*entry, syntax, lets.vocabulary(), reporter).run();
            } catch (const SyntaxError& error) {
                error.report(reporter);
            }
        }
    }
    std::erase_if(syntax.fluxes, [](const StepSyntax::Flux& flux) { return !flux.between; });
    return syntax;
}

}  // namespace tessera::language
