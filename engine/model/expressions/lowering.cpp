#include "engine/model/expressions/lowering.h"

#include <algorithm>
#include <map>
#include <ranges>
#include <unordered_set>

namespace tessera::model {
namespace {

/// Writes the stack code of some terms. It keeps its own stack of tasks, since a formula can be of any depth.
class StackWriter {
public:
    StackWriter(const Formula& formula, std::span<const TermId> roots, const Formula::Constants* constants)
        : formula_(formula), constants_(constants), uses_(formula.size()), held_(formula.size(), none) {
        for (const TermId root : roots) {
            roots_.insert(root);
        }
        for (const TermId root : roots) {
            countUses(resolved(root));
        }
        for (const TermId root : roots) {
            for (tasks_.push_back({Step::Visit, resolved(root)}); !tasks_.empty();) {
                const Task task = tasks_.back();
                tasks_.pop_back();
                perform(task);
            }
        }
        assignRegisters();
    }

    Expression result;

private:
    using Code = Instruction::Code;
    using Kind = Term::Kind;
    using Operator = language::Operator;
    static constexpr std::uint32_t none = Instruction::noRegister;

    enum class Step : std::uint8_t { Visit, Compute, OpenGuard, CloseGuard, OpenLoop, CloseLoop };
    /// A step for a term. `count` is the operand that a guard is for, or how many terms a loop has had hoisted.
    struct Task {
        Step step;
        TermId id;
        std::uint32_t count = 0;
    };
    /// A computed term that is needed again. The code refers to it by its index in `kept_` until it has a register.
    struct Kept {
        std::size_t loopsAround;
        std::size_t lastUse = 0;
    };
    /// An open loop: the terms that were computed in it, and the values from before it that every iteration needs.
    struct Loop {
        std::vector<TermId> computed;
        std::vector<std::uint32_t> needed;
    };

    [[nodiscard]] std::optional<double> constant(TermId id) const {
        return constants_ != nullptr ? (*constants_)[id] : std::nullopt;
    }

    /// A variable is read from the cell, unless this code also computes the value that it is assigned.
    [[nodiscard]] bool readsCell(TermId id) const {
        return formula_[id].kind == Kind::Variable &&
               (formula_[id].operands == 0 || !roots_.contains(formula_.operandsOf(id)[0]));
    }

    /// The term whose instruction computes the value of `id`, found by skipping aliases.
    [[nodiscard]] TermId resolved(TermId id) const {
        while (constants_ != nullptr && formula_[id].isAlias() && !readsCell(id) && !constant(id) &&
               (formula_[id].operands == 1 || !formula_[id].has(Term::IsOrdered))) {
            id = formula_.operandsOf(id).back();
        }
        return id;
    }

    /// The operands that need code. The running value of a loop is on the stack already, so it has none here.
    [[nodiscard]] auto operandsOf(TermId id) const {
        const bool isLeaf = constant(id) || readsCell(id) || formula_[id].kind == Kind::Carried;
        return (isLeaf ? std::span<const TermId>() : formula_.operandsOf(id)) |
               std::views::transform([this](TermId operand) { return resolved(operand); });
    }
    [[nodiscard]] TermId startOf(TermId fold) const { return resolved(formula_.operandsOf(operandsOf(fold)[0])[0]); }

    template <typename Visit>
    void forEachNeed(TermId id, Visit visit) const {
        if (formula_[id].kind == Kind::Fold) {
            visit(startOf(id));
            visit(operandsOf(id)[1]);
        } else {
            std::ranges::for_each(operandsOf(id), visit);
        }
    }

    void countUses(TermId root) {
        for (std::vector waiting{root}; !waiting.empty();) {
            const TermId id = waiting.back();
            waiting.pop_back();
            if (uses_[id]++ == 0) {
                forEachNeed(id, [&](TermId need) { waiting.push_back(need); });
            }
        }
    }

    void emit(const Instruction& instruction, int growth) {
        result.code.push_back(instruction);
        height_ += growth;
        result.depth = std::max(result.depth, static_cast<std::size_t>(height_));
    }

    /// Replaces the top `values` values on the stack by the last of them.
    void collapse(std::uint32_t values, TermId id) {
        emit({.code = Code::Named, .operands = values, .index = none, .span = formula_[id].span},
             1 - static_cast<int>(values));
    }

    void keep(TermId id) {
        if (result.code.back().code != Code::Named || result.code.back().index != none) {
            collapse(1, id);
        }
        result.code.back().index = held_[id] = static_cast<std::uint32_t>(kept_.size());
        kept_.push_back({loops_.size()});
        if (!loops_.empty()) {
            loops_.back().computed.push_back(id);
        }
    }

    void perform(const Task& task) {
        const Term& term = formula_[task.id];
        switch (task.step) {
            case Step::Visit: visit(task.id); break;
            case Step::Compute: compute(task.id); break;
            case Step::OpenGuard:
                emit({.code = Code::Guard,
                      .operation = term.guard == Term::Guard::Unsettled ? term.operation
                                   : task.count == 1                    ? Operator::Equal
                                                                        : Operator::NotEqual,
                      .index = task.count - 1,
                      .span = term.span},
                     0);
                break;
            case Step::CloseGuard: emit({.code = Code::EndGuard, .span = term.span}, 0); break;
            case Step::OpenLoop: openLoop(task.id, task.count); break;
            case Step::CloseLoop: closeLoop(task.id); break;
        }
    }

    void visit(TermId id) {
        const Term& term = formula_[id];
        if (const std::uint32_t place = held_[id]; place != none) {
            Kept& kept = kept_[place];
            kept.lastUse = result.code.size();
            if (loops_.size() > kept.loopsAround) {
                loops_[kept.loopsAround].needed.push_back(place);
            }
            emit({.code = Code::Recall, .index = place, .span = term.span}, 1);
        } else if (term.kind == Kind::Fold) {
            planLoop(id);
        } else if (term.kind != Kind::Carried) {
            tasks_.push_back({Step::Compute, id});
            const auto operands = operandsOf(id);
            for (auto place = static_cast<std::uint32_t>(operands.size()); place-- > 0;) {
                const bool guarded = place > 0 && term.guard != Term::Guard::Everywhere;
                if (guarded) {
                    tasks_.push_back({Step::CloseGuard, id});
                }
                tasks_.push_back({Step::Visit, operands[place]});
                if (guarded) {
                    tasks_.push_back({Step::OpenGuard, id, place});
                }
            }
        }
    }

    void compute(TermId id) {
        const auto value = constant(id);
        Instruction instruction =
            Instruction::of(value ? Term{.number = *value, .span = formula_[id].span} : formula_[id]);
        instruction.term = id;
        instruction.operands = static_cast<std::uint32_t>(operandsOf(id).size());
        if (instruction.code == Code::Variable && instruction.operands > 0) {
            instruction.code = Code::Named;
            instruction.index = none;
        }
        emit(instruction, 1 - static_cast<int>(instruction.operands));
        if (uses_[id] > 1 && instruction.code != Code::Constant) {
            keep(id);
        }
    }

    /// The parts of a loop's step that are the same for every edge are computed before the loop. A whole loop among
    /// those parts must be hoisted, since it may have the same level.
    void planLoop(TermId id) {
        const std::uint32_t level = formula_[id].level;
        std::vector<TermId> hoisted;
        std::unordered_set<TermId> seen;
        for (std::vector waiting{operandsOf(id)[1]}; !waiting.empty();) {
            const TermId next = waiting.back();
            waiting.pop_back();
            const Term& term = formula_[next];
            if (held_[next] != none || operandsOf(next).empty() || !seen.insert(next).second) {
                continue;
            }
            if (term.levels >> level == 0 &&
                (!term.has(Term::IsOrdered) || (term.kind == Kind::Fold && term.level <= level))) {
                hoisted.push_back(next);
                ++uses_[next];
            } else {
                forEachNeed(next, [&](TermId need) { waiting.push_back(need); });
            }
        }
        tasks_.insert(tasks_.end(), {{Step::CloseLoop, id},
                                     {Step::Visit, operandsOf(id)[1]},
                                     {Step::OpenLoop, id, static_cast<std::uint32_t>(hoisted.size())},
                                     {Step::Visit, startOf(id)}});
        for (const TermId each : hoisted) {
            tasks_.push_back({Step::Visit, each});
        }
    }

    /// True for a step such as `total + share`, which finds the running value on the stack and needs no register for
    /// it.
    [[nodiscard]] bool stepsInPlace(TermId fold) const {
        const TermId carried = operandsOf(fold)[0];
        const TermId step = operandsOf(fold)[1];
        return uses_[carried] == 1 && formula_[step].kind != Kind::Fold && !operandsOf(step).empty() &&
               operandsOf(step)[0] == carried;
    }

    void openLoop(TermId id, std::uint32_t hoisted) {
        const TermId carried = operandsOf(id)[0];
        if (hoisted > 0) {
            collapse(hoisted + 1, id);
        }
        Instruction start = Instruction::of(formula_[carried]);
        start.term = carried;
        emit(start, 0);
        loops_.emplace_back();
        if (!stepsInPlace(id)) {
            keep(carried);
        }
    }

    void closeLoop(TermId id) {
        if (!stepsInPlace(id)) {
            collapse(2, id);
        }
        for (const std::uint32_t place : loops_.back().needed) {
            kept_[place].lastUse = result.code.size();
        }
        for (const TermId computed : loops_.back().computed) {
            held_[computed] = none;
        }
        loops_.pop_back();
        Instruction end = Instruction::of(formula_[id]);
        end.operands = 1;
        end.term = id;
        emit(end, 0);
        if (uses_[id] > 1) {
            keep(id);
        }
    }

    void assignRegisters() {
        std::vector<std::uint32_t> registerOf(kept_.size(), none);
        std::multimap<std::size_t, std::uint32_t> freeAfter;
        for (std::size_t at = 0; at < result.code.size(); ++at) {
            Instruction& instruction = result.code[at];
            const bool keeps = instruction.code == Code::Named && instruction.index != none;
            if (keeps && kept_[instruction.index].lastUse > 0) {
                const bool reuses = !freeAfter.empty() && freeAfter.begin()->first < at;
                registerOf[instruction.index] = reuses ? freeAfter.extract(freeAfter.begin()).mapped()
                                                       : static_cast<std::uint32_t>(result.registers++);
                freeAfter.emplace(kept_[instruction.index].lastUse, registerOf[instruction.index]);
            }
            if (keeps || instruction.code == Code::Recall) {
                instruction.index = registerOf[instruction.index];
            }
        }
    }

    const Formula& formula_;
    const Formula::Constants* constants_;
    std::unordered_set<TermId> roots_;
    /// For each term: how many other terms need it, and its index in `kept_` while its value is available.
    std::vector<std::uint32_t> uses_;
    std::vector<std::uint32_t> held_;
    std::vector<Kept> kept_;
    std::vector<Loop> loops_;
    std::vector<Task> tasks_;
    int height_ = 0;
};

}  // namespace

Instruction Instruction::of(const Term& term) {
    const auto [code, index] = [&]() -> std::pair<Code, std::uint32_t> {
        switch (term.kind) {
            case Term::Kind::Number: break;
            case Term::Kind::Read: return {Code::Neighbour, term.neighbour};
            case Term::Kind::Variable: return {Code::Variable, term.variable};
            case Term::Kind::Operation: return {Code::Operation, 0};
            case Term::Kind::Call:
                return {Code::Call, term.calls(language::Function::Form::Random) ? term.draw : term.text};
            case Term::Kind::Tuple: return {Code::Tuple, 0};
            case Term::Kind::Element: return {Code::Element, term.element};
            case Term::Kind::Index: return {Code::Index, term.element};
            case Term::Kind::Fault: return {Code::Fault, term.text};
            case Term::Kind::Named:
            case Term::Kind::Use: return {Code::Named, noRegister};
            case Term::Kind::Inside: return {Code::Inside, term.neighbour};
            case Term::Kind::Odd: return {Code::Odd, 0};
            case Term::Kind::Column: return {Code::Column, 0};
            case Term::Kind::Edge: return {Code::Edge, term.neighbour};
            case Term::Kind::Carried: return {Code::Loop, term.level};
            case Term::Kind::Fold: return {Code::Repeat, term.level};
        }
        return {Code::Constant, 0};
    }();
    return {
        code,        term.operation, term.operands,    index,       code == Code::Named ? term.neighbour : term.layer,
        term.number, term.function,  term.span,        term.column, term.name,
        term.role,   term.implied,   term.isCondition, term.order,  term.salted,
        term.edges};
}

Expression lowered(std::shared_ptr<const Formula> formula, std::span<const TermId> roots,
                   const Formula::Constants* constants) {
    Expression expression = std::move(StackWriter(*formula, roots, constants).result);
    expression.random = std::ranges::any_of(roots, [&](TermId root) { return (*formula)[root].has(Term::Draws); });
    expression.formula = std::move(formula);
    expression.root = roots.front();
    expression.furtherRoots.assign(roots.begin() + 1, roots.end());
    return expression;
}

Expression folded(const Expression& expression, language::Numerics numerics) {
    Formula::Constants constants;
    expression.formula->fold(numerics, constants);
    return lowered(expression.formula, expression.roots(), &constants);
}

}  // namespace tessera::model
