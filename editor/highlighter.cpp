#include "editor/highlighter.h"

#include <algorithm>

#include "engine/base/geometry/shape.h"
#include "engine/base/text.h"
#include "engine/language/constants.h"
#include "engine/language/expression_parser.h"

namespace tessera::editor {
namespace {

/// A stretch of text that has one style.
struct Run {
    Style style;
    std::size_t length;
};

Style styleOfName(std::string_view name, std::string_view after, const NameStyles& names) {
    after = trim(after);
    if (after.starts_with(':') && !after.starts_with(":=")) {
        return Style::Key;
    }
    const std::string lower = toLower(name);
    const language::Function* function = language::findFunction(lower);
    if (const auto own = names.find(lower); own != names.end() && !(function != nullptr && after.starts_with('('))) {
        return own->second;
    }
    if (after.starts_with(":=")) {
        return Style::Plain;
    }
    if (function != nullptr) {
        return function->form == language::Function::Form::Self ? Style::Cell : Style::Function;
    }
    if (language::findConstant(lower) != nullptr) {
        return Style::Number;
    }
    constexpr std::array wordsOfSums{"for", "in", "with", "where", "together"};
    return language::ExpressionParser::knows(lower) || std::ranges::count(wordsOfSums, lower) > 0 ? Style::Keyword
                                                                                                  : Style::Plain;
}

/// The first stretch of one style in `rest`, which does not start with white space.
Run firstRun(std::string_view rest, bool startsLine, const NameStyles& names) {
    const auto through = [&](char closing) { return std::min(rest.find(closing), rest.size() - 1) + 1; };
    if (const std::size_t quoted = quotedLength(rest); quoted > 0) {
        return {Style::Number, quoted};
    }
    if (rest[0] == '%') {
        return {Style::Comment, rest.size()};
    }
    if (rest.size() > 1 && rest[0] == '[' && startsLine && isLetter(rest[1]) &&
        rest.substr(0, through(']')).find_first_of(" ,(!") == std::string_view::npos) {
        return {Style::Section, through(']')};
    }
    if (rest.size() > 1 && rest[0] == '#' && isLetter(rest[1])) {
        const std::size_t word = 1 + language::firstToken(rest.substr(1)).text.size();
        return {Style::Directive, trim(rest.substr(word)).starts_with('(') ? through(')') : word};
    }
    if (rest.size() > 2 && rest[0] == '[' && isDigit(rest[1]) && rest[2] == ']') {
        return {Style::Cell, 3};
    }
    // An offset is short; looking no further keeps a long line of brackets quick.
    constexpr std::size_t longestOffset = 200;
    if (const auto close = rest[0] == '(' ? rest.substr(0, longestOffset).find(')') : std::string_view::npos;
        close != std::string_view::npos) {
        if (const auto cell = parseCoordinates(rest.substr(0, close + 1)); cell && cell->size() > 1) {
            return {Style::Cell, close + 1};
        }
    }
    const language::Token token = language::firstToken(rest);
    switch (token.kind) {
        case language::TokenKind::Number: return {Style::Number, token.text.size()};
        case language::TokenKind::Variable:
        case language::TokenKind::Port: return {Style::Variable, token.text.size()};
        case language::TokenKind::Column:
            return {names.contains(toLower(token.text)) ? Style::Variable : Style::Plain, token.text.size()};
        case language::TokenKind::Name:
            return {styleOfName(token.text, rest.substr(token.text.size()), names), token.text.size()};
        default: return {token.text == "?" ? Style::Number : Style::Plain, token.text.size()};
    }
}

}  // namespace

NameStyles stylesOfNames(const std::vector<language::Symbol>& symbols) {
    using Kind = language::Symbol::Kind;
    static const std::map<Kind, Style> styles{{Kind::Function, Style::Function}, {Kind::Let, Style::Variable},
                                              {Kind::Column, Style::Variable},   {Kind::Measure, Style::Variable},
                                              {Kind::State, Style::Number},      {Kind::Parameter, Style::Plain}};
    NameStyles names;
    for (const language::Symbol& symbol : symbols) {
        if (const auto style = styles.find(symbol.kind); style != styles.end()) {
            names.emplace(toLower(symbol.name), style->second);
        }
    }
    return names;
}

std::vector<Style> highlightLine(std::string_view line, const NameStyles& names) {
    std::vector<Style> styles;
    bool startsLine = true;
    while (styles.size() < line.size()) {
        const std::string_view rest = line.substr(styles.size());
        const Run run = isSpace(rest[0]) ? Run{Style::Plain, 1} : firstRun(rest, startsLine, names);
        startsLine = startsLine && isSpace(rest[0]);
        styles.insert(styles.end(), run.length, run.style);
    }
    return styles;
}

}  // namespace tessera::editor
