#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "engine/base/text.h"
#include "engine/language/rule_lexer.h"

namespace tessera::language {

/// A mistake in a rule's syntax, thrown to abandon that rule. It never leaves the parser: callers get a Diagnostic.
struct SyntaxError {
    Span span;
    /// The message is empty if the error only follows from a mistake that has been reported.
    std::string message;
    Fix fix{};

    void report(const Reporter& reporter) const {
        if (!message.empty()) {
            reporter.error(span, message, fix);
        }
    }
};

/// Steps through the tokens of rules for a parser, and finds the next rule after an error.
class TokenCursor {
public:
    /// `subject` is the word by which messages refer to an entry, such as "rule".
    explicit TokenCursor(std::vector<Token> tokens, const char* subject = "rule")
        : tokens_(std::move(tokens)), subject_(subject) {}

    [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
        return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
    }
    [[nodiscard]] const Token& previous() const { return tokens_[at_ - 1]; }
    [[nodiscard]] bool sees(std::string_view text, std::size_t ahead = 0) const { return peek(ahead).text == text; }
    /// True at the start of an assignment, whose target may be an element such as `~s!1`.
    [[nodiscard]] bool seesAssignment(std::size_t ahead = 0) const {
        while (sees("!", ahead + 1) && peek(ahead + 2).kind == TokenKind::Number) {
            ahead += 2;
        }
        return sees(":=", ahead + 1);
    }
    [[nodiscard]] bool atEnd() const { return peek().kind == TokenKind::End; }
    [[nodiscard]] std::size_t position() const { return at_; }

    const Token& take() { return atEnd() ? peek() : tokens_[at_++]; }

    bool accept(std::string_view text) {
        const bool seen = sees(text);
        at_ += seen ? 1 : 0;
        return seen;
    }

    void expect(std::string_view text, std::string_view purpose) {
        if (!accept(text)) {
            failExpecting(quote(text) + " " + std::string(purpose));
        }
    }

    /// Throws a SyntaxError. If the rule just stops, the error points at its end and not at the rule after it.
    [[noreturn]] void failExpecting(const std::string& what) const {
        if (peek().startsEntry && at_ > 0 && (atEnd() || at_ != ruleStart_)) {
            throw SyntaxError{previous().span, std::string("the ") + subject_ + " ends here; expected " + what};
        }
        throw SyntaxError{peek().span, "expected " + what + ", but found " + quote(peek().text)};
    }

    /// Gives each token the text that `spellingOf` returns for it. Its span stays.
    template <typename Spelling>
    void respell(Spelling spellingOf) {
        for (Token& token : tokens_) {
            if (std::string text = spellingOf(token); text != token.text) {
                token.text = *spellings_.emplace_back(std::make_shared<const std::string>(std::move(text)));
            }
        }
    }

    void beginRule() { ruleStart_ = at_; }

    /// Moves to the first entry that starts after the current rule did.
    void skipRule() {
        for (at_ = std::min(ruleStart_ + 1, tokens_.size() - 1); !peek().startsEntry;) {
            ++at_;
        }
    }

private:
    std::vector<Token> tokens_;
    const char* subject_;
    std::size_t at_ = 0;
    std::size_t ruleStart_ = 0;
    std::vector<std::shared_ptr<const std::string>> spellings_;
};

}  // namespace tessera::language
