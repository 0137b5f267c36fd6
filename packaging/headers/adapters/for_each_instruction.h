#pragma once

#include "engine/model/expression.h"

namespace tessera::model {

/// Calls `visit(instruction)` for every instruction of every rule.
template <typename Visit>
void forEachInstruction(const RuleList& list, Visit visit) {
    const auto visitAll = [&](const Expression& expression) {
        for (const Instruction& instruction : expression.code) {
            visit(instruction);
        }
    };
    for (const Rule& rule : list.rules) {
        visitAll(rule.condition);
        visitAll(rule.delay);
        for (const auto* assignments : {&rule.variables, &rule.outputs}) {
            for (const Assignment& assignment : *assignments) {
                visitAll(assignment.value);
            }
        }
    }
}

}  // namespace tessera::model
