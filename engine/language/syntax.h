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
        /// The neighbour at `offset`, with its port in `name` if one is given.
        Cell,
        /// The neighbour `[number]`, with its steps on the further axes in `offset` and its port in `name`.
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
        /// The argument or local name at index `number` in the frame. If it is a neighbour, its port is in `name`.
        Local,
        /// Marks the node before it as argument `number` of `definition`.
        Argument,
        /// A use of `definition`, with its arguments as operands.
        Defined,
        /// `name` is `table.column`, or a table alone for all its columns. Its operand, if any, is the key.
        Column,
        /// The port in `name` of the neighbour that its operand stands for.
        PortOf,
    };

    Kind kind = Kind::Literal;
    /// The span of the node together with all its operands.
    Span span;
    std::uint32_t operands = 0;
    double number = 0;
    Operator operation = Operator::Add;
    const Function* function = nullptr;
    std::string name{};
    Offset offset{};
    std::shared_ptr<const Definition> definition{};
    /// Whether the node is only an implicit part of what the author wrote, such as `min(a, b)` within `min(a, b, c)`.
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
        /// The expression of a local name. It is empty for an argument or a neighbour.
        ExpressionSyntax value{};
    };

    Kind kind = Kind::Function;
    Span span;
    std::vector<Name> arguments{};
    std::vector<Name> locals{};
    /// The expression of the result. In a sum, it is the term that each neighbour contributes.
    ExpressionSyntax result{};
    Type type = Type::Value;
    /// The function of a sum, and its `where` condition if it has one. `[x for k in 0..4]` has no function.
    const language::Function* function = nullptr;
    ExpressionSyntax where{};
    bool hasTuples = false;
    /// How deeply definitions are nested in this one, counting itself.
    int depth = 1;
    /// The bounds of a sum over a range. They are empty for a sum over the neighbours.
    ExpressionSyntax first{};
    ExpressionSyntax last{};
    /// The initial running value of a `fold`.
    ExpressionSyntax start{};
    bool withSelf = false;
    /// Whether the result is a neighbour, whose ports can be read.
    bool givesNeighbour = false;
    /// The space, zone or region whose cells a sum goes over. Its text is empty for any other sum.
    Name cells{};
    /// Whether a sum over the neighbours includes those beyond an open border.
    bool withOutside = false;
};

/// True if the expression makes a tuple or takes one apart.
inline bool hasTuples(const ExpressionSyntax& expression) {
    return std::ranges::any_of(expression, [](const SyntaxNode& node) {
        return node.kind == SyntaxNode::Kind::Tuple || node.kind == SyntaxNode::Kind::Element ||
               (node.definition && node.definition->hasTuples);
    });
}

/// A parsed assignment: `~port := value;` or `$variable := value;`. A bare `send(...);` has no target, and the target
/// of an assignment to an element looks like `s!1`.
struct AssignmentSyntax {
    std::string target;
    Span span;
    ExpressionSyntax value;
    /// Whether the assignment is in a `together` block, and so sees the variables as they were before the rule.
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

/// The parsed fluxes and moves of a section of rules, in a space whose cells step together.
struct StepSyntax {
    /// The parsed entries of one port that has a flux.
    struct Flux {
        std::string port;
        Span span;
        /// The flux between two cells and the flux across the border. Their only local name is the neighbour `n`.
        /// `atBorder` is null if nothing crosses the border.
        std::shared_ptr<const Definition> between{};
        std::shared_ptr<const Definition> atBorder{};
        /// The expression of the capacity. If it is empty, the capacity is 1.
        ExpressionSyntax capacity{};
        bool isLimited = false;
    };
    /// A `move` entry: a cell's request to change places with a neighbour.
    struct Move {
        ExpressionSyntax neighbour;
        ExpressionSyntax condition;
    };

    std::vector<Flux> fluxes;
    std::vector<Move> moves;
};

}  // namespace tessera::language
