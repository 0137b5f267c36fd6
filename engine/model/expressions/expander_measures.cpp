// The part of Expander that takes a measure apart into quantities: its sums over cells, its functions over time and the
// outputs that it reads.

#include <ranges>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/model/expressions/expander.h"

namespace tessera::model {

using language::Operator;

void Expander::writeMeasuresOf(Model& model, std::size_t space) {
    measured_ = &model;
    placeOfSpace_ = space;
    names_.isStrict = names_.keepsLiterals = true;
}

TermId Expander::addQuantity(Quantity quantity, TermId value) {
    constexpr std::size_t mostQuantities = 10'000;
    std::vector<Quantity>& quantities = measured_->measures.quantities;
    if (value != noTerm && terms_[value].has(Term::IsMistaken)) {
        return value;
    }
    if (quantities.size() >= mostQuantities) {
        return terms_.mistake(
            "the measures of a model may have at most 10,000 sums over cells and functions over time");
    }
    quantity.span = terms_.innermostUse();
    quantity.space = placeOfSpace_;
    quantity.value = value != noTerm ? Expression{.formula = terms_.formula()}.part(value) : Expression();
    quantities.push_back(std::move(quantity));
    return terms_.implied({.kind = Term::Kind::Call,
                           .function = language::unnamedFunction(language::Function::Form::Measure),
                           .text = static_cast<std::uint32_t>(quantities.size() - 1)});
}

Value Expander::writeOverCells(const Node& node, Frame& frame) {
    using Form = language::Function::Form;
    const language::Definition& sum = *node.definition;
    const std::string& name = sum.cells.text;
    const bool isWhole = !space_.neighbourhood.empty() && (name == space_.name || name == "cells");
    if (measured_ == nullptr) {
        return {terms_.mistake(
            "only a measure can go over the cells of a space; name this in [measures], and read it by that name")};
    }
    if (!isWhole && !space_.regions.contains(name)) {
        std::vector<std::string> known;
        std::ranges::transform(measured_->spaces, std::back_inserter(known), &CellSpaceModel::name);
        std::ranges::for_each(measured_->spaces, [&](const CellSpaceModel& space) {
            std::ranges::copy(std::views::keys(space.regions), std::back_inserter(known));
        });
        return {terms_.add(
            names_.refuse(sum.cells.span, 0,
                          std::ranges::count(known, name) > 0
                              ? fmt::format("this measure goes over [{}] already; give each space a measure of its "
                                            "own, and join those in a third",
                                            space_.name)
                              : "there is no cell space, zone or region " + quote(name) + suggestion(name, known)))};
    }
    const bool wasInCells = std::exchange(inCells_, true);
    names_.keepsLiterals = false;
    frame.push_back({sum.locals.data(), {.neighbour = names_.origin()}});
    const Value value = write(sum.result, frame);
    const Value gate = sum.where.empty() ? value : write(sum.where, frame);
    frame.pop_back();
    inCells_ = wasInCells;
    names_.keepsLiterals = !inCells_;

    return arrays_.lift({gate, value}, [&](std::span<const TermId> ids) {
        const auto total = [&](std::string_view function, TermId share, bool ofConditions) {
            const Summation::Share own{{}, sum.where.empty() ? noTerm : ids[0], share};
            const auto kind = function == "min"   ? Quantity::Kind::Least
                              : function == "max" ? Quantity::Kind::Greatest
                                                  : Quantity::Kind::Sum;
            return addQuantity(
                {.kind = kind, .region = isWhole ? "" : name},
                Summation(space_, terms_, *language::findFunction(function), ofConditions).total({&own, 1}));
        };
        const Form form = sum.function->form;
        if (form == Form::Mean) {
            const TermId all = total("sum", ids[1], false);
            return terms_.operate(Operator::Divide, {all, total("sum", terms_.number(1), false)});
        }
        if (form == Form::Any || form == Form::All) {
            const TermId found =
                total("count", form == Form::Any ? ids[1] : terms_.operate(Operator::Not, {ids[1]}), true);
            return terms_.operate(form == Form::Any ? Operator::Greater : Operator::Equal, {found, terms_.number(0)});
        }
        return total(sum.function->name, ids[1], sum.type == language::Type::Condition);
    });
}

Value Expander::writeOverTime(const Node& node, const Value& operand) {
    using Form = language::Function::Form;
    const TermBuilder::Within within(terms_, node.span);
    if (measured_ == nullptr) {
        return {terms_.mistake(fmt::format(
            "only a measure can use {}; name this in [measures], and read it by that name", node.function->name))};
    }
    static const std::map<Form, Quantity::Kind> kinds{{Form::Peak, Quantity::Kind::Peak},
                                                      {Form::TimeOfPeak, Quantity::Kind::TimeOfPeak},
                                                      {Form::Integral, Quantity::Kind::Integral},
                                                      {Form::FirstTime, Quantity::Kind::FirstTime}};
    return arrays_.lift({operand}, [&](std::span<const TermId> ids) {
        return addQuantity({.kind = kinds.at(node.function->form)}, ids[0]);
    });
}

TermId Expander::writeOutput(const Node& node) {
    const TermBuilder::Within within(terms_, node.span);
    std::vector<std::string> names;
    for (PortId id = 0; id < measured_->ports.size(); ++id) {
        if (const Port& port = measured_->ports[id]; port.owner == Model::top && port.direction == Direction::Out) {
            if (port.name == node.name) {
                return addQuantity({.kind = Quantity::Kind::Output, .port = id}, noTerm);
            }
            names.push_back(port.name);
        }
    }
    return terms_.mistake("in a measure, portValue reads an output of [top], which has no " + quote(node.name) +
                          suggestion(node.name, names));
}

}  // namespace tessera::model
