#include "engine/simulation/rule_cells/rule_space.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/memory.h"

namespace tessera::simulation {

using rules::Slot;

namespace {

bool looksAhead(const QuantumSettings& quantum) {
    return quantum.lookAhead && (quantum.size > 0 || quantum.keepAlive);
}

}  // namespace

RuleSpace::RuleSpace(model::ComponentId component, RunContext& context)
    : CellSpace(component, context),
      outputs_(grid_.environment, context),
      lockstep_(grid_, outputs_,
                context.settings.quantum.keepAlive && !looksAhead(context.settings.quantum)
                    ? &keepAlive_.emplace(grid_.layout.slotCount())
                    : nullptr) {
    if (looksAhead(context.settings.quantum)) {
        lookAhead_.emplace(grid_, outputs_);
    }
    const QuantumSettings& quantum = context.settings.quantum;
    if (grid_.model.writtenForCdpp && grid_.model.dialect == model::Dialect::Version4 && quantum.size > 0) {
        context.warn(context.model.text->diagnostic(
            language::Severity::Warning, grid_.model.span,
            "a cell keeps a value that does not cross the quantum, and -y and -Y vary the quantum from its first size; "
            "CD++ 4 discarded the value, and compounded the changes"));
    }
}

Holdings RuleSpace::holdings(Slot cell) const {
    Holdings holdings = outputs_.holdings(cell);
    lockstep_.addPending(cell, holdings);
    return holdings;
}

Time RuleSpace::nextDue() const {
    Time next = std::min(outputs_.delay().nextTime(), lockstep_.nextTime());
    next = keepAlive_ ? std::min(next, keepAlive_->nextTime()) : next;
    return lookAhead_ ? std::min(next, lookAhead_->nextTime()) : next;
}

void RuleSpace::emitDue() {
    if (lockstep_.nextTime() == now()) {
        lockstep_.emitDue();
    }
    if (lookAhead_ && lookAhead_->nextTime() == now()) {
        lookAhead_->expire();
    }
    if (outputs_.delay().nextTime() == now()) {
        outputs_.delay().emitDue([this](const PortOutputs& outputs) {
            if (lookAhead_) {
                lookAhead_->catchUpAround(outputs.cells);
            }
            grid_.commit(outputs);
            outputs_.emitted(outputs);
            lockstep_.mirror(outputs);
        });
    }
    if (keepAlive_ && keepAlive_->nextTime() == now()) {
        keepAlive_->expire(scratch_);
        grid_.awake.wake(scratch_);
    }
}

void RuleSpace::expectGhosts(const PortOutputs& outputs) {
    if (lookAhead_) {
        lookAhead_->catchUpAround(outputs.cells);
    }
    lockstep_.mirror(outputs);
}

void RuleSpace::expectRow(const Bits& cells) {
    if (lookAhead_) {
        scratch_.clear();
        cells.forEach([this](Slot cell) { scratch_.push_back(cell); });
        lookAhead_->catchUp(scratch_);
    }
}

void RuleSpace::supersede(const PortOutputs& outputs) {
    if (lookAhead_) {
        lookAhead_->catchUpAround(outputs.cells);
    }
    lockstep_.release(outputs.cells);
    lockstep_.mirror(outputs);
    outputs_.supersede(outputs);
}

/// A cell with input acts on that instead of evaluating its local rules.
void RuleSpace::receive(std::span<const Message> messages) {
    if (lookAhead_) {
        scratch_.clear();
        for (const Message& message : messages) {
            scratch_.push_back(grid_.links.cellOf(message.port));
        }
        lookAhead_->catchUp(scratch_);
    }
    std::map<std::size_t, std::vector<Slot>> byRuleList;
    for (const CellLinks::Input& input : grid_.links.receive(messages)) {
        grid_.awake.exclude(input.cell);
        lockstep_.release({&input.cell, 1});
        if (const auto list = context_.model.ports[input.port].transition) {
            byRuleList[*list].push_back(input.cell);
            continue;
        }
        if (lookAhead_) {
            lookAhead_->evaluating({&input.cell, 1});
        }
        outputs_.scheduleInput(input.cell, input.value);
        keepAlive({&input.cell, 1});
    }
    for (const auto& [list, cells] : byRuleList) {
        rules::forEachBatch(cells,
                            [&, list = list](rules::Cells batch) { evaluate(grid_.model.ruleLists[list], batch); });
    }
}

void RuleSpace::evaluateAwake() {
    if (Bits* counted = grid_.awake.isDense() && !lookAhead_ ? lockstep_.evaluate() : nullptr) {
        Bits& left = grid_.awake.sweep();
        std::vector<Slot> cells;
        counted->forEach([&](Slot cell) { cells.push_back(cell); });
        left -= *counted;
        counted->clear();
        grid_.runner.counting = false;
        evaluateLocally(cells);
        grid_.runner.counting = true;
    }
    grid_.awake.drain([this](rules::Cells cells) { evaluateLocally(cells); });
    if (lookAhead_) {
        lookAhead_->plan();
    }
    checkBacklog();
    checkDialect();
}

/// A model with neither ports nor variables is taken for classic, which costs and changes most in this case.
void RuleSpace::checkDialect() const {
    constexpr int kind = -2;
    if (grid_.model.dialectGuessed && outputs_.delay().oftenTakesTurns() &&
        context_.firstWarning(grid_.model.span, kind)) {
        context_.warn(context_.diagnostic(
            language::Severity::Warning, grid_.model.span,
            fmt::format("cells of [{}] often have several values due at once. It is taken for a classic model, which "
                        "emits them one by one and may queue more after each; if it is for CD++ 4, add 'dialect : 4', "
                        "or else 'dialect : classic'",
                        grid_.model.name)));
    }
}

/// Transport delays cancel nothing, so cells that schedule faster than they emit would fill any memory.
void RuleSpace::checkBacklog() const {
    constexpr std::size_t harmlessPerPort = 2;
    constexpr std::size_t mostPerPort = 1000;
    constexpr std::size_t baseAllowance = 10'000'000;
    constexpr int memoryMargin = 2;
    const std::size_t pending = outputs_.delay().heldCount();
    const std::size_t planes = grid_.layout.slotCount() * grid_.model.ports.size();
    if (pending > harmlessPerPort * planes &&
        (pending > baseAllowance + mostPerPort * planes ||
         context_.claimedBytes + memoryMargin * outputs_.delay().extraBytes() > availableMemory())) {
        context_.fail(grid_.model.span,
                      fmt::format("[{}] has {} values pending, more than the limit or the memory allows: its cells "
                                  "schedule far more than they emit; shorten their delays, or use 'delay : inertial'",
                                  grid_.model.name, pending));
    }
}

void RuleSpace::evaluateLocally(rules::Cells cells) {
    grid_.feed.woke(cells);
    lockstep_.release(cells);
    rules::Cells interpreted = cells;
    if (!lookAhead_ && grid_.native.listsReady(cells.size())) {
        grid_.announce(cells);
        const rules::NativeRules::Results results = grid_.native.evaluate(cells);
        left_.clear();
        grid_.tally(results, left_);
        outputs_.schedule(results);
        context_.statistics.evaluations += cells.size() - left_.size();
        keepAlive(cells);
        interpreted = left_;
    }
    if (!interpreted.empty()) {
        grid_.zones.dispatch(interpreted,
                             [this](const model::RuleList& list, rules::Cells batch) { evaluate(list, batch); });
    }
}

void RuleSpace::evaluate(const model::RuleList& list, rules::Cells cells) {
    if (context_.settings.checkRules) {
        grid_.reporter.checkOverlaps(list, cells, grid_.runner);
    }
    if (lookAhead_) {
        lookAhead_->evaluating(cells);
    }
    grid_.announce(cells, &list);
    grid_.runner.run(list, cells, *this);
    context_.statistics.evaluations += cells.size();
    keepAlive(cells);
}

void RuleSpace::fired(const rules::Firing& firing) {
    if (lookAhead_) {
        lookAhead_->noteStep(firing);
    }
    outputs_.schedule(firing);
}

void RuleSpace::keepAlive(rules::Cells cells) {
    if (!keepAlive_) {
        return;
    }
    scratch_.clear();
    for (const Slot cell : cells) {
        if (outputs_.delay().pending(cell)) {
            keepAlive_->stop(cell);
        } else {
            scratch_.push_back(cell);
        }
    }
    keepAlive_->start(scratch_, now() + *context_.settings.quantum.keepAlive);
}

std::optional<rules::RuleFault> RuleSpace::zeroDelaySuspect() const {
    const auto& immediate = outputs_.lastImmediate();
    if (!immediate || nextTime() != now()) {
        return std::nullopt;
    }
    std::string message = grid_.reporter.describe(immediate->cell);
    if (grid_.model.dialect == model::Dialect::Classic && grid_.model.delay == model::DelayKind::Transport &&
        !outputs_.delay().judgesByTime() && outputs_.delay().pending(immediate->cell) && immediate->unchanged) {
        message +=
            "; classic CD++ sends even an unchanged value while another is pending, which 'dialect : 4' does not";
    }
    return rules::RuleFault{immediate->rule, message, immediate->cell};
}

std::size_t RuleSpace::cellsHeldBack() const {
    std::size_t cells = 0;
    for (Slot slot = 0; !lookAhead_ && !keepAlive_ && !grid_.planes.own.empty() && slot < grid_.layout.slotCount();
         ++slot) {
        bool held = false;
        for (std::size_t port = 0; port < grid_.planes.own.size() && grid_.isCell(slot); ++port) {
            held = held || !context_.tuples.equal(grid_.planes.own[port][slot], grid_.planes.emitted[port][slot],
                                                  context_.settings.tolerance);
        }
        cells += held ? 1 : 0;
    }
    return cells;
}

void RuleSpace::markTuples(TuplePool& tuples) const {
    grid_.markTuples(tuples);
    outputs_.markTuples(tuples);
}

void RuleSpace::transfer(StateArchive& archive) {
    grid_.transfer(archive);
    outputs_.transfer(archive, grid_.topology);
    if (lookAhead_) {
        lookAhead_->transfer(archive);
    }
    if (keepAlive_) {
        keepAlive_->transfer(archive, grid_.topology);
    }
    lockstep_.transfer(archive);
}

}  // namespace tessera::simulation
