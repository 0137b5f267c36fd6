// The part of Expander that goes over the neighbours, over ranges and over the elements of arrays.

#include <fmt/format.h>

#include "engine/model/expressions/expander.h"

namespace tessera::model {

using language::Definition;
using Form = language::Function::Form;

Value Expander::writeOfArrays(const Node& node, std::span<const Value> operands) {
    const TermBuilder::Within within(terms_, node.span);
    const language::Function& function = *node.function;
    const Value& array = operands[0];
    Value result;
    if (function.form == Form::Dot) {
        result = arrays_.dot(array, operands[1]);
    } else if (!array.array) {
        return {arrays_.mistake(
            array, fmt::format("{} takes an array, but this is one number{}", function.name,
                               function.has(language::Function::OfArrays) && !function.goesOverNeighbours()
                                   ? ""
                                   : fmt::format("; to go over the neighbours, write {}(x for n)", function.name)))};
    } else if (function.form == Form::Size) {
        result = {terms_.number(array.array->sizes[0])};
    } else if (function.form == Form::Norm) {
        result = {terms_.call("sqrt", {arrays_.dot(array, array).term})};
    } else {
        std::vector<Summation::Share> shares;
        for (const TermId element : array.array->terms) {
            shares.push_back({{.index = static_cast<double>(shares.size())}, noTerm, element});
        }
        result = {Summation(space_, terms_, function, node.number == 1).total(shares)};
    }
    return labelled(
        {.kind = Term::Kind::Named, .span = node.span, .isCondition = function.result == language::Type::Condition},
        result);
}

std::optional<TermId> Expander::inLoop(const Node& node, const std::function<void(std::uint32_t)>& visit) {
    constexpr double mostTerms = 1e9;
    if (level_ == Term::mostLevels) {
        return terms_.add(
            names_.refuse(node.span, 0, fmt::format("in a graph, sums may nest at most {} deep", level_)));
    }
    if (const double terms = level_ > 0 ? space_.lattice.graph()->termsOfSums(level_ + 1) : 0; terms > mostTerms) {
        return terms_.add(names_.refuse(node.span, 0,
                                        fmt::format("with this sum, {} are nested, which gives the cell with the most "
                                                    "edges {:.2g} terms; the limit is a billion",
                                                    level_ + 1, terms)));
    }
    visit(++level_);
    --level_;
    // The loop may not run, so the ordered terms that were computed inside it are not known after it.
    forget(Term::IsOrdered);
    return std::nullopt;
}

std::optional<TermId> Expander::forEachTurn(const Node& node, Frame& frame,
                                            const std::function<void(const Turn&)>& visit) {
    const Definition& sum = *node.definition;
    const auto take = [&](const Turn& turn) {
        frame.push_back({sum.locals.data(),
                         {.term = turn.neighbour ? noTerm : terms_.number(turn.index), .neighbour = turn.neighbour}});
        visit(turn);
        frame.pop_back();
    };
    if (!sum.first.empty()) {
        const auto bound = [&](const language::ExpressionSyntax& syntax) {
            return terms_.constant(arrays_.fitted(write(syntax, frame), {}, "a bound")[0]).value_or(undefined);
        };
        const double first = bound(sum.first);
        const double last = bound(sum.last);
        if (!isIndex(std::abs(first), INT32_MAX) || !isIndex(std::abs(last), INT32_MAX)) {
            return terms_.mistake(
                "the bounds of a range are whole numbers that are known on loading, such as numbers, parameters and "
                "size(a) - 1");
        }
        if (last - first >= ArrayBuilder::mostElements) {
            return terms_.mistake(
                fmt::format("a range may have at most 100,000 numbers, but this has {}", last - first + 1));
        }
        // An empty range has one iteration that does not count, from which its sum gets its shape.
        for (int step = 0; step == 0 || first + step <= last; ++step) {
            take({.index = first + step, .counts = first <= last});
        }
        return std::nullopt;
    }
    if (space_.neighbourhood.empty()) {
        return terms_.add(names_.refuse(node.span, 0, "a state graph has no neighbours to go over"));
    }
    if (sum.withSelf) {
        take({names_.origin()});
    }
    if (space_.lattice.graph() != nullptr) {
        return inLoop(node, [&](std::uint32_t level) { take({level}); });
    }
    for (std::uint32_t neighbour = 0; neighbour < space_.listedNeighbours; ++neighbour) {
        if (space_.isOtherCell(neighbour)) {
            take({neighbour});
        }
    }
    return std::nullopt;
}

std::vector<TermId> Expander::sumOverNeighbours(const Definition& written, std::size_t count,
                                                const std::function<std::vector<TermId>(std::uint32_t)>& shareOf) {
    std::vector<std::vector<Summation::Share>> shares(count);
    Frame frame;
    const Node node{.span = terms_.innermostUse(), .definition = {std::shared_ptr<void>(), &written}};
    const auto fault = forEachTurn(node, frame, [&](const Turn& turn) {
        for (std::size_t element = 0; const TermId share : shareOf(turn.neighbour.value_or(0))) {
            shares[element++].push_back({turn, noTerm, share});
        }
    });
    std::vector<TermId> sums;
    for (const std::vector<Summation::Share>& ofElement : shares) {
        sums.push_back(
            fault ? *fault
                  : Summation(space_, terms_, *language::findFunction("sum"), false, &written).total(ofElement));
    }
    return sums;
}

Value Expander::writeGate(const Definition& sum, const Turn& turn, Frame& frame) {
    if (!turn.counts) {
        return {terms_.number(0)};
    }
    const bool bordered = !sum.withOutside && !space_.wrapped && space_.lattice.graph() == nullptr && turn.neighbour &&
                          turn.neighbour != names_.origin();
    Value inside{bordered ? terms_.implied({.kind = Term::Kind::Inside, .neighbour = turn.neighbour.value_or(0)})
                          : noTerm};
    if (sum.where.empty()) {
        return inside;
    }
    const Value wanted = write(sum.where, frame);
    return !bordered ? wanted : arrays_.lift({inside, wanted}, [this](std::span<const TermId> ids) {
        return terms_.operate(language::Operator::And, {ids[0], ids[1]}, Term::Guard::Unsettled);
    });
}

Value Expander::writeSum(const Node& node, Frame& frame) {
    const Definition& sum = *node.definition;
    const int overRange = sum.first.empty() ? 0 : 1;
    terms_.ranges += overRange;
    const Value value = sum.function == nullptr            ? writeRows(node, frame)
                        : !sum.cells.text.empty()          ? writeOverCells(node, frame)
                        : sum.function->form == Form::Fold ? writeFold(node, frame)
                                                           : joinShares(node, frame);
    terms_.ranges -= overRange;
    const language::Type type = sum.function != nullptr ? sum.function->result : sum.type;
    return value.choice
               ? readPort(value, node)
               : labelled(
                     {.kind = Term::Kind::Named, .span = node.span, .isCondition = type == language::Type::Condition},
                     value);
}

Value Expander::writeRows(const Node& node, Frame& frame) {
    std::vector<Value> rows;
    const auto fault = forEachTurn(node, frame, [&](const Turn& turn) {
        rows.push_back(turn.counts ? write(node.definition->result, frame)
                                   : Value{terms_.mistake("this range is empty, and an array needs an element")});
    });
    return fault ? Value{*fault} : arrays_.stack(rows);
}

Value Expander::joinShares(const Node& node, Frame& frame) {
    const Definition& sum = *node.definition;
    std::vector<Summation::Share> shares;
    // The condition and the value of each iteration. An iteration without a condition has its value in both places.
    std::vector<Value> operands;
    const auto fault = forEachTurn(node, frame, [&](const Turn& turn) {
        const Value gate = writeGate(sum, turn, frame);
        const Value value = write(sum.result, frame);
        const bool gated = gate.term != noTerm || gate.array;
        shares.push_back({turn, gated ? 0 : noTerm});
        operands.insert(operands.end(), {gated ? gate : value, value});
    });
    if (fault) {
        return {*fault};
    }
    const auto sharesOf = [&](std::span<const TermId> ids) {
        for (std::size_t i = 0; i < shares.size(); ++i) {
            shares[i] = {shares[i].turn, shares[i].gate != noTerm ? ids[2 * i] : noTerm, ids[2 * i + 1]};
        }
        return std::span(shares);
    };
    Summation summation(space_, terms_, *sum.function, sum.type == language::Type::Condition, &sum);
    if (sum.givesNeighbour) {
        std::vector<TermId> ids;
        for (const Value& operand : operands) {
            ids.push_back(arrays_.fitted(operand, {}, "what picks a neighbour")[0]);
        }
        if (sum.function->form != Form::Pick) {
            return {.choice = std::make_shared<Choice>(summation.choose(sharesOf(ids)))};
        }
        const Node draw{
            .kind = Node::Kind::Call, .span = node.span, .function = language::findFunction("random"), .implied = true};
        return {.choice = std::make_shared<Choice>(summation.pick(sharesOf(ids), writeSingle(draw, {})))};
    }
    if (sum.function->form == Form::Pick) {
        return {terms_.mistake("pick goes over the neighbours, as in pick(n~pull for n)")};
    }
    // CD++ counts a tuple as any other value.
    return arrays_.lift(
        operands, [&](std::span<const TermId> ids) { return summation.total(sharesOf(ids)); },
        sum.function->form == Form::Count ? ArrayBuilder::Tuples::Takes : ArrayBuilder::Tuples::Refuses);
}

Value Expander::writeFold(const Node& node, Frame& frame) {
    const Definition& fold = *node.definition;
    Value soFar = write(fold.start, frame);
    const auto fault = forEachTurn(node, frame, [&](const Turn& turn) {
        const std::uint32_t level = space_.about(turn.neighbour.value_or(0), {}).level;
        const auto single = [this](const Value& value) {
            return arrays_.fitted(value, {}, "in a graph, the running value of a fold")[0];
        };
        const Value carried =
            level > 0 ? Value{terms_.implied({.kind = Term::Kind::Carried, .level = level}, {single(soFar)})} : soFar;
        frame.push_back({&fold.locals[1], carried});
        const Value gate = writeGate(fold, turn, frame);
        soFar = write(fold.result, frame);
        frame.pop_back();
        if (gate.term != noTerm || gate.array) {
            soFar = arrays_.lift({gate, soFar, carried}, [this](std::span<const TermId> ids) {
                return terms_.call("if", {ids[0], ids[1], ids[2]}, Term::Guard::Chosen);
            });
        }
        const Term label{.kind = Term::Kind::Named,
                         .number = turn.index,
                         .span = node.span,
                         .name = fold.locals[0].span,
                         .role = turn.neighbour ? Term::Role::Share : Term::Role::ShareOfIndex};
        soFar = labelled(space_.about(turn.neighbour.value_or(0), label), soFar);
        if (level > 0) {
            soFar = {terms_.add({.kind = Term::Kind::Fold, .level = level, .span = node.span},
                                {carried.term, single(soFar)})};
        }
    });
    return fault ? Value{*fault} : Value{soFar.term, soFar.array, soFar.holds};
}

}  // namespace tessera::model
