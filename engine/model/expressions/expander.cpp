#include "engine/model/expressions/expander.h"

#include <fmt/format.h>

#include "engine/model/geometry/ground.h"

namespace tessera::model {
namespace {

using language::Definition;
using language::Operator;
using language::SyntaxNode;
using language::Type;
using Code = Instruction::Code;
using Form = language::Function::Form;
using Role = Instruction::Role;

/// Thrown to give up an expression that grows past the limit.
struct TooLarge {};

}  // namespace

Expression Expander::expand(const language::ExpressionSyntax& syntax) {
    const bool wasTooLarge = expanded_ > mostExpanded;
    writer_ = CodeWriter(space_.dialect);
    lets_.clear();
    uses_.clear();
    currentLet_ = nullptr;
    level_ = letLevel_ = 0;
    try {
        Frame frame;
        write(syntax, frame);
        return std::move(writer_).finish();
    } catch (const TooLarge&) {
        if (!wasTooLarge) {
            reporter_.error(
                uses_.front(),
                fmt::format("with this, the functions, lets and sums of [{}] expand to more than a million operations; "
                            "each call is written out in full, and each sum for every neighbour",
                            space_.name));
        }
        return {{{.code = Code::Fault, .span = syntax.back().span}}, 1};
    }
}

void Expander::emit(const Instruction& instruction) {
    if (!uses_.empty() && ++expanded_ > mostExpanded) {
        throw TooLarge();
    }
    writer_.append(instruction);
}

void Expander::constant(double number) {
    emit({.number = number, .span = uses_.back(), .implied = true});
}

void Expander::operate(Operator operation) {
    emit({.code = Code::Operation,
          .operation = operation,
          .operands = operation == Operator::Not ? 1U : 2U,
          .span = uses_.back(),
          .implied = true});
}

void Expander::call(std::string_view function, std::uint32_t operands) {
    emit({.code = Code::Call,
          .operands = operands,
          .function = language::findFunction(function),
          .span = uses_.back(),
          .implied = true});
}

void Expander::write(const language::ExpressionSyntax& syntax, Frame& frame) {
    Frame arguments;
    for (const SyntaxNode& node : syntax) {
        const auto place = static_cast<std::size_t>(
            node.kind == SyntaxNode::Kind::Local || node.kind == SyntaxNode::Kind::Argument ? node.number : 0);
        if (node.kind == SyntaxNode::Kind::Local) {
            writeName(node, frame[place]);
        } else if (node.kind == SyntaxNode::Kind::Argument) {
            arguments.push_back(bind(node.definition->arguments[place], node.span));
        } else if (node.kind == SyntaxNode::Kind::Defined) {
            uses_.push_back(node.span);
            if (node.definition->kind == Definition::Kind::Sum) {
                writeSum(node, frame);
            } else if (node.definition->kind == Definition::Kind::Let) {
                writeLet(node);
            } else {
                writeCall(node, {arguments.end() - node.operands, arguments.end()}, Instruction::noRegister);
                arguments.resize(arguments.size() - node.operands);
            }
            uses_.pop_back();
        } else if (node.function != nullptr && node.function->form >= Form::Distance &&
                   node.function->form <= Form::Weight) {
            writeGeometry(node);
        } else if (node.function != nullptr &&
                   (node.function->form == Form::MapX || node.function->form == Form::MapY)) {
            writePosition(node);
        } else {
            writePlain(node);
        }
    }
}

void Expander::writePlain(const SyntaxNode& node) {
    if (space_.lattice.graph() != nullptr && node.function != nullptr && node.function->form == Form::CellPosition) {
        const std::optional<double> axis = lastConstant(writer_.expression());
        if (axis) {
            writer_.dropLast();
        }
        emit(names_.coordinate(axis, node));
        return;
    }
    Instruction instruction = names_.instruction(node, writer_.expression());
    if (currentLet_ != nullptr && (instruction.calls(Form::Send) || instruction.calls(Form::SetArgument))) {
        instruction = names_.refuse(node.span, node.operands,
                                    fmt::format("a let only names a value; put {} in a rule", node.function->name));
    } else if (instruction.calls(Form::Random)) {
        LetDraws& draws = currentDraws();
        if (draws.taken == draws.numbers.size()) {
            draws.numbers.push_back(draws_++);
        }
        instruction.index = draws.numbers[draws.taken++];
    }
    if (instruction.calls(Form::Random) && level_ > letLevel_) {
        writeSalt();
        instruction.salted = true;
        ++instruction.operands;
    }
    emit(instruction);
}

void Expander::writeSalt() {
    constexpr double placesPerLevel = 100'003;
    constant(1);
    for (std::uint32_t level = letLevel_ + 1; level <= level_; ++level) {
        constant(placesPerLevel);
        operate(Operator::Multiply);
        emit({.code = Code::Edge, .index = level, .span = uses_.back(), .implied = true});
        operate(Operator::Add);
    }
}

/// Its neighbour has just been written. If that became a Fault, the fault stands for the whole.
void Expander::writeGeometry(const SyntaxNode& node) {
    const Instruction& last = writer_.expression().code.back();
    if (last.code != Code::Neighbour) {
        return;
    }
    if (space_.lattice.graph() != nullptr) {
        const Instruction measure = names_.measure(last.index, node);
        writer_.dropLast();
        emit(measure);
        return;
    }
    const auto [even, odd] = names_.geometry(last.index, node);
    writer_.dropLast();
    if (even == odd) {
        emit({.number = even, .span = node.span});
        return;
    }
    uses_.push_back(node.span);
    emit({.code = Code::Odd, .span = node.span, .implied = true});
    constant(odd);
    constant(even);
    call("if", 3);
    emit({.code = Code::Named, .operands = 1, .index = Instruction::noRegister, .span = node.span});
    uses_.pop_back();
}

/// A coordinate grows evenly with the row and the column, but for a shift of the cells of odd parity.
void Expander::writePosition(const SyntaxNode& node) {
    if (space_.lattice.graph() != nullptr) {
        emit(names_.measure(0, node));
        return;
    }
    const auto at = [&, ground = Ground(space_)](RowColumn cell) {
        return node.function->form == Form::MapX ? ground.position(cell).x : ground.position(cell).y;
    };
    const std::array steps{(at({2, 0}) - at({0, 0})) / 2, (at({0, 2}) - at({0, 0})) / 2};
    uses_.push_back(node.span);
    constant(at({0, 0}));
    for (const int axis : {0, 1}) {
        constant(axis);
        call("cellpos", 1);
        constant(steps[axis]);
        operate(Operator::Multiply);
        operate(Operator::Add);
    }
    if (!space_.lattice.isSquare()) {
        emit({.code = Code::Odd, .span = node.span, .implied = true});
        constant(at({1, 0}) - at({0, 0}) - steps[0]);
        constant(0);
        call("if", 3);
        operate(Operator::Add);
    }
    emit({.code = Code::Named, .operands = 1, .index = Instruction::noRegister, .span = node.span});
    uses_.pop_back();
}

void Expander::writeName(const SyntaxNode& node, const Binding& binding) {
    if (binding.name->type == Type::Neighbour) {
        emit(names_.read(binding.index, node));
    } else {
        emit({.code = Code::Recall,
              .index = binding.index,
              .span = node.span,
              .name = binding.name->span,
              .isCondition = binding.name->type == Type::Condition});
    }
}

/// Gives a name to what has just been written.
Expander::Binding Expander::bind(const Definition::Name& name, language::Span span) {
    Instruction named{.code = Code::Named,
                      .operands = 1,
                      .index = Instruction::noRegister,
                      .span = span,
                      .name = name.span,
                      .role = Role::Local,
                      .isCondition = name.type == Type::Condition};
    if (name.type == Type::Neighbour) {
        const Instruction& last = writer_.expression().code.back();
        named.role = Role::Neighbour;
        named.port = last.code == Code::Neighbour ? last.index : names_.origin();
    } else {
        named.index = writer_.takeRegister();
    }
    emit(named);
    return {&name, name.type == Type::Neighbour ? named.port : named.index};
}

void Expander::writeCall(const SyntaxNode& node, Frame frame, std::uint32_t keepIn) {
    const Definition& definition = *node.definition;
    for (const Definition::Name& local : definition.locals) {
        write(local.value, frame);
        frame.push_back(bind(local, local.value.back().span));
    }
    write(definition.result, frame);
    emit({.code = Code::Named,
          .operands = static_cast<std::uint32_t>(frame.size() + 1),
          .index = keepIn,
          .span = node.span,
          .name = definition.span,
          .isCondition = definition.type == Type::Condition});
    for (const Binding& binding : frame) {
        if (binding.name->type != Type::Neighbour) {
            writer_.release(binding.index);
        }
    }
}

void Expander::writeLet(const SyntaxNode& node) {
    const Definition& let = *node.definition;
    if (const auto known = lets_.find(&let); known != lets_.end()) {
        emit({.code = Code::Recall,
              .index = known->second,
              .span = node.span,
              .name = let.span,
              .isCondition = let.type == Type::Condition});
        return;
    }
    LetDraws* outer = std::exchange(currentLet_, &letDraws_[node.definition]);
    currentLet_->taken = 0;
    const std::uint32_t outerLevel = std::exchange(letLevel_, level_);
    const std::uint32_t index = writer_.takeRegister();
    writeCall(node, {}, index);
    currentLet_ = outer;
    letLevel_ = outerLevel;
    // A guard may have held back its faults here, so such a let is written out each time.
    if (writer_.topHasEffects()) {
        writer_.release(index);
    } else {
        lets_.emplace(&let, index);
    }
}

double Expander::overNone(const language::Function& sum) const {
    if (!sum.isExtreme()) {
        return sum.form == Form::All ? 1 : 0;
    }
    const double most = space_.arithmetic == Arithmetic::Cdpp ? std::numeric_limits<double>::max()
                                                              : std::numeric_limits<double>::infinity();
    return sum.name == "min" ? most : -most;
}

void Expander::writeSum(const SyntaxNode& node, Frame& frame) {
    if (space_.neighbourhood.empty() || level_ == Instruction::mostLevels) {
        emit(names_.refuse(node.span, 0,
                           level_ == 0 ? "a state graph has no neighbours to go over"
                                       : fmt::format("in a graph, sums may nest at most {} deep", level_)));
        return;
    }
    constexpr double mostTerms = 1e9;
    if (const double terms = level_ > 0 ? space_.lattice.graph()->termsOfSums(level_ + 1) : 0; terms > mostTerms) {
        emit(names_.refuse(node.span, 0,
                           fmt::format("with this sum, {} are nested, which gives the cell with the most edges {:.2g} "
                                       "terms; the limit is a billion",
                                       level_ + 1, terms)));
        return;
    }
    space_.lattice.graph() != nullptr ? writeSumOverEdges(node, frame) : writeUnrolledSum(node, frame);
    emit({.code = Code::Named,
          .operands = 1,
          .index = Instruction::noRegister,
          .span = node.span,
          .isCondition = node.definition->function->result == Type::Condition});
}

void Expander::takeShare(const SyntaxNode& node, std::uint32_t neighbour, bool first) {
    const language::Function& sum = *node.definition->function;
    emit({.code = Code::Named,
          .operands = 1,
          .index = Instruction::noRegister,
          .port = neighbour,
          .span = node.span,
          .name = node.definition->locals[0].span,
          .role = Role::Share,
          .isCondition = sum.result == Type::Condition});
    if (!first && sum.isExtreme()) {
        call(sum.name, 2);
    } else if (!first) {
        operate(sum.form == Form::Any ? Operator::Or : sum.form == Form::All ? Operator::And : Operator::Add);
    }
}

void Expander::writeLoop(double initial, const std::function<void()>& step) {
    constant(initial);
    emit({.code = Code::Loop, .operands = 1, .index = ++level_, .span = uses_.back(), .implied = true});
    const auto before = lets_;
    step();
    // The loop may not run, so what it has computed is not known after it.
    for (const auto& [let, index] : std::exchange(lets_, before)) {
        if (!before.contains(let)) {
            writer_.release(index);
        }
    }
    emit({.code = Code::Repeat, .operands = 1, .index = level_--, .span = uses_.back(), .implied = true});
}

void Expander::writeSumOverEdges(const SyntaxNode& node, Frame& frame) {
    const Definition& sum = *node.definition;
    frame.push_back({sum.locals.data(), level_ + 1});
    // A mean counts its neighbours in a second loop, whose condition has to make the same draws.

    LetDraws& draws = currentDraws();
    const std::size_t before = draws.taken;
    writeLoop(overNone(*sum.function), [&] {
        writeShare(sum, writeGate(sum, level_, frame), frame);
        takeShare(node, level_, false);
    });
    if (sum.function->form == Form::Mean) {
        const std::size_t after = std::exchange(draws.taken, before);
        writeLoop(0, [&] {
            const bool gated = writeGate(sum, level_, frame);
            constant(1);
            if (gated) {
                constant(0);
                call("if", 3);
            }
            operate(Operator::Add);
        });
        operate(Operator::Divide);
        draws.taken = after;
    }

    frame.pop_back();
}

void Expander::writeUnrolledSum(const SyntaxNode& node, Frame& frame) {
    const Definition& sum = *node.definition;
    const Form form = sum.function->form;
    std::size_t shares = 0;
    std::vector<std::uint32_t> gates;
    for (std::uint32_t neighbour = 0; neighbour < space_.listedNeighbours; ++neighbour) {
        if (!space_.isOtherCell(neighbour)) {
            continue;
        }
        frame.push_back({sum.locals.data(), neighbour});
        const bool gated = writeGate(sum, neighbour, frame);
        if (gated && form == Form::Mean) {
            emit({.code = Code::Named,
                  .operands = 1,
                  .index = gates.emplace_back(writer_.takeRegister()),
                  .span = node.span,
                  .implied = true,
                  .isCondition = true});
        }
        writeShare(sum, gated, frame);
        frame.pop_back();
        takeShare(node, neighbour, shares++ == 0);
    }
    if (shares == 0) {
        constant(overNone(*sum.function));
    }
    if (form == Form::Mean) {
        constant(static_cast<double>(shares - gates.size()));
        for (const std::uint32_t gate : gates) {
            emit({.code = Code::Recall, .index = gate, .span = node.span, .implied = true, .isCondition = true});
            constant(1);
            constant(0);
            call("if", 3);
            operate(Operator::Add);
            writer_.release(gate);
        }
        operate(Operator::Divide);
    }
}

bool Expander::writeGate(const Definition& sum, std::uint32_t neighbour, Frame& frame) {
    const bool bordered = !space_.wrapped && space_.lattice.graph() == nullptr;
    if (bordered) {
        emit({.code = Code::Inside, .index = neighbour, .span = uses_.back(), .implied = true});
    }
    if (!sum.where.empty()) {
        write(sum.where, frame);
    }
    if (!sum.where.empty() && bordered) {
        writer_.guardTop(Operator::And);
        operate(Operator::And);
    }
    return !sum.where.empty() || bordered;
}

void Expander::writeShare(const Definition& sum, bool gated, Frame& frame) {
    const Form form = sum.function->form;
    const bool logical = sum.function->result == Type::Condition;
    if (logical && !sum.where.empty()) {
        // An undefined condition leaves the neighbour out, and must not make the whole undefined.
        constant(1);
        operate(Operator::Equivalent);
    }
    write(sum.result, frame);
    if (form == Form::Count && sum.type != Type::Condition) {
        call("isundefined", 1);
        operate(Operator::Not);
    }
    if (gated) {
        writer_.guardTop(Operator::Equal);
    }
    if (gated && (logical || form == Form::Count)) {
        operate(form == Form::All ? Operator::Implies : Operator::And);
    }
    if (form == Form::Count) {
        constant(1);
    }
    if (form == Form::Count || (gated && !logical)) {
        constant(overNone(*sum.function));
        call("if", 3);
    }
}

}  // namespace tessera::model
