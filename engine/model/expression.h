#pragma once

#include <memory>
#include <string>

#include "engine/model/instruction.h"

namespace tessera::model {

/// A checked expression: one term of a formula, and the stack code with which the interpreter computes it.
struct Expression {
    std::vector<Instruction> code{};
    /// The most values that are on the stack at once.
    std::size_t depth = 0;
    bool random = false;
    std::size_t registers = 0;
    /// The formula that holds the terms. It is null if the expression is absent.
    std::shared_ptr<const Formula> formula{};
    TermId root = noTerm;
    /// The terms whose values the code leaves on the stack after the value of `root`. A rule's results are computed
    /// together, and so are the elements of an array.
    std::vector<TermId> furtherRoots{};

    [[nodiscard]] std::vector<TermId> roots() const {
        std::vector all{root};
        all.insert(all.end(), furtherRoots.begin(), furtherRoots.end());
        return all;
    }
    /// An expression for another term of the same formula, without code.
    [[nodiscard]] Expression part(TermId id) const {
        return {.random = (*formula)[id].has(Term::Draws), .formula = formula, .root = id};
    }
    [[nodiscard]] const Term& term() const { return (*formula)[root]; }
    [[nodiscard]] language::Span span() const { return formula ? term().span : code.back().span; }
    /// The expression's roots and all the terms that they are computed from, in order.
    [[nodiscard]] std::vector<TermId> terms() const {
        return formula ? formula->termsOf(roots()) : std::vector<TermId>();
    }
    /// The first of the expression's terms that passes a test, or null.
    template <typename Test>
    [[nodiscard]] const Term* find(Test test) const {
        for (const TermId id : terms()) {
            if (test((*formula)[id])) {
                return &(*formula)[id];
            }
        }
        return nullptr;
    }
    [[nodiscard]] bool calls(language::Function::Form form) const {
        return find([=](const Term& each) { return each.calls(form); }) != nullptr;
    }
};

/// An expression of a rule, and the port or variable that gets its value.
struct Assignment {
    /// The index of a port or a variable. It is unset for an expression that is evaluated only for its effects.
    std::optional<std::uint32_t> target;
    Expression value;
};

/// A checked rule: when it applies, its delay and what it sets. It is evaluated in the order of its members.
struct Rule {
    language::Span span;
    Expression condition;
    Expression delay;
    std::vector<Assignment> variables;
    std::vector<Assignment> outputs;

    /// The formula that holds all the rule's expressions.
    [[nodiscard]] const Formula& formula() const { return *condition.formula; }
    /// The root terms of the rule's delay, variables and outputs, in that order.
    [[nodiscard]] std::vector<TermId> results() const {
        std::vector<TermId> roots{delay.root};
        for (const auto* assignments : {&variables, &outputs}) {
            for (const Assignment& assignment : *assignments) {
                roots.push_back(assignment.value.root);
            }
        }
        return roots;
    }
};

/// The rules of one section, such as a local transition function. A cell follows the first that holds.
struct RuleList {
    std::string name;
    language::Span span;
    std::vector<Rule> rules;
    bool hasRandomCondition = false;
    /// Whether a rule uses the time or a random draw, so that the same neighbourhood may give another result later.
    bool dependsOnTime = false;
    /// Whether a rule reaches beyond its cell, through send, setArg or getArg.
    bool hasEffects = false;
    /// The series that the rules read. The list's cells are evaluated at the time of each of their rows.
    std::vector<const Table*> series{};
    /// The measures that the rules read, as indices among the model's quantities.
    std::vector<std::size_t> measures{};
};

/// Makes a list of these rules, and fills in the members that follow from their terms.
RuleList listOf(std::vector<Rule> rules);

/// Calls `visit(term)` for every term that a rule of the list needs.
template <typename Visit>
void forEachTerm(const RuleList& list, Visit visit) {
    for (const Rule& rule : list.rules) {
        std::vector<TermId> roots = rule.results();
        roots.push_back(rule.condition.root);
        for (const TermId id : rule.formula().termsOf(roots)) {
            visit(rule.formula()[id]);
        }
    }
}

}  // namespace tessera::model
