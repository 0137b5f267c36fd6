#pragma once

#include "engine/analysis/debugging/explanation.h"
#include "engine/model/model.h"
#include "engine/rules/rule_trace.h"

// Puts a cell's evaluation of its rules into the lines of an Explanation.
namespace tessera::analysis {

/// Adds the rules that a cell tried, each with the parts of its condition, and what the one that fired computed.
void addRuleLines(const rules::RuleTrace& trace, const model::Model& model, const model::CellSpaceModel& space,
                  std::vector<Explanation::Line>& lines);

/// Like addRuleLines(), for the transitions that a state graph tried, which have a title each and no delay.
void addTransitionLines(const rules::RuleTrace& trace, const model::Model& model, const model::CellSpaceModel& scope,
                        std::span<const std::string> titles, std::vector<Explanation::Line>& lines);

/// Where a rule starts in the file that holds all of it.
language::Location locateRule(const model::Model& model, const model::Rule& rule);

}  // namespace tessera::analysis
