#include "engine/language/rule_parser.h"

#include <fmt/format.h>

#include "engine/language/also_entries.h"
#include "engine/language/expression_parser.h"
#include "engine/language/name_lookup.h"

namespace tessera::language {
namespace {

/// A rule that always holds, has no delay and sets nothing.
RuleSyntax emptyRule(Span span) {
    return {span,
            {},
            {},
            {SyntaxNode{.span = span}},
            {SyntaxNode{.kind = SyntaxNode::Kind::Constant, .span = span, .number = 1}}};
}

/// Parses the parts that a rule is made of: its results, assignments, delay and condition.
class RuleParser {
public:
    RuleParser(const std::vector<const Entry*>& entries, RuleKind kind, const Vocabulary& vocabulary,
               const Reporter& reporter)
        : kind_(kind),
          vocabulary_(vocabulary),
          tokens_(tokenize(entries)),
          reporter_(reporter),
          expressions_(tokens_, vocabulary, reporter) {}

    RuleSyntax graphEntry(Span span) {
        RuleSyntax rule = emptyRule(span);
        if (kind_ == RuleKind::Lifetime) {
            const bool braces = tokens_.accept("{");
            rule.delay = braces ? expressions_.value() : expressions_.simpleValue();
            if (braces) {
                tokens_.expect("}", "after the lifetime");
            }
        }
        if (kind_ == RuleKind::Transition && tokens_.sees("{") && !tokens_.seesAssignment(1)) {
            condition(rule, {});
        }
        if (kind_ == RuleKind::Transition && atTogether()) {
            together(rule);
        } else if (kind_ == RuleKind::Transition && tokens_.accept("{")) {
            mixedAssignments(rule);
        }
        if (!tokens_.atEnd()) {
            throw SyntaxError{tokens_.peek().span,
                              "expected the end of the entry, but found " + quote(tokens_.peek().text)};
        }
        return rule;
    }

    std::vector<RuleSyntax> run() {
        std::vector<RuleSyntax> rules;
        while (!tokens_.atEnd()) {
            // With no rule before it, a stray word leaves nothing to run, so it is an error like any other.
            if (!rules.empty() && kind_ == RuleKind::Rule && atStrayWord()) {
                warnOfLostRules();
                break;
            }
            tokens_.beginRule();
            try {
                rules.push_back(kind_ == RuleKind::Derivative ? derivative() : rule());
            } catch (const SyntaxError& error) {
                error.report(reporter_);
                tokens_.skipRule();
            }
        }
        return rules;
    }

private:
    [[nodiscard]] bool atStrayWord() const {
        const Token& token = tokens_.peek();
        // A name that later releases have added ends the list of rules like any other stray word, unless it starts a
        // rule.
        if (token.startsEntry &&
            (token.kind == TokenKind::Column || findFunction(token.text) != nullptr || vocabulary_.modules != nullptr ||
             meaningsOf(token, vocabulary_, false).any() || atTogether() || !tableNamed(token, vocabulary_).empty())) {
            return false;
        }
        return token.kind == TokenKind::Column || token.text == "^" || token.text == ".." ||
               (token.kind == TokenKind::Stray && token.text.front() != ExpandedText::brokenMacro) ||
               (token.kind == TokenKind::Name && !ExpressionParser::knows(token.text) &&
                !vocabulary_.parameters.contains(token.text) &&
                std::ranges::count(vocabulary_.functions, token.text, &Function::name) == 0);
    }

    void warnOfLostRules() {
        const Token stray = tokens_.peek();
        int lost = 0;
        while (!tokens_.atEnd()) {
            lost += tokens_.take().startsEntry ? 1 : 0;
        }
        const std::string effect = lost == 0 ? "is ignored"
                                             : fmt::format("ends the rule list, as in CD++: {} {} never used", lost,
                                                           lost == 1 ? "rule is" : "rules are");
        reporter_.warning(stray.span,
                          fmt::format("stray {} {}{}", quote(stray.text), effect,
                                      stray.text == "#" ? " (comments start with %)" : ""),
                          stray.text == "#" ? Fix::replacing("#", "%") : Fix());
    }

    RuleSyntax rule() {
        RuleSyntax rule = emptyRule(tokens_.peek().span);
        if (atTogether()) {
            together(rule);
        } else if (tokens_.sees("{")) {
            rule.outputs = block(TokenKind::Port);
        } else {
            rule.outputs.push_back({"out", rule.span, expressions_.simpleValue()});
        }
        const bool assigns = tokens_.peek(1).kind == TokenKind::Variable && tokens_.seesAssignment(1);
        if (atTogether()) {
            together(rule);
        } else if (tokens_.sees("{") && (assigns || tokens_.sees("}", 1))) {
            std::ranges::move(block(TokenKind::Variable), std::back_inserter(rule.variables));
        }
        if (kind_ == RuleKind::Rule) {
            rule.delay = delay();
            condition(rule, "and a condition after the delay");
        } else if (!tokens_.atEnd()) {
            condition(rule, "and a condition: 'next' has no delay");
        }
        return rule;
    }

    /// Parses `{ rate } { condition }`, or `{ ~a := rate; $b := rate; } { condition }`.
    RuleSyntax derivative() {
        RuleSyntax rule;
        rule.span = tokens_.peek().span;
        rule.delay = {SyntaxNode{.span = rule.span}};
        if (!tokens_.accept("{")) {
            rule.outputs.push_back({"out", rule.span, expressions_.simpleValue()});
        } else {
            mixedAssignments(rule);
        }
        condition(rule, "and a condition: a derivative has no delay");
        return rule;
    }

    /// True at the start of a `together` block. The word alone is not enough, since a let or a parameter may have that
    /// name.
    [[nodiscard]] bool atTogether() const {
        const TokenKind target = tokens_.peek(2).kind;
        return tokens_.sees("together") && tokens_.sees("{", 1) && tokens_.seesAssignment(2) &&
               (target == TokenKind::Port || target == TokenKind::Variable);
    }

    /// Parses `together { ~a := 1; $b := 2; }`.
    void together(RuleSyntax& rule) {
        tokens_.take();
        tokens_.take();
        mixedAssignments(rule, true);
    }

    /// Parses assignments to ports and variables in any order, up to the closing brace.
    void mixedAssignments(RuleSyntax& rule, bool seeOldValues = false) {
        do {
            const bool ofVariable = tokens_.peek().kind == TokenKind::Variable && tokens_.seesAssignment();
            (ofVariable ? rule.variables : rule.outputs)
                .emplace_back(statement(ofVariable ? TokenKind::Variable : TokenKind::Port))
                .seesOldValues = seeOldValues;
        } while (tokens_.accept(";") && !tokens_.sees("}"));
        tokens_.expect("}", "or ';'");
    }

    void condition(RuleSyntax& rule, std::string_view purpose) {
        tokens_.expect("{", purpose);
        rule.condition = expressions_.condition();
        tokens_.expect("}", "after the condition");
        rule.span = rule.span.to(tokens_.previous().span);
    }

    ExpressionSyntax delay() {
        if (delayIsMissing()) {
            throw SyntaxError{tokens_.peek().span,
                              "a rule is a result, a delay and a condition, but only two are here"};
        }
        if (!tokens_.accept("{")) {
            return expressions_.simpleValue();
        }
        ExpressionSyntax delay = expressions_.value();
        tokens_.expect("}", "after the delay");
        return delay;
    }

    /// True when one pair of braces is all that is left of the model's last rule, or before the next whole rule.
    [[nodiscard]] bool delayIsMissing() const {
        std::size_t ahead = 1;
        while (!tokens_.sees("}", ahead) && !tokens_.peek(ahead).startsEntry) {
            ++ahead;
        }
        return tokens_.sees("{") && tokens_.sees("}", ahead) && tokens_.peek(ahead + 1).startsEntry;
    }

    /// Parses `{ ~a := 1; ~b := 2; }`, `{ $a := 1; }` or, as a result, `{ value }`.
    std::vector<AssignmentSyntax> block(TokenKind target) {
        std::vector<AssignmentSyntax> assignments;
        tokens_.take();
        while (!tokens_.accept("}")) {
            assignments.push_back(statement(target));
            if (!tokens_.accept(";") && !tokens_.sees("}") && tokens_.peek().kind != target) {
                tokens_.failExpecting("';' or '}'");
            }
        }
        return assignments;
    }

    AssignmentSyntax statement(TokenKind target) {
        const Token first = tokens_.peek();
        // `{ ~depth * 2 }` reads a port, and `{ ~depth = 2 }` is a mistyped assignment.
        const bool reads =
            !tokens_.seesAssignment() &&
            (tokens_.sees("!", 1) || (first.kind == TokenKind::Port &&
                                      std::string_view("+-*/^}").find(tokens_.peek(1).text) != std::string_view::npos));
        if (first.kind == target && !reads) {
            std::string name(tokens_.take().text.substr(1));
            while (tokens_.sees("!") && parseInteger(tokens_.peek(1).text)) {
                tokens_.take();
                name += fmt::format("!{}", parseInteger(tokens_.take().text).value_or(0));
            }
            const Span span = first.span.to(tokens_.previous().span);
            tokens_.expect(":=", "and a value");
            return {name, span, expressions_.value()};
        }
        if (target == TokenKind::Variable) {
            tokens_.failExpecting("an assignment such as '$name := 1;' or '$name!2 := 1;'");
        }
        if (first.kind == TokenKind::Variable && tokens_.seesAssignment()) {
            throw SyntaxError{first.span, "variables are assigned in braces of their own, after the result"};
        }
        ExpressionSyntax value = expressions_.value();
        const Function* outermost = value.back().function;
        const bool onlySends = outermost != nullptr && (outermost->form == Function::Form::Post ||
                                                        (outermost->form == Function::Form::Send && tokens_.sees(";")));
        return {onlySends ? "" : "out", first.span, std::move(value)};
    }

    RuleKind kind_;
    const Vocabulary& vocabulary_;
    TokenCursor tokens_;
    const Reporter& reporter_;
    ExpressionParser expressions_;
};

}  // namespace

std::vector<RuleSyntax> parseRules(const Section& section, RuleKind kind, const Vocabulary& vocabulary,
                                   const Reporter& reporter) {
    Definitions lets(Definition::Kind::Let, &section, vocabulary, reporter);
    lets.checkAll();
    const std::vector<const Entry*> entries = section.findAll(kind == RuleKind::Rule   ? "rule"
                                                              : kind == RuleKind::Next ? "next"
                                                                                       : "derivative");
    const bool hasModules = vocabulary.modules != nullptr && &section == &vocabulary.modules->section;
    if (!hasModules && kind != RuleKind::Next) {
        return RuleParser(entries, kind, lets.vocabulary(), reporter).run();
    }
    // Each entry is parsed alone, so that a mistake in the model's rule cannot run on into a module's.
    std::vector<RuleSyntax> rules;
    for (const Entry* entry : entries) {
        std::ranges::move(RuleParser({entry}, kind, lets.vocabulary(), reporter).run(), std::back_inserter(rules));
    }
    if (kind == RuleKind::Next) {
        // The added rule stands for the fluxes or the moves, which may be all that the section has.
        const Entry* shown = section.find("flux") != nullptr ? section.find("flux") : section.find("move");
        rules.push_back(emptyRule(shown != nullptr && entries.empty() ? shown->key.span : section.name.span));
    }
    if (hasModules) {
        applyAlsoEntries(rules, kind == RuleKind::Next, lets.vocabulary(), reporter);
    }
    return rules;
}

std::optional<ExpressionSyntax> parseBraced(const Entry& entry, Type type, const Vocabulary& vocabulary,
                                            const Reporter& reporter) {
    try {
        TokenCursor tokens(tokenize({&entry}), "expression");
        ExpressionParser parser(tokens, vocabulary, reporter);
        tokens.expect("{", "and an expression");
        ExpressionSyntax syntax = type == Type::Condition ? parser.condition() : parser.value();
        tokens.expect("}", "after the expression");
        if (!tokens.atEnd()) {
            throw SyntaxError{tokens.peek().span,
                              "expected the end of the entry, but found " + quote(tokens.peek().text)};
        }
        return syntax;
    } catch (const SyntaxError& error) {
        error.report(reporter);
        return std::nullopt;
    }
}

std::optional<RuleSyntax> parseGraphEntry(const Entry& entry, RuleKind kind, const Vocabulary& vocabulary,
                                          const Reporter& reporter) {
    try {
        return RuleParser({&entry}, kind, vocabulary, reporter).graphEntry(entry.key.span);
    } catch (const SyntaxError& error) {
        error.report(reporter);
        return std::nullopt;
    }
}

}  // namespace tessera::language
