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
    /// Null for an expression that is absent.
    std::shared_ptr<const Formula> formula{};
    TermId root = noTerm;
    /// The values that the code leaves on the stack after that of `root`. A rule's results are computed together, and
    /// so are the elements of an array.
    std::vector<TermId> furtherRoots{};

    [[nodiscard]] std::vector<TermId> roots() const {
        std::vector all{root};
        all.insert(all.end(), furtherRoots.begin(), furtherRoots.end());
        return all;
    }
    /// One of the terms of its formula, without code.
    [[nodiscard]] Expression part(TermId id) const {
        return {.random = (*formula)[id].has(Term::Draws), .formula = formula, .root = id};
    }
    [[nodiscard]] const Term& term() const { return (*formula)[root]; }
    [[nodiscard]] language::Span span() const { return formula ? term().span : code.back().span; }
    /// Its own term and those that it is computed from, in order.
    [[nodiscard]] std::vector<TermId> terms() const {
        return formula ? formula->termsOf(roots()) : std::vector<TermId>();
    }
    /// The first of its terms that passes a test, or null.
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
    /// A port or a variable; none for an expression that is evaluated only for its effects.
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

    /// All its expressions lie in this.
    [[nodiscard]] const Formula& formula() const { return *condition.formula; }
    /// The terms of its delay, its variables and its outputs, in that order.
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
    /// The same neighbourhood may give another result later: a rule uses the time or a random draw.
    bool dependsOnTime = false;
    /// A rule reaches beyond its cell, through send, setArg or getArg.
    bool hasEffects = false;
    /// Those that it reads. Its cells evaluate at each of their rows.
    std::vector<const Table*> series{};
    /// The places of the measures that it reads, among the model's quantities.
    std::vector<std::size_t> measures{};
};

/// A list of these rules, with all that follows from their terms.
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
