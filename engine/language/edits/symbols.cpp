#include "engine/language/edits/symbols.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/language/edits/model_edits.h"
#include "engine/language/linked_modules.h"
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
    if (section.hasSteps()) {
        const auto count = std::ranges::count_if(
            section.entries, [](const Entry& entry) { return entry.isRule() || entry.key.text == "flux"; });
        return fmt::format("{} {} of a step", count, count > 1 ? "rules" : "rule");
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

using Shapes = std::map<std::uint32_t, ArraySizes>;

/// Collects the names that the entries of one section give to functions, values and data.
class DefinedNames {
public:
    DefinedNames(const ExpandedText& text, const Section& section, const Shapes& shapes, std::vector<Symbol>& symbols)
        : text_(text), section_(section), shapes_(shapes), symbols_(symbols) {}

    void addAll() {
        for (const Entry& entry : section_.entries) {
            if (section_.name.text == "parameters") {
                add(Symbol::Kind::Parameter, entry.key.span, text_.locate(entry.key.span).excerpt).caption =
                    entry.caption();
            } else {
                addDefinition(entry);
            }
        }
        for (const Word& word : section_.words("states")) {
            if (const auto length = static_cast<std::uint32_t>(std::min(word.text.find('='), word.text.size()));
                isLetter(word.text[0])) {
                add(Symbol::Kind::State, {word.span.begin, word.span.begin + length}, text_.locate(word.span).excerpt);
            }
        }
        addList("stateVariables", Symbol::Kind::Variable);
        for (const Entry* inbox : section_.findAll("inbox")) {
            if (const Word* word = inbox->words.empty() ? nullptr : inbox->words.data()) {
                add(Symbol::Kind::Variable, {word->span.begin + (word->text.starts_with('$') ? 1 : 0), word->span.end},
                    "An inbox");
            }
        }
        addList("neighborPorts", Symbol::Kind::Port);
        addList("in", Symbol::Kind::LinkPort);
        addList("out", Symbol::Kind::LinkPort);
    }

    /// An input has two symbols: one for its users, and one for the module's rules.
    void addInput(const ModuleInput& input, const Module& module) {
        using Kind = ModuleInput::Kind;
        const bool ranged = std::isfinite(input.least) || std::isfinite(input.greatest);
        const std::string detail =
            fmt::format("An input of {}, of the kind '{}'{}. {}", module.name,
                        ModuleInput::kindNames[static_cast<std::size_t>(input.kind)],
                        ranged ? fmt::format(", from {} to {}", input.least, input.greatest) : "",
                        input.fallback ? "Its default is " + input.fallback->text : "It has to be given");
        for (const Symbol::Kind kind : {Symbol::Kind::Input, input.kind == Kind::Cell    ? Symbol::Kind::Attribute
                                                             : input.kind == Kind::Table ? Symbol::Kind::Table
                                                                                         : Symbol::Kind::Let}) {
            Symbol& symbol = add(kind, input.name.span, detail);
            symbol.caption = input.caption;
            symbol.shape = input.shape;
        }
    }

private:
    /// The shape that is written just after a name, or an empty string.
    [[nodiscard]] std::string shapeAfter(Span name) const {
        const std::string_view rest = text_.text().substr(name.end);
        constexpr std::size_t longest = 100;
        const std::size_t close = rest.substr(0, longest).find(']');
        return rest.starts_with('[') && close != std::string_view::npos ? std::string(rest.substr(0, close + 1)) : "";
    }

    void addList(std::string_view key, Symbol::Kind kind) {
        for (const Entry* entry : section_.findAll(key)) {
            for (const Word& word : joinBracketed(entry->words)) {
                const auto length = static_cast<std::uint32_t>(std::min(word.text.find('['), word.text.size()));
                const Span name{word.span.begin, std::min(word.span.begin + length, word.span.end)};
                const auto last =
                    std::ranges::find(entry->words, word.span.end, [](const Word& each) { return each.span.end; });
                if (length > 0) {
                    Symbol& symbol = add(kind, name, fmt::format("One of '{}' in [{}]", key, section_.name.text));
                    symbol.shape = shapeAfter(name);
                    symbol.caption = entry->caption(last - entry->words.begin());
                }
            }
        }
    }

    void addDefinition(const Entry& entry) {
        static const std::map<std::string_view, Symbol::Kind> kinds{
            {"function", Symbol::Kind::Function},   {"let", Symbol::Kind::Let},       {"part", Symbol::Kind::Let},
            {"attribute", Symbol::Kind::Attribute}, {"table", Symbol::Kind::Table},   {"series", Symbol::Kind::Table},
            {"measure", Symbol::Kind::Measure},     {"region", Symbol::Kind::Measure}};
        const auto known = kinds.find(entry.key.text);
        const bool replaces = entry.key.text == "replace";
        if (known == kinds.end() && !replaces && std::ranges::count(entry.words, "for", &Word::text) == 0) {
            return;
        }
        const std::vector<Token> tokens = tokenize({&entry});
        const bool hasArguments = entry.key.text == "function" || ((replaces || entry.key.text == "part") &&
                                                                   tokens.size() > 1 && tokens[1].text == "(");
        if (known != kinds.end() && tokens[0].kind == TokenKind::Name) {
            Symbol& symbol = add(hasArguments ? Symbol::Kind::Function : known->second, tokens[0].span,
                                 writtenWithComment(extentOf(entry)));
            symbol.reach = symbol.kind == Symbol::Kind::Let
                               ? linesOf(section_.name.span.to(extentOf(section_.entries.back())))
                           : hasArguments ? linesOf(extentOf(entry))
                                          : symbol.reach;
            // The shape of a function's result depends on its arguments.
            symbol.shape = symbol.kind == Symbol::Kind::Let ? symbol.shape : shapeAfter(tokens[0].span);
            symbol.caption = entry.caption();
            symbol.isPart = entry.key.text == "part";
        }
        bool inArguments = hasArguments;
        for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
            inArguments = inArguments && tokens[i].text != "{";
            const bool inLoop = tokens[i - 1].text == "for";
            if (tokens[i].kind != TokenKind::Name || !(inArguments || inLoop || tokens[i + 1].text == ":=")) {
                continue;
            }
            const std::string detail = inArguments ? fmt::format("An argument of {}", text_.text(tokens[0].span))
                                       : !inLoop   ? std::string(trim(text_.locate(tokens[i].span).excerpt))
                                       : tokens[i + 1].text == "in" ? "Each number of the range in turn"
                                                                    : "Each neighbour in turn";
            add(Symbol::Kind::Local, tokens[i].span, detail).reach = linesOf(extentOf(entry));
        }
    }

    Symbol& add(Symbol::Kind kind, Span name, std::string detail) {
        const auto shape = shapes_.find(name.begin);
        return symbols_.emplace_back(Symbol{.kind = kind,
                                            .name = std::string(text_.text(name)),
                                            .location = text_.locate(name),
                                            .detail = std::move(detail),
                                            .shape = shape != shapes_.end() ? formatSizes(shape->second) : ""});
    }

    [[nodiscard]] std::pair<int, int> linesOf(Span span) const {
        return {text_.locate(span).line, text_.locate({span.end - 1, span.end}).line};
    }

    /// The text of the span, with the comment lines just above it.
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
    const Shapes& shapes_;
    std::vector<Symbol>& symbols_;
};

/// The key of a symbol in the names of a Scope.
std::string keyOf(const Symbol& symbol) {
    const std::string name = toLower(symbol.name);
    return symbol.kind == Symbol::Kind::Variable                                         ? '$' + name
           : symbol.kind == Symbol::Kind::Port || symbol.kind == Symbol::Kind::Attribute ? '~' + name
           : symbol.kind == Symbol::Kind::Table                                          ? name + '.'
                                                                                         : name;
}

bool sees(const Scope& viewer, const Scope& owner, const Symbol& symbol) {
    if (symbol.kind == Symbol::Kind::Input || symbol.kind == Symbol::Kind::Local) {
        return symbol.kind == Symbol::Kind::Input && owner.user == &viewer;
    }
    const std::string key = keyOf(symbol);
    return viewer.uses(owner) && (symbol.kind == Symbol::Kind::State || viewer.offered.contains(key)) &&
           (symbol.kind == Symbol::Kind::State || symbol.isPart ||
            (owner.own.contains(key) && viewer.offered.at(key) == owner.own.at(key)));
}

}  // namespace

std::vector<Symbol> symbolsOf(const LinkedModules& modules, const ExpandedText& text, const Shapes& shapes) {
    std::vector<Symbol> symbols;
    for (const Scope& scope : modules.scopes) {
        if (scope.user == nullptr || scope.module.section.entries.empty()) {
            continue;
        }
        const std::size_t first = symbols.size();
        DefinedNames names(text, scope.module.section, shapes, symbols);
        names.addAll();
        std::ranges::for_each(scope.module.inputs,
                              [&](const ModuleInput& input) { names.addInput(input, scope.module); });
        for (Symbol& symbol : std::span(symbols).subspan(first)) {
            symbol.seenIn = {scope.module.file};
            for (const Scope& viewer : modules.scopes) {
                if (sees(viewer, scope, symbol)) {
                    symbol.seenIn.push_back(viewer.user != nullptr ? viewer.module.file : "");
                }
            }
        }
    }
    return symbols;
}

std::vector<Symbol> symbolsOf(const ExpandedText& text, const Shapes& shapes) {
    const Sections byName = parseSections(text.modelText());
    std::map<std::uint32_t, const Section*> sections;
    for (const auto& [name, section] : byName) {
        sections.emplace(section.name.span.begin, &section);
    }
    std::vector<Symbol> symbols;
    for (const auto& [position, section] : sections) {
        if (const auto words = splitWords(text.text(section->name.span), "[]"); !words.empty()) {
            symbols.push_back(
                {Symbol::Kind::Section, std::string(words[0]), text.locate(section->name.span), describe(*section)});
        }
        DefinedNames(text, *section, shapes, symbols).addAll();
    }
    for (const ExpandedText::Macro& macro : text.macros()) {
        symbols.push_back({Symbol::Kind::Macro, std::string(macro.name), macro.file->locate(macro.name),
                           fmt::format("{}", fmt::join(macro.lines, "\n"))});
    }
    return symbols;
}

}  // namespace tessera::language
