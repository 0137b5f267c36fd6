#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/language/sections.h"

// Splits the text of rules into tokens for the parser.
namespace tessera::language {

enum class TokenKind : std::uint8_t {
    /// A number, together with its unit if it is a duration such as `90s`.
    Number,
    Name,
    /// `$name`
    Variable,
    /// `~name`
    Port,
    /// `table.column`
    Column,
    /// An operator or a bracket.
    Symbol,
    /// Anything that the language has no use for.
    Stray,
    End,
};

/// One number, name or symbol of a rule.
struct Token {
    TokenKind kind = TokenKind::End;
    std::string_view text;
    Span span;
    /// True for the first token after a key. The parser resumes here after an error.
    bool startsEntry = false;
};

/// The token at the start of `text`, which is not empty and does not begin with white space. Its span is not set.
Token firstToken(std::string_view text);

/// True for a word that rules can use as a name.
bool isPlainName(std::string_view text);

/// Splits the words of the entries into one stream that ends in an End token. The tokens are views into the entries.
std::vector<Token> tokenize(const std::vector<const Entry*>& entries);

}  // namespace tessera::language
