#include "engine/language/symbols.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/language/rule_lexer.h"
#include "engine/language/sections.h"

namespace tessera::language {

namespace {

std::string describe(const Section& section) {
    for (const std::string key : {"rule", "derivative"}) {
        if (const std::size_t count = section.findAll(key).size(); count > 0) {
            return fmt::format("{} {}{}", count, key, count > 1 ? "s" : "");
        }
    }
    if (section.find("function") != nullptr) {
        return "functions";
    }
    if (section.find("components") != nullptr) {
        return "coupled model";
    }
    if (section.find("state") != nullptr) {
        return "state graph";
    }
    return section.find("type") != nullptr || section.find("dim") != nullptr ? "cell model" : "";
}

Span spanOf(const Entry& entry) {
    const Span words = entry.words.empty() ? entry.key.span : entry.key.span.to(entry.words.back().span);
    return entry.quoted.empty() || entry.quoted.back().second.span.end < words.end
               ? words
               : words.to(entry.quoted.back().second.span);
}

/// Collects the names that the entries of one section give to functions, values and data.
class DefinedNames {
public:
    DefinedNames(const ExpandedText& text, const Section& section, std::vector<Symbol>& symbols)
        : text_(text), section_(section), symbols_(symbols) {}

    void add(const Entry& entry) {
        static const std::map<std::string_view, Symbol::Kind> kinds{{"function", Symbol::Kind::Function},
                                                                    {"let", Symbol::Kind::Let},
                                                                    {"attribute", Symbol::Kind::Attribute},
                                                                    {"table", Symbol::Kind::Table},
                                                                    {"series", Symbol::Kind::Table}};
        const auto kind = kinds.find(entry.key.text);
        if (kind == kinds.end() && std::ranges::count(entry.words, "for", &Word::text) == 0) {
            return;
        }
        const std::vector<Token> tokens = tokenize({&entry});
        if (kind != kinds.end() && tokens[0].kind == TokenKind::Name) {
            Symbol& symbol = add(kind->second, tokens[0], writtenWithComment(spanOf(entry)));
            symbol.reach = kind->second == Symbol::Kind::Let
                               ? linesOf(section_.name.span.to(spanOf(section_.entries.back())))
                               : symbol.reach;
        }
        bool inArguments = entry.key.text == "function";
        for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
            inArguments = inArguments && tokens[i].text != "{";
            const bool isNeighbour = tokens[i - 1].text == "for";
            if (tokens[i].kind != TokenKind::Name || !(inArguments || isNeighbour || tokens[i + 1].text == ":=")) {
                continue;
            }
            const std::string detail = inArguments   ? fmt::format("An argument of {}", text_.text(tokens[0].span))
                                       : isNeighbour ? "Each neighbour in turn"
                                                     : std::string(trim(text_.locate(tokens[i].span).excerpt));
            add(Symbol::Kind::Local, tokens[i], detail).reach = linesOf(spanOf(entry));
        }
    }

private:
    Symbol& add(Symbol::Kind kind, const Token& name, std::string detail) {
        return symbols_.emplace_back(
            Symbol{kind, std::string(text_.text(name.span)), text_.locate(name.span), std::move(detail)});
    }

    [[nodiscard]] std::pair<int, int> linesOf(Span span) const {
        return {text_.locate(span).line, text_.locate({span.end - 1, span.end}).line};
    }

    /// With the lines of comment just above it.
    [[nodiscard]] std::string writtenWithComment(Span span) const {
        constexpr std::size_t longest = 2000;
        const Location start = text_.locate(span);
        const SourceFile& file = *text_.written({span.begin, span.begin + 1}).file;
        std::string written;
        auto line = static_cast<std::size_t>(
            std::min<std::ptrdiff_t>(start.line, static_cast<std::ptrdiff_t>(file.lineCount())) - 1);
        while (line > 0 && trim(file.line(line - 1)).starts_with('%')) {
            --line;
        }
        for (const auto last = static_cast<std::size_t>(std::max(start.line, linesOf(span).second));
             line < std::min(last, file.lineCount()) && written.size() < longest; ++line) {
            written.append(written.empty() ? "" : "\n").append(file.line(line).substr(0, longest));
        }
        return written;
    }

    const ExpandedText& text_;
    const Section& section_;
    std::vector<Symbol>& symbols_;
};

}  // namespace

std::vector<Symbol> symbolsOf(const ExpandedText& text) {
    const Sections byName = parseSections(text.modelText());
    std::map<std::uint32_t, const Section*> sections;
    for (const auto& [name, section] : byName) {
        sections.emplace(section.name.span.begin, &section);
    }
    std::vector<Symbol> symbols;
    const auto add = [&](Symbol::Kind kind, Span span, const std::string& detail) {
        if (const auto words = splitWords(text.text(span), "[]"); !words.empty()) {
            symbols.push_back({kind, std::string(words[0]), text.locate(span), detail});
        }
    };
    for (const auto& [position, section] : sections) {
        add(Symbol::Kind::Section, section->name.span, describe(*section));
        for (const Entry& entry : section->entries) {
            if (section->name.text == "parameters") {
                add(Symbol::Kind::Parameter, entry.key.span, text.locate(entry.key.span).excerpt);
            } else {
                DefinedNames(text, *section, symbols).add(entry);
            }
        }
        for (const Entry* entry : section->findAll("states")) {
            for (const Word& word : entry->words) {
                if (const auto length = static_cast<std::uint32_t>(std::min(word.text.find('='), word.text.size()));
                    isLetter(word.text[0])) {
                    add(Symbol::Kind::State, {word.span.begin, word.span.begin + length},
                        text.locate(word.span).excerpt);
                }
            }
        }
        for (const auto& [key, kind] : {std::pair{"stateVariables", Symbol::Kind::Variable},
                                        {"neighborPorts", Symbol::Kind::Port},
                                        {"in", Symbol::Kind::LinkPort},
                                        {"out", Symbol::Kind::LinkPort}}) {
            for (const Word& word : section->words(key)) {
                add(kind, word.span, fmt::format("One of '{}' in [{}]", key, section->name.text));
            }
        }
    }
    for (const ExpandedText::Macro& macro : text.macros()) {
        symbols.push_back({Symbol::Kind::Macro, std::string(macro.name), macro.file->locate(macro.name),
                           fmt::format("{}", fmt::join(macro.lines, "\n"))});
    }
    return symbols;
}

}  // namespace tessera::language
