// The part of Expander that gives the places of cells and of their neighbours.

#include "engine/model/expressions/expander.h"
#include "engine/model/geometry/ground.h"

namespace tessera::model {

TermId Expander::byParity(double even, double odd) {
    return terms_.call("if", {terms_.implied({.kind = Term::Kind::Odd}), terms_.number(odd), terms_.number(even)});
}

/// If the neighbour became a Fault, the fault stands for the whole.
TermId Expander::writeGeometry(const language::SyntaxNode& node, const Value& cell) {
    if (terms_[cell.term].kind != Term::Kind::Read) {
        return cell.term;
    }
    if (space_.lattice.graph() != nullptr) {
        return terms_.add(names_.measure(*cell.neighbour, node));
    }
    const auto [even, odd] = names_.geometry(*cell.neighbour, node);
    if (even == odd) {
        return terms_.add({.number = even, .span = node.span});
    }
    terms_.uses.push_back(node.span);
    const TermId chosen = terms_.whole(byParity(even, odd));
    terms_.uses.pop_back();
    return chosen;
}

/// A coordinate grows evenly with the row and the column, but for a shift of the cells of odd parity.
TermId Expander::writePosition(const language::SyntaxNode& node) {
    using language::Operator;
    if (space_.lattice.graph() != nullptr) {
        return terms_.add(names_.measure(0, node));
    }
    const auto at = [&, ground = Ground(space_)](RowColumn cell) {
        return node.function->form == language::Function::Form::MapX ? ground.position(cell).x
                                                                     : ground.position(cell).y;
    };
    const std::array steps{(at({2, 0}) - at({0, 0})) / 2, (at({0, 2}) - at({0, 0})) / 2};
    terms_.uses.push_back(node.span);
    TermId sum = terms_.number(at({0, 0}));
    for (const int axis : {0, 1}) {
        const TermId place = terms_.call("cellpos", {terms_.number(axis)});
        sum = terms_.operate(Operator::Add,
                             {sum, terms_.operate(Operator::Multiply, {place, terms_.number(steps[axis])})});
    }
    if (!space_.lattice.isSquare()) {
        sum = terms_.operate(Operator::Add, {sum, byParity(0, at({1, 0}) - at({0, 0}) - steps[0])});
    }
    sum = terms_.whole(sum);
    terms_.uses.pop_back();
    return sum;
}

}  // namespace tessera::model
