#include "engine/model/expressions/code_writer.h"

#include <algorithm>

namespace tessera::model {
namespace {

using language::Operator;
using Code = Instruction::Code;
using Form = language::Function::Form;

bool shortCircuits(const Instruction& instruction) {
    return instruction.code == Code::Operation && instruction.operation >= Operator::And &&
           instruction.operation != Operator::Equivalent;
}

bool hasEffect(const Instruction& instruction) {
    return instruction.code == Code::Fault || instruction.code == Code::Element || instruction.calls(Form::Send) ||
           instruction.calls(Form::CellPosition) || instruction.calls(Form::SetArgument);
}

}  // namespace

std::optional<double> lastConstant(const Expression& expression) {
    const Instruction& last = expression.code.back();
    return last.code == Code::Constant ? std::optional(last.number) : std::nullopt;
}

void CodeWriter::append(const Instruction& next) {
    std::vector<Instruction>& code = expression_.code;
    if (dialect_ == Dialect::Classic && shortCircuits(next) && !next.implied) {
        guardTop(next.operation);
    }
    // Models store a value once by putting setArg in a branch, so only the branch that is taken does it.
    if (next.calls(Form::If) && std::ranges::any_of(std::span(stack_).last(2), &Operand::stores)) {
        guard(stack_.back().start, code.size(), Operator::NotEqual, 1);
        guard(stack_[stack_.size() - 2].start, stack_.back().start, Operator::Equal, 0);
    }
    // A constant axis has been checked, so such a cellPos cannot fail later.
    Operand whole{code.size(), hasEffect(next) && !(next.calls(Form::CellPosition) && lastConstant(expression_)),
                  next.calls(Form::SetArgument)};
    for (std::uint32_t i = 0; i < next.operands; ++i) {
        whole = {stack_.back().start, whole.effects || stack_.back().effects, whole.stores || stack_.back().stores};
        stack_.pop_back();
    }
    stack_.push_back(whole);
    code.push_back(next);
    expression_.depth = std::max(expression_.depth, stack_.size());
    expression_.random = expression_.random || next.calls(Form::Random);
}

void CodeWriter::dropLast() {
    expression_.code.pop_back();
    stack_.pop_back();
}

void CodeWriter::guardTop(Operator operation) {
    if (topHasEffects()) {
        guard(stack_.back().start, expression_.code.size(), operation, 0);
    }
}

/// Guards the code from `begin` to `end`, where the next operand starts.
void CodeWriter::guard(std::size_t begin, std::size_t end, Operator operation, std::uint32_t below) {
    auto& code = expression_.code;
    const language::Span span = code[end - 1].span;
    code.insert(code.begin() + static_cast<std::ptrdiff_t>(end), {.code = Code::EndGuard, .span = span});
    code.insert(code.begin() + static_cast<std::ptrdiff_t>(begin),
                {.code = Code::Guard, .operation = operation, .index = below, .span = span});
}

std::uint32_t CodeWriter::takeRegister() {
    if (free_.empty()) {
        return static_cast<std::uint32_t>(expression_.registers++);
    }
    const std::uint32_t index = free_.back();
    free_.pop_back();
    return index;
}

}  // namespace tessera::model
