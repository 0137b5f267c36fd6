// The part of Expander that gives the places of cells and of their neighbours.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/model/expressions/expander.h"
#include "engine/model/geometry/ground.h"

namespace tessera::model {
namespace {

language::SyntaxNode asCallOf(std::string_view function, language::SyntaxNode node) {
    node.function = language::findFunction(function);
    return node;
}

}  // namespace

TermId Expander::byParity(double even, double odd) {
    return terms_.call("if", {terms_.implied({.kind = Term::Kind::Odd}), terms_.number(odd), terms_.number(even)});
}

Value Expander::writeGeometry(const Node& node, const Value& cell) {
    return atCell(cell, node, [&](std::uint32_t neighbour) {
        const language::Function::Form form = node.function->form;
        if (form != language::Function::Form::Offset && form != language::Function::Form::EdgeNormal) {
            return Value{measure(node, neighbour)};
        }
        const TermBuilder::Within within(terms_, node.span);
        std::vector way{measure(asCallOf("east", node), neighbour), measure(asCallOf("north", node), neighbour)};
        if (form == language::Function::Form::EdgeNormal) {
            const TermId length = measure(asCallOf("distance", node), neighbour);
            std::ranges::transform(way, way.begin(), [&](TermId part) {
                return terms_.operate(language::Operator::Divide, {part, length});
            });
        }
        return arrays_.make({2}, std::move(way));
    });
}

Value Expander::writeAt(const Node& node, const Value& cell, const Value& value) {
    const TermBuilder::Within within(terms_, node.span);
    if (space_.lattice.graph() != nullptr) {
        return {terms_.mistake("at needs a lattice; in a graph, put the value into a port, and read that")};
    }
    return atCell(cell, node, [&](std::uint32_t neighbour) {
        std::vector<TermId> roots = value.array ? value.array->terms : std::vector{value.term};
        if (neighbour == names_.origin()) {
            return value;
        }
        // The result is cached, because each call of a function asks again for the same view.
        const std::string key = fmt::format("at {} {} {}", neighbour, fmt::join(roots, ","),
                                            fmt::join(value.array ? value.array->sizes : ArraySizes(), ","));
        if (const auto known = read_.find(key); known != read_.end()) {
            return known->second;
        }
        roots = NeighbourView(space_, names_, terms_)
                    .of(std::move(roots), neighbour, space_.lattice.hasParities() ? std::vector{0, 1} : std::vector{0},
                        "a cell cannot know this of its neighbour; put it into a port or an attribute");
        return read_[key] = value.array ? arrays_.make(value.array->sizes, std::move(roots)) : Value{roots[0]};
    });
}

TermId Expander::measure(const Node& node, std::uint32_t neighbour) {
    if (space_.lattice.graph() != nullptr) {
        return terms_.add(names_.measure(neighbour, node));
    }
    const auto [even, odd] = names_.geometry(neighbour, node);
    if (even == odd) {
        return terms_.add({.number = even, .span = node.span});
    }
    const TermBuilder::Within within(terms_, node.span);
    return terms_.whole(byParity(even, odd));
}

/// The first axis of a scenario's grid runs to the south, and the second to the east.
Choice Expander::edgeAt(const Node& node) {
    using language::Operator;
    const TermBuilder::Within within(terms_, node.span);
    Choice choice;
    const auto fault = inLoop(node, [&](std::uint32_t level) {
        const auto miss = [&](std::string_view direction, int steps) {
            const Term found = names_.measure(level, asCallOf(direction, node));
            return terms_.call("abs",
                               {terms_.operate(Operator::Subtract, {terms_.implied(found), terms_.number(steps)})});
        };
        const TermId isThere = terms_.operate(
            Operator::Less,
            {terms_.operate(Operator::Add, {miss("east", node.offset.steps[1]), miss("north", -node.offset.steps[0])}),
             terms_.number(1)});
        const Summation::Share place{{level}, isThere, terms_.implied(space_.about(level, {.kind = Term::Kind::Edge}))};
        choice.edge = Summation(space_, terms_, *language::findFunction("min"), false).total({&place, 1});
    });
    choice.edge = fault.value_or(choice.edge);
    return choice;
}

/// A coordinate grows evenly with the row and the column, but for a shift of the cells of odd parity.
TermId Expander::writePosition(const Node& node) {
    using language::Operator;
    if (space_.lattice.graph() != nullptr) {
        return terms_.add(names_.measure(0, node));
    }
    const auto at = [&, ground = Ground(space_)](RowColumn cell) {
        return node.function->form == language::Function::Form::MapX ? ground.position(cell).x
                                                                     : ground.position(cell).y;
    };
    const std::array steps{(at({2, 0}) - at({0, 0})) / 2, (at({0, 2}) - at({0, 0})) / 2};
    const TermBuilder::Within within(terms_, node.span);
    TermId sum = terms_.number(at({0, 0}));
    for (const int axis : {0, 1}) {
        const TermId place = terms_.call("cellpos", {terms_.number(axis)});
        sum = terms_.operate(Operator::Add,
                             {sum, terms_.operate(Operator::Multiply, {place, terms_.number(steps[axis])})});
    }
    if (!space_.lattice.isSquare()) {
        sum = terms_.operate(Operator::Add, {sum, byParity(0, at({1, 0}) - at({0, 0}) - steps[0])});
    }
    return terms_.whole(sum);
}

}  // namespace tessera::model
