#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/base/geometry/shape.h"
#include "engine/language/expanded_text.h"
#include "engine/language/functions.h"
#include "engine/language/operations.h"

// Rules as they were parsed, before their names are checked against a cell space.
namespace tessera::language {

struct Definition;

/// One number, reference, operator or call in a parsed expression.
struct SyntaxNode {
    enum class Kind : std::uint8_t {
        /// A number as written, which CD++ rounds to single precision.
        Literal,
        /// A named constant, `?`, or a truth value (1, 0 or `?`).
        Constant,
        /// `offset`, and the port in `name` if one is given.
        Cell,
        /// `[number]`, with its steps on the further axes in `offset` and its port in `name`.
        NumberedCell,
        Variable,
        Operation,
        /// `function` applied to `operands` nodes; a port argument is in `name`. In a sum over the elements of an
        /// array,
        /// `number` is 1 if those are conditions.
        Call,
        /// `[a, b]`, which is an array or one of CD++'s tuples, as its use decides.
        Tuple,
        /// `x!number` or, with a second operand, `x!(index)`.
        Element,
        /// The cell itself, with its port in `name`.
        Self,
        /// The name at the place `number` in the frame; if it is a neighbour, with its port in `name`.
        Local,
        /// Makes the node before it the argument `number` of `definition`.
        Argument,
        /// A use of `definition`, with its arguments as operands.
        Defined,
        /// `name` is `table.column`, or a table alone for all its columns. Its operand, if any, is the key.
        Column,
        /// The port in `name` of the neighbour that its operand stands for.
        PortOf,
    };

    Kind kind = Kind::Literal;
    /// The node and all its operands.
    Span span;
    std::uint32_t operands = 0;
    double number = 0;
    Operator operation = Operator::Add;
    const Function* function = nullptr;
    std::string name{};
    Offset offset{};
    std::shared_ptr<const Definition> definition{};
    /// The author wrote it only as a part of something else, as the first two of `min(a, b, c)`.
    bool implied = false;
};

/// A tree in postfix order: operands come before their node. Being flat, it can be of any depth.
using ExpressionSyntax = std::vector<SyntaxNode>;

/// A parsed function, `let` or sum: something that is written once and expanded where it is used. Every form with a
/// `for` counts as a sum.
///
/// A function or a `let` has a frame of names: its arguments, then its local names. A sum adds its neighbour or index
/// to the frame of what it stands in, and a `fold` then adds its running value.
struct Definition {
    enum class Kind : std::uint8_t { Function, Let, Sum };

    /// An argument, a local name, or the neighbour of a sum.
    struct Name {
        std::string text;
        Span span;
        Type type = Type::Value;
        /// Only a local name has one.
        ExpressionSyntax value{};
    };

    Kind kind = Kind::Function;
    Span span;
    std::vector<Name> arguments{};
    std::vector<Name> locals{};
    /// Of a sum, what each neighbour gives.
    ExpressionSyntax result{};
    Type type = Type::Value;
    /// Of a sum: which one it is, and its condition if it has any. `[x for k in 0..4]` has no function.
    const language::Function* function = nullptr;
    ExpressionSyntax where{};
    bool hasTuples = false;
    /// How deep definitions nest in it, counting itself.
    int depth = 1;
    /// The bounds of a sum over a range. They are empty for one over the neighbours.
    ExpressionSyntax first{};
    ExpressionSyntax last{};
    /// What the running value of a `fold` starts as.
    ExpressionSyntax start{};
    bool withSelf = false;
    /// Its result is a neighbour, whose ports can be read.
    bool givesNeighbour = false;
    /// The space, zone or region whose cells a sum goes over. Its text is empty for any other sum.
    Name cells{};
    /// A sum over neighbours takes those beyond an open border too.
    bool withOutside = false;
};

/// True if it makes a tuple or takes one apart.
inline bool hasTuples(const ExpressionSyntax& expression) {
    return std::ranges::any_of(expression, [](const SyntaxNode& node) {
        return node.kind == SyntaxNode::Kind::Tuple || node.kind == SyntaxNode::Kind::Element ||
               (node.definition && node.definition->hasTuples);
    });
}

/// A parsed assignment: `~port := value;` or `$variable := value;`. A bare `send(...);` has no target, and that of an
/// element is such as `s!1`.
struct AssignmentSyntax {
    std::string target;
    Span span;
    ExpressionSyntax value;
    /// It stands in a `together` block, and sees the variables as they were before the rule.
    bool seesOldValues = false;
};

/// A parsed rule. In a derivative, the assignments give rates of change, and there is no delay.
struct RuleSyntax {
    Span span;
    std::vector<AssignmentSyntax> outputs;
    std::vector<AssignmentSyntax> variables;
    ExpressionSyntax delay;
    ExpressionSyntax condition;
};

/// What a section of rules says besides its `next` rules, in a space whose cells step together.
struct StepSyntax {
    /// What is written for one port that has a flux.
    struct Flux {
        std::string port;
        Span span;
        /// Their one local name is the neighbour `n`. `atBorder` is null if nothing passes there.
        std::shared_ptr<const Definition> between{};
        std::shared_ptr<const Definition> atBorder{};
        /// Empty for 1.
        ExpressionSyntax capacity{};
        bool isLimited = false;
    };
    /// A wish to change places with a neighbour.
    struct Move {
        ExpressionSyntax neighbour;
        ExpressionSyntax condition;
    };

    std::vector<Flux> fluxes;
    std::vector<Move> moves;
};

}  // namespace tessera::language
