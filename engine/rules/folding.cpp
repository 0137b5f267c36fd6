#include "engine/rules/folding.h"

#include <algorithm>

namespace tessera::rules {
namespace {

bool dependsOnlyOnOperands(const model::Instruction& instruction) {
    using Code = model::Instruction::Code;
    using Form = language::Function::Form;
    return instruction.code == Code::Operation || (instruction.code == Code::Column && instruction.operands > 0) ||
           instruction.calls(Form::Pure) || instruction.calls(Form::Predicate) || instruction.calls(Form::If) ||
           instruction.calls(Form::IfUndefined);
}

}  // namespace

model::Expression folded(const model::Expression& expression, Interpreter& interpreter) {
    using Code = model::Instruction::Code;
    model::Expression result{{}, expression.depth, expression.random, expression.registers};
    std::vector<model::Instruction>& code = result.code;
    std::vector<std::optional<double>> registers(expression.registers);
    for (const model::Instruction& instruction : expression.code) {
        // A constant is a whole operand, so these are all the operands if they are all constants.
        const auto operands = std::span(code).last(instruction.operands);
        const bool known = std::ranges::all_of(
            operands, [](const model::Instruction& operand) { return operand.code == Code::Constant; });
        const bool keeps = instruction.code == Code::Named && instruction.index != model::Instruction::noRegister;
        std::optional<double> value;
        if (instruction.code == Code::Recall) {
            value = registers[instruction.index];
        } else if (instruction.code == Code::Named && known) {
            value = operands.back().number;
        } else if (known && dependsOnlyOnOperands(instruction)) {
            model::Expression alone{{operands.begin(), operands.end()}, operands.size()};
            alone.code.push_back(instruction);
            value = interpreter.evaluate(alone, std::array<Slot, 1>{})[0];
        }
        if (keeps) {
            registers[instruction.index] = value;
        }
        if (value) {
            code.resize(code.size() - instruction.operands);
            code.push_back({.number = *value, .span = instruction.span});
        } else if (instruction.code != Code::Named || keeps || instruction.operands > 1) {
            code.push_back(instruction);
        }
    }
    return result;
}

}  // namespace tessera::rules
