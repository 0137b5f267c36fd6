#pragma once

#include <map>

#include "engine/language/definitions.h"
#include "engine/language/functions.h"
#include "engine/language/syntax.h"
#include "engine/language/token_cursor.h"
#include "engine/language/vocabulary.h"

namespace tessera::language {

/// Parses the values and conditions in rules, by the precedence of their operators. It throws SyntaxError.
class ExpressionParser {
public:
    ExpressionParser(TokenCursor& tokens, const Vocabulary& vocabulary, const Reporter& reporter);

    ExpressionSyntax value();
    ExpressionSyntax condition();
    /// Parses a value that has no operator between its parts, such as a result or a delay without braces.
    ExpressionSyntax simpleValue();

    /// Parses a value in which `n` names a neighbour. `n` is the only local name of the returned definition.
    std::shared_ptr<const Definition> valueOfNeighbour();
    /// Parses a value that stands for a neighbour.
    ExpressionSyntax neighbour(bool simple);

    /// Parses all the tokens as `name(a, b) { local := value; result }`. `depth` is the nesting depth of the parser
    /// that needs the definition.
    std::shared_ptr<const Definition> definition(Definition::Kind kind, int depth);

    /// True for the names that have meant something in a rule since the first release.
    static bool knows(std::string_view name);
    /// True for the built-in names that a model cannot hide with its own.
    static bool isKeyword(std::string_view name);
    /// True if the tokens from `ahead` on are a loop over cells, such as `for c in city)`, and not a loop over a range.
    static bool seesLoopOverCells(const TokenCursor& tokens, std::size_t ahead);

private:
    /// The type and place of a subexpression that has been parsed.
    struct Operand {
        Type type;
        Span span;
    };

    /// An argument or a local name in the current frame. The type of an argument is inferred from how it is used.
    struct Local : Definition::Name {
        bool isSettled = true;
        /// Whether the name is the index of a range, or the running value of a `fold`.
        bool isNumber = false;
        /// Whether the name is the loop variable of a sum over the cells of a space.
        bool isOfCells = false;
    };

    /// What follows the `for` of a sum.
    struct Loop {
        Token name;
        bool overRange;
        bool overCells;
    };

    ExpressionSyntax whole(int precedence, Type type);
    void expectEnd();
    Operand operation(int precedence);
    Operand unary();
    Operand power();
    Operand element(const Operand& whole);
    void refuseForeignOperator() const;
    Operand primary();
    Operand bracketed();
    Operand cell();
    Operand numberedCell();
    void readSteps(SyntaxNode& node);
    Operand finishCell(SyntaxNode node);
    Operand list(SyntaxNode node, std::string_view closing);
    std::string portAfter();
    int integer(std::string_view what);
    void require(const Operand& operand, Type type);
    Operand addNode(SyntaxNode node, Type type);

    // The functions that parse names; they are defined in expression_names.cpp.
    Operand named();
    Operand local(std::size_t place, Span span);
    Operand column(const Token& name, std::string linked);
    Operand call(const Function& function, Span start);
    Operand use(Definitions::Found found, const Token& name);
    Operand addUse(std::shared_ptr<const Definition> definition, Span start, Type type);
    std::string portArgument();
    void readArguments();
    void declare(const Token& name, Local local, std::size_t scope);
    /// Parses a whole expression into `syntax`, separately from the expression that is being parsed.
    Operand apart(ExpressionSyntax& syntax, std::optional<Type> type);
    void requireNeighbour(const SyntaxNode& node, Span span);
    [[nodiscard]] bool isNeighbour(const SyntaxNode& node) const;
    [[noreturn]] void failOnName(const Token& name) const;

    // The functions that parse sums; they are defined in expression_sums.cpp.
    void findLoops();
    Operand extreme(const Function& function, Span start);
    Operand sumOfArray(const Function& function, Span start);
    /// Parses a form with `for`. If `function` is null, the form is the array `[x for k in a..b]`.
    Operand sum(const Function* function, Span start);
    void readLoop(Definition& sum, const Loop& loop);

    static constexpr int logicLevel = precedence::connective;

    TokenCursor& tokens_;
    const Vocabulary& vocabulary_;
    const Reporter& reporter_;
    ExpressionSyntax nodes_;
    int depth_ = 0;
    std::vector<Local> frame_;
    /// The `for` clauses of the sums, keyed by the position of the bracket that opens each sum.
    std::map<std::size_t, Loop> loops_;
    /// True outside all brackets and braces, where a `(` after a parameter starts the next part of the rule.
    bool bare_ = false;
    bool inFunction_ = false;
    /// The greatest Definition::depth among the definitions used so far.
    int usedDepth_ = 0;
};

}  // namespace tessera::language
