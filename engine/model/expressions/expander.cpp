#include "engine/model/expressions/expander.h"

#include <fmt/format.h>

#include "engine/model/expressions/lowering.h"

namespace tessera::model {

using language::Definition;
using language::Function;
using language::Type;

Expression Expander::expand(const language::ExpressionSyntax& syntax, const Target& target) {
    terms_.begin();
    lets_.clear();
    read_.clear();
    assigned_.clear();
    const std::vector<TermId> roots = next(syntax, target);
    return lowered(terms_.formula(), roots);
}

std::vector<TermId> Expander::rootsOf(const language::ExpressionSyntax& syntax, Frame frame, const Target& target) {
    const auto count = static_cast<std::size_t>(elementCount(target.sizes.value_or(ArraySizes())));
    const Value value = write(syntax, frame);
    std::vector<TermId> roots(count, value.term);
    if (value.array) {
        const TermBuilder::Within within(terms_, syntax.back().span);
        roots = arrays_.fitted(value, target.sizes.value_or(value.array->sizes), target.name);
    }
    const auto wrong = std::ranges::find_if(roots, [this](TermId root) { return terms_[root].has(Term::IsMistaken); });
    if (wrong == roots.end()) {
        return roots;
    }
    const auto [span, message] = terms_.mistakeIn(*wrong);
    return std::vector(count, terms_.add(names_.refuse(span, 0, message)));
}

std::vector<TermId> Expander::next(const language::ExpressionSyntax& syntax, const Target& target) {
    forget(Term::IsOrdered);
    return withinLimit(static_cast<std::size_t>(elementCount(target.sizes.value_or(ArraySizes()))), syntax.back().span,
                       [&] { return rootsOf(syntax, {}, target); });
}

std::vector<TermId> Expander::ofNeighbour(const Definition& value, std::uint32_t neighbour, const Target& target) {
    return rootsOf(value.result, {{value.locals.data(), {.neighbour = neighbour}}}, target);
}

TermId Expander::placeOfNeighbour(const language::ExpressionSyntax& syntax) {
    Frame frame;
    const Value cell = write(syntax, frame);
    const Value place = atCell(cell, syntax.back(), [this](std::uint32_t neighbour) {
        const Term edge = space_.about(neighbour, {.kind = Term::Kind::Edge});
        return Value{edge.level == 0
                         ? terms_.number(neighbour)
                         : terms_.operate(language::Operator::Add, {terms_.implied(edge), terms_.number(1)})};
    });
    if (!terms_[place.at(0)].has(Term::IsMistaken)) {
        return place.at(0);
    }
    const auto [span, message] = terms_.mistakeIn(place.at(0));
    return terms_.add(names_.refuse(span, 0, message));
}

std::vector<TermId> Expander::withinLimit(std::size_t count, language::Span span,
                                          const std::function<std::vector<TermId>()>& write) {
    const bool wasTooLarge = terms_.isTooLarge();
    try {
        return write();
    } catch (const TermBuilder::TooLarge& limit) {
        // Terms with mistakes are not shared, so after an error the size says nothing.
        if (!wasTooLarge && !reporter_.diagnostics().hasErrors()) {
            reporter_.error(
                limit.span,
                fmt::format(
                    "with this, the functions, lets and sums of [{}] expand to more than a million operations; "
                    "each call is written out in full, each sum for every neighbour, and each array for every element",
                    space_.name));
        }
        currentLet_ = nullptr;
        level_ = letLevel_ = 0;
        terms_.ranges = 0;
        inCells_ = false;
        return std::vector(count, terms_.add({.kind = Term::Kind::Fault, .span = span}));
    }
}

void Expander::assign(std::uint32_t variable, TermId value) {
    assigned_[variable] = value;
    forget(Term::ReadsVariable);
}

void Expander::forgetAssignments() {
    assigned_.clear();
    forget(Term::ReadsVariable);
}

void Expander::forget(Term::Fact fact) {
    const auto hasIt = [&](const auto& known) { return (arrays_.factsOf(known.second) & fact) != 0; };
    std::erase_if(lets_, hasIt);
    std::erase_if(read_, hasIt);
}

Value Expander::write(const language::ExpressionSyntax& syntax, Frame& frame) {
    std::vector<Value> stack;
    for (const Node& node : syntax) {
        Value value = writeNode(node, std::span(stack).last(node.operands), frame);
        stack.resize(stack.size() - node.operands);
        stack.push_back(std::move(value));
    }
    return stack.back();
}

Value Expander::writeNode(const Node& node, std::span<const Value> operands, Frame& frame) {
    const auto place = [&] { return static_cast<std::size_t>(node.number); };
    switch (node.kind) {
        case Node::Kind::Literal:
        case Node::Kind::Constant:
        case Node::Kind::Operation: break;
        case Node::Kind::Local: return writeName(node, frame[place()]);
        case Node::Kind::Argument: return bind(node.definition->arguments[place()], operands[0], node.span).value;
        case Node::Kind::Defined: return writeDefined(node, operands, frame);
        case Node::Kind::Cell:
        case Node::Kind::NumberedCell:
        case Node::Kind::Self: return writeCell(node);
        case Node::Kind::PortOf: return readPort(operands[0], node);
        case Node::Kind::Variable: return writeVariable(node);
        case Node::Kind::Column: return writeColumns(node, operands);
        case Node::Kind::Tuple: {
            const TermBuilder::Within within(terms_, node.span);
            return arrays_.literal(operands);
        }
        case Node::Kind::Element: {
            const TermBuilder::Within within(terms_, node.span);
            return arrays_.element(operands[0], operands.size() > 1 ? operands[1] : Value{terms_.number(node.number)});
        }
        case Node::Kind::Call:
            if (node.function->has(Function::MeasuresNeighbour)) {
                return writeGeometry(node, operands[0]);
            }
            if (node.function->form == Function::Form::MapX || node.function->form == Function::Form::MapY) {
                return {writePosition(node)};
            }
            if (node.function->form == Function::Form::At) {
                return writeAt(node, operands[0], operands[1]);
            }
            if (node.function->has(Function::OverTime)) {
                return writeOverTime(node, operands[0]);
            }
            if (node.function->form == Function::Form::PortValue && measured_ != nullptr) {
                return {writeOutput(node)};
            }
            if (node.function->form == Function::Form::Post) {
                return writePost(node, operands);
            }
            if (node.function->has(Function::OfArrays) || (node.function->isExtreme() && operands.size() == 1)) {
                return writeOfArrays(node, operands);
            }
    }
    return writeOperation(node, operands);
}

Value Expander::writeOperation(const Node& node, std::span<const Value> operands) {
    using Form = Function::Form;
    using Tuples = ArrayBuilder::Tuples;
    const Form form = node.function != nullptr ? node.function->form : Form::Pure;
    const auto has = [&](Function::Trait trait) { return node.function != nullptr && node.function->has(trait); };
    const bool takesTuples = form == Form::Predicate || form == Form::StateCount || form == Form::Send ||
                             (node.kind == Node::Kind::Operation &&
                              operationOf(node.operation).trait == language::Operation::Trait::ComparesTuples);
    // What is written out in the model's text does not count against the limit.
    std::optional<TermBuilder::Within> within;
    if (std::ranges::any_of(operands, [](const Value& operand) { return operand.array != nullptr; })) {
        within.emplace(terms_, node.span);
    }
    Value result = arrays_.lift(
        operands, [&](std::span<const TermId> ids) { return writeSingle(node, ids); },
        has(Function::Chooses) ? Tuples::Chooses
        : takesTuples          ? Tuples::Takes
                               : Tuples::Refuses,
        form == Form::Random || has(Function::ReachesOut));
    result.holds = form == Form::PortValue ? Value::Holds::Anything : result.holds;
    return result;
}

Value Expander::writePost(const Node& node, std::span<const Value> operands) {
    const TermBuilder::Within within(terms_, node.span);
    const NamedArray* found = names_.arrayNamed(node.name, false);
    const NamedArray inbox = found != nullptr ? *found : NamedArray{{}, {node.name}};
    const TermId cell = arrays_.fitted(operands[0], {}, "the number of a cell")[0];
    const TermId delay = arrays_.fitted(operands[2], {}, "a delay")[0];
    Node element = node;
    TermId all = noTerm;
    for (std::size_t i = 0; const TermId value : arrays_.fitted(operands[1], inbox.sizes, '$' + node.name)) {
        element.name = inbox.elements[i++];
        const TermId posted = writeSingle(element, std::array{cell, value, delay});
        all = all == noTerm ? posted : terms_.operate(language::Operator::Add, {all, posted});
    }
    return {found != nullptr ? terms_.whole(all) : all};
}

TermId Expander::writeSingle(const Node& node, std::span<const TermId> operands) {
    using Form = Function::Form;
    std::vector ids(operands.begin(), operands.end());
    const std::optional<double> literal = ids.empty() ? std::nullopt : terms_[ids.back()].literal();
    const bool inGraph =
        node.function != nullptr && node.function->form == Form::CellPosition && space_.lattice.graph() != nullptr;
    Term term = inGraph ? names_.coordinate(literal, node) : names_.term(node, literal);
    ids.resize(term.operands);
    if (currentLet_ != nullptr && (term.calls(Form::Send) || term.calls(Form::SetArgument) || term.calls(Form::Post))) {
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
    } else if (const auto known = space_.steps && term.calls(Form::If) ? terms_.constant(ids[0]) : std::nullopt) {
        // A module may hold several methods, of which a parameter chooses one. The others then cost nothing.
        ids[*known == 1 ? 2 : 1] = terms_.implied({.number = undefined, .span = node.span});
    }
    return terms_.add(term, ids);
}

TermId Expander::salt() {
    using language::Operator;
    constexpr double placesPerLevel = 100'003;
    TermId salt = terms_.number(1);
    for (std::uint32_t level = letLevel_ + 1; level <= level_; ++level) {
        salt = terms_.operate(Operator::Add, {terms_.operate(Operator::Multiply, {salt, terms_.number(placesPerLevel)}),
                                              terms_.implied(space_.about(level, {.kind = Term::Kind::Edge}))});
    }
    return salt;
}

Value Expander::writeName(const Node& node, const Binding& binding) {
    if (binding.name->type == Type::Neighbour) {
        return readPort(binding.value, node);
    }
    // The index of a range is a plain number, as some functions need.
    if (const auto index = binding.value.array ? std::nullopt : terms_[binding.value.term].literal()) {
        return {terms_.add({.number = *index, .span = node.span})};
    }
    return mentioned(binding.value, node, binding.name->type);
}

Value Expander::mentioned(Value value, const Node& node, Type type) {
    if (value.term != noTerm) {
        value.term = terms_.add({.kind = Term::Kind::Use, .span = node.span, .isCondition = type == Type::Condition},
                                {value.term});
    }
    return value;
}

Value Expander::labelled(const Term& label, Value value, std::span<const Binding> parts) {
    // `sizes` is null when the value is read as one value and not as an array. A part is left out if it is a tuple only
    // in an interpretation that nothing needs.
    const auto around = [&](TermId term, const ArraySizes* sizes, std::size_t element) {
        std::vector<TermId> operands;
        for (const auto& [name, part] : parts) {
            if (sizes != nullptr && part.array && part.array->sizes == *sizes) {
                operands.push_back(part.at(element));
            } else if (part.term != noTerm && (!part.array || terms_[part.term].has(Term::IsOrdered))) {
                operands.push_back(part.term);
            }
        }
        operands.push_back(term);
        terms_.charge(sizes != nullptr ? parts.size() : 0);
        return terms_.add(label, operands);
    };
    if (value.array) {
        const TermBuilder::Within within(terms_, label.span);
        shapes_.emplace(label.name.begin, value.array->sizes);
        std::vector<TermId> elements;
        for (const TermId element : value.array->terms) {
            elements.push_back(around(element, &value.array->sizes, elements.size()));
        }
        value.array = arrays_.make(value.array->sizes, std::move(elements)).array;
    }
    value.term = value.term != noTerm ? around(value.term, nullptr, 0) : noTerm;
    return value;
}

Expander::Binding Expander::bind(const Definition::Name& name, const Value& value, language::Span span) {
    Term label{.kind = Term::Kind::Named,
               .span = span,
               .name = name.span,
               .role = Term::Role::Local,
               .isCondition = name.type == Type::Condition};
    if (name.type != Type::Neighbour || value.choice) {
        return {&name, labelled(label, value)};
    }
    // A neighbour that was never declared is a Fault, and the cell itself stands in for it.
    Value cell = value;
    cell.neighbour = value.neighbour.value_or(names_.origin());
    label.role = Term::Role::Neighbour;
    return {&name, labelled(space_.about(*cell.neighbour, label), cell)};
}

Value Expander::writeDefined(const Node& node, std::span<const Value> operands, Frame& frame) {
    const TermBuilder::Within within(terms_, node.span);
    if (node.definition->kind != Definition::Kind::Function) {
        return node.definition->kind == Definition::Kind::Let ? writeLet(node) : writeSum(node, frame);
    }
    Frame arguments;
    for (const Value& operand : operands) {
        arguments.push_back({&node.definition->arguments[arguments.size()], operand});
    }
    return writeCall(node, std::move(arguments));
}

Value Expander::writeCall(const Node& node, Frame frame) {
    const Definition& definition = *node.definition;
    for (const Definition::Name& local : definition.locals) {
        frame.push_back(bind(local, write(local.value, frame), local.value.back().span));
    }
    const Value result = write(definition.result, frame);
    return labelled({.kind = Term::Kind::Named,
                     .span = node.span,
                     .name = definition.span,
                     .isCondition = definition.type == Type::Condition},
                    result, frame);
}

Value Expander::writeLet(const Node& node) {
    const Definition& let = *node.definition;
    if (const auto known = lets_.find(&let); known != lets_.end()) {
        return mentioned(known->second, node, let.type);
    }
    LetDraws* outer = std::exchange(currentLet_, &letDraws_[node.definition]);
    currentLet_->taken = 0;
    const std::uint32_t outerLevel = std::exchange(letLevel_, level_);
    // A let means the same wherever it is used, so no branch of it is pruned because of a range around the use.
    const int outerRanges = std::exchange(terms_.ranges, 0);
    Value value = writeCall(node, {});
    terms_.ranges = outerRanges;
    currentLet_ = outer;
    letLevel_ = outerLevel;
    // A let with effects is not cached but written out at each use, since a guard may have held back its faults here.
    if ((arrays_.factsOf(value) & Term::HasEffects) == 0) {
        lets_.emplace(&let, value);
    }
    return value;
}

}  // namespace tessera::model
