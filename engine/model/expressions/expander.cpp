#include "engine/model/expressions/expander.h"

#include <fmt/format.h>

#include "engine/model/expressions/lowering.h"

namespace tessera::model {

using language::Definition;
using language::SyntaxNode;
using language::Type;

Expression Expander::expand(const language::ExpressionSyntax& syntax) {
    begin();
    const TermId root = next(syntax);
    return lowered(terms_.formula(), {&root, 1});
}

void Expander::begin() {
    terms_.begin();
    lets_.clear();
    assigned_.clear();
}

TermId Expander::next(const language::ExpressionSyntax& syntax) {
    const bool wasTooLarge = terms_.isTooLarge();
    forgetLets(Term::IsOrdered);
    try {
        Frame frame;
        return write(syntax, frame).term;
    } catch (const TermBuilder::TooLarge&) {
        if (!wasTooLarge) {
            reporter_.error(
                terms_.uses.front(),
                fmt::format("with this, the functions, lets and sums of [{}] expand to more than a million operations; "
                            "each call is written out in full, and each sum for every neighbour",
                            space_.name));
        }
        terms_.uses.clear();
        currentLet_ = nullptr;
        level_ = letLevel_ = 0;
        return terms_.add({.kind = Term::Kind::Fault, .span = syntax.back().span});
    }
}

void Expander::assign(std::uint32_t variable, TermId value) {
    assigned_[variable] = value;
    forgetLets(Term::ReadsVariable);
}

void Expander::forgetLets(Term::Fact fact) {
    std::erase_if(lets_, [&](const auto& let) { return terms_[let.second.term].has(fact); });
}

Expander::Value Expander::write(const language::ExpressionSyntax& syntax, Frame& frame) {
    std::vector<Value> stack;
    for (const SyntaxNode& node : syntax) {
        const std::span<const Value> operands = std::span(stack).last(node.operands);
        Value value;
        if (node.kind == SyntaxNode::Kind::Local) {
            value = writeName(node, frame[static_cast<std::size_t>(node.number)]);
        } else if (node.kind == SyntaxNode::Kind::Argument) {
            value =
                bind(node.definition->arguments[static_cast<std::size_t>(node.number)], operands[0], node.span).value;
        } else if (node.kind == SyntaxNode::Kind::Defined) {
            Frame arguments;
            for (const Value& operand : operands) {
                arguments.push_back({&node.definition->arguments[arguments.size()], operand});
            }
            value = writeDefined(node, frame, std::move(arguments));
        } else {
            value = writePlain(node, operands);
        }
        stack.resize(stack.size() - node.operands);
        stack.push_back(value);
    }
    return stack.back();
}

Expander::Value Expander::writePlain(const SyntaxNode& node, std::span<const Value> operands) {
    using Form = language::Function::Form;
    const Form form = node.function != nullptr ? node.function->form : Form::Pure;
    if (node.function != nullptr && node.function->has(language::Function::MeasuresNeighbour)) {
        return {writeGeometry(node, operands[0])};
    }
    if (form == Form::MapX || form == Form::MapY) {
        return {writePosition(node)};
    }
    std::vector<TermId> ids;
    std::ranges::transform(operands, std::back_inserter(ids), &Value::term);
    const std::optional<double> literal = ids.empty() ? std::nullopt : terms_[ids.back()].literal();
    Term term = form == Form::CellPosition && space_.lattice.graph() != nullptr ? names_.coordinate(literal, node)
                                                                                : names_.term(node, literal);
    ids.resize(term.operands);
    if (currentLet_ != nullptr && (term.calls(Form::Send) || term.calls(Form::SetArgument))) {
        term = names_.refuse(node.span, node.operands,
                             fmt::format("a let only names a value; put {} in a rule", node.function->name));
    } else if (term.calls(Form::Random)) {
        if (currentLet_ != nullptr && currentLet_->taken == currentLet_->numbers.size()) {
            currentLet_->numbers.push_back(draws_++);
        }
        term.draw = currentLet_ != nullptr ? currentLet_->numbers[currentLet_->taken++] : draws_++;
        term.salted = level_ > letLevel_;
        if (term.salted) {
            ids.push_back(salt());
        }
    } else if (term.kind == Term::Kind::Variable && assigned_.contains(term.variable)) {
        ids.push_back(assigned_[term.variable]);
    }
    return {terms_.add(term, ids), term.kind == Term::Kind::Read ? std::optional(term.neighbour) : std::nullopt};
}

TermId Expander::salt() {
    using language::Operator;
    constexpr double placesPerLevel = 100'003;
    TermId salt = terms_.number(1);
    for (std::uint32_t level = letLevel_ + 1; level <= level_; ++level) {
        salt = terms_.operate(Operator::Add, {terms_.operate(Operator::Multiply, {salt, terms_.number(placesPerLevel)}),
                                              terms_.implied(names_.about(level, {.kind = Term::Kind::Edge}))});
    }
    return salt;
}

Expander::Value Expander::writeName(const SyntaxNode& node, const Binding& binding) {
    if (binding.name->type == Type::Neighbour) {
        return {terms_.add(names_.read(*binding.value.neighbour, node)), binding.value.neighbour};
    }
    return {
        terms_.add({.kind = Term::Kind::Use, .span = node.span, .isCondition = binding.name->type == Type::Condition},
                   {binding.value.term})};
}

Expander::Binding Expander::bind(const Definition::Name& name, const Value& value, language::Span span) {
    Term named{.kind = Term::Kind::Named,
               .span = span,
               .name = name.span,
               .role = Term::Role::Local,
               .isCondition = name.type == Type::Condition};
    if (name.type != Type::Neighbour) {
        return {&name, {terms_.add(named, {value.term})}};
    }
    // A neighbour that was never declared is a Fault, and the cell itself stands in for it.
    const std::uint32_t neighbour = value.neighbour.value_or(names_.origin());
    named.role = Term::Role::Neighbour;
    return {&name, {terms_.add(names_.about(neighbour, named), {value.term}), neighbour}};
}

Expander::Value Expander::writeDefined(const SyntaxNode& node, Frame& frame, Frame arguments) {
    terms_.uses.push_back(node.span);
    Value value;
    switch (node.definition->kind) {
        case Definition::Kind::Function: value = writeCall(node, std::move(arguments)); break;
        case Definition::Kind::Let: value = writeLet(node); break;
        case Definition::Kind::Sum: value = writeSum(node, frame); break;
    }
    terms_.uses.pop_back();
    return value;
}

Expander::Value Expander::writeCall(const SyntaxNode& node, Frame frame) {
    const Definition& definition = *node.definition;
    for (const Definition::Name& local : definition.locals) {
        frame.push_back(bind(local, write(local.value, frame), local.value.back().span));
    }
    std::vector<TermId> parts;
    std::ranges::transform(frame, std::back_inserter(parts), [](const Binding& binding) { return binding.value.term; });
    parts.push_back(write(definition.result, frame).term);
    return {terms_.add({.kind = Term::Kind::Named,
                        .span = node.span,
                        .name = definition.span,
                        .isCondition = definition.type == Type::Condition},
                       parts)};
}

Expander::Value Expander::writeLet(const SyntaxNode& node) {
    const Definition& let = *node.definition;
    if (const auto known = lets_.find(&let); known != lets_.end()) {
        return {terms_.add({.kind = Term::Kind::Use, .span = node.span, .isCondition = let.type == Type::Condition},
                           {known->second.term})};
    }
    LetDraws* outer = std::exchange(currentLet_, &letDraws_[node.definition]);
    currentLet_->taken = 0;
    const std::uint32_t outerLevel = std::exchange(letLevel_, level_);
    const Value value = writeCall(node, {});
    currentLet_ = outer;
    letLevel_ = outerLevel;
    // A guard may have held back its faults here, so such a let is written out each time.
    if (!terms_[value.term].has(Term::HasEffects)) {
        lets_.emplace(&let, value);
    }
    return value;
}

}  // namespace tessera::model
