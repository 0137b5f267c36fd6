#pragma once

#include <vector>

#include "engine/rules/rule_runner.h"

namespace tessera::rules {

/// Two rules that hold for one cell at once.
struct Overlap {
    const model::Rule* first = nullptr;
    const model::Rule* second = nullptr;
    /// True if both rules give the same outputs, delay and variables.
    bool agree = false;
};

/// Pairs the first rule that holds for `cell` with each later one that does. It changes nothing and sends nothing.
/// Rules with a random condition overlap by design, and are left out.
std::vector<Overlap> findOverlaps(const model::RuleList& list, Slot cell, const Environment& environment,
                                  RuleRunner& runner);

}  // namespace tessera::rules
