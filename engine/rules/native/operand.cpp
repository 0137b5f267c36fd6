#include "engine/rules/native/operand.h"

namespace tessera::rules {

Operand decided(Graph& graph, Node isTrue) {
    return {Graph::none, isTrue, graph.negation(isTrue)};
}

Operand asCondition(Graph& graph, const Operand& operand) {
    return operand.number == Graph::none ? operand
                                         : Operand{Graph::none, graph.make(Op::Equal, operand.number, graph.number(1)),
                                                   graph.make(Op::Equal, operand.number, graph.number(0))};
}

Operand tupleOf(Graph& graph, const Environment& environment, std::size_t neighbour, const Program::Port& port) {
    const auto& distances = environment.layout.distances(neighbour);
    Operand tuple{.isTuple = distances && !environment.space.wrapped && distances != CellLayout::Distances{}
                                 ? graph.make({.op = Op::Inside, .distances = *distances})
                                 : graph.truth(distances.has_value())};
    for (const std::uint32_t plane : port.planes) {
        tuple.elements.push_back(distances ? graph.load(plane, *distances) : graph.number(undefined));
    }
    return tuple;
}

std::optional<Operand> lowerOnTuples(Graph& graph, const model::Term& term, std::span<const Operand> operands,
                                     double tolerance) {
    using language::Operator;
    using Kind = model::Term::Kind;
    const Operand& a = operands.front();
    const Operand& b = operands.back();
    if (term.kind == Kind::Element) {
        return term.element < a.elements.size() ? std::optional(Operand{a.elements[term.element]}) : std::nullopt;
    }
    if (term.calls(language::Function::Form::If) && a.elements.empty() &&
        operands[1].elements.size() == b.elements.size()) {
        const Node holds = asCondition(graph, a).isTrue;
        Operand chosen{.isTuple = graph.constant(b.isTuple) == 1 && b.isTuple == operands[1].isTuple
                                      ? b.isTuple
                                      : graph.either(graph.both(holds, operands[1].isTuple),
                                                     graph.both(graph.negation(holds), b.isTuple))};
        for (std::size_t i = 0; i < b.elements.size(); ++i) {
            chosen.elements.push_back(graph.select(holds, operands[1].elements[i], b.elements[i]));
        }
        return chosen;
    }
    if (term.kind != Kind::Operation || (term.operation != Operator::Equal && term.operation != Operator::NotEqual)) {
        return std::nullopt;
    }
    const auto isUndefined = [&](const Operand& operand) {
        return operand.elements.empty() ? graph.make(Op::IsNan, operand.number) : graph.negation(operand.isTuple);
    };
    Node equal = a.elements.size() == b.elements.size() ? graph.both(a.isTuple, b.isTuple) : graph.truth(false);
    for (std::size_t i = 0; i < std::min(a.elements.size(), b.elements.size()); ++i) {
        equal = graph.both(equal, graph.equal(a.elements[i], b.elements[i], tolerance));
    }
    equal = graph.either(equal, graph.both(isUndefined(a), isUndefined(b)));
    return decided(graph, term.operation == Operator::Equal ? equal : graph.negation(equal));
}

}  // namespace tessera::rules
