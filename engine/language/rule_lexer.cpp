#include "engine/language/rule_lexer.h"

#include <algorithm>

#include "engine/base/text.h"
#include "engine/base/time.h"

namespace tessera::language {
namespace {

std::size_t skipDigits(std::string_view text, std::size_t at) {
    while (at < text.size() && isDigit(text[at])) {
        ++at;
    }
    return at;
}

std::size_t nameEnd(std::string_view text, std::size_t at) {
    while (at < text.size() && (isLetter(text[at]) || isDigit(text[at]))) {
        ++at;
    }
    return at;
}

std::size_t numberEnd(std::string_view text) {
    std::size_t end = skipDigits(text, 0);
    if (text.substr(end).starts_with('.') && !text.substr(end).starts_with("..")) {
        end = skipDigits(text, end + 1);
    }
    if (end + 1 < text.size() && (text[end] == 'e' || text[end] == 'E')) {
        const std::size_t digits = end + (text[end + 1] == '-' || text[end + 1] == '+' ? 2 : 1);
        if (skipDigits(text, digits) > digits) {
            end = skipDigits(text, digits);
        }
    }
    const std::size_t unitEnd = nameEnd(text, end);
    return unitEnd > end && parseNumberOrDuration(text.substr(0, unitEnd)) ? unitEnd : end;
}

}  // namespace

Token firstToken(std::string_view text) {
    const auto token = [&](TokenKind kind, std::size_t length) {
        return Token{kind, text.substr(0, length), {}, false};
    };
    const char first = text.front();
    if (isDigit(first) || (first == '.' && skipDigits(text, 1) > 1)) {
        return token(TokenKind::Number, numberEnd(text));
    }
    if (isLetter(first)) {
        const std::size_t end = nameEnd(text, 0);
        const bool dotted = end + 1 < text.size() && text[end] == '.' && isLetter(text[end + 1]);
        return dotted ? token(TokenKind::Column, nameEnd(text, end + 1)) : token(TokenKind::Name, end);
    }
    if ((first == '$' || first == '~') && nameEnd(text, 1) > 1) {
        return token(first == '$' ? TokenKind::Variable : TokenKind::Port, nameEnd(text, 1));
    }
    if (text.starts_with("..") ||
        (text.size() > 1 && text[1] == '=' && std::string_view(":!<>").find(first) != std::string_view::npos)) {
        return token(TokenKind::Symbol, 2);
    }
    if (text.starts_with("==") || text.starts_with("&&") || text.starts_with("||")) {
        return token(TokenKind::Stray, 2);
    }
    const bool symbol = std::string_view("(){}[],;+-*/^=<>!?").find(first) != std::string_view::npos;
    return token(symbol ? TokenKind::Symbol : TokenKind::Stray, 1);
}

bool isPlainName(std::string_view text) {
    return !text.empty() && isLetter(text.front()) && nameEnd(text, 0) == text.size();
}

std::vector<Token> tokenize(const std::vector<const Entry*>& entries) {
    std::vector<Token> tokens;
    for (const Entry* entry : entries) {
        bool first = true;
        for (const Word& word : entry->words) {
            for (std::uint32_t at = 0; at < word.text.size();) {
                Token token = firstToken(std::string_view(word.text).substr(at));
                const auto length = static_cast<std::uint32_t>(token.text.size());
                // A linked name is longer than the word that it stands for.
                token.span = {word.span.begin + at, std::min(word.span.begin + at + length, word.span.end)};
                token.startsEntry = first;
                tokens.push_back(token);
                first = false;
                at += length;
            }
        }
    }
    tokens.push_back({TokenKind::End, {}, tokens.empty() ? Span{} : tokens.back().span, true});
    return tokens;
}

}  // namespace tessera::language
