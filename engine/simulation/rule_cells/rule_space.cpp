#include "engine/simulation/rule_cells/rule_space.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/system/memory.h"

namespace tessera::simulation {

using rules::Slot;

RuleSpace::RuleSpace(model::ComponentId component, RunContext& context)
    : CellSpace(component, context),
      outputs_(grid_.environment, context),
      pending_(grid_, outputs_),
      rows_(grid_, outputs_, pending_, context.settings.quantum.steps() ? &steps_.emplace(grid_) : nullptr) {
    grid_.native.setJudge(&outputs_);
    const QuantumSettings& quantum = context.settings.quantum;
    if (grid_.model.writtenForCdpp && grid_.model.dialect == model::Dialect::Version4 && quantum.size > 0) {
        context.warn(context.model.text->diagnostic(
            language::Severity::Warning, grid_.model.span,
            "a cell keeps a value that does not cross the quantum, and -y and -Y vary the quantum from its first size; "
            "CD++ 4 discarded the value, and compounded the changes"));
    }
}

Time RuleSpace::nextDue() const {
    return steps_ ? std::min(pending_.nextTime(), steps_->nextTime()) : pending_.nextTime();
}

void RuleSpace::emitDue() {
    pending_.emitDue();
    if (steps_) {
        steps_->expire();
    }
}

void RuleSpace::supersede(const PortOutputs& outputs) {
    pending_.supersede(outputs);
    if (steps_) {
        steps_->cancel(outputs.cells, true);
    }
}

/// A cell with input acts on that instead of evaluating its local rules.
void RuleSpace::receive(std::span<const Message> messages) {
    std::map<std::size_t, std::vector<Slot>> byRuleList;
    std::vector<Slot> all;
    for (const CellLinks::Input& input : grid_.links.receive(messages)) {
        grid_.awake.exclude(all.emplace_back(input.cell));
        pending_.release({&input.cell, 1});
        if (const auto list = context_.model.ports[input.port].transition) {
            byRuleList[*list].push_back(input.cell);
        } else {
            outputs_.scheduleInput(input.cell, input.value);
        }
    }
    for (const auto& [list, cells] : byRuleList) {
        rules::forEachBatch(cells,
                            [&, list = list](rules::Cells batch) { interpret(grid_.model.ruleLists[list], batch); });
    }
    planSteps(all, true);
}

void RuleSpace::evaluateAwake() {
    if (steps_) {
        steps_->beginEvaluating();
    }
    if (grid_.awake.isDense()) {
        evaluateInRows();
    }
    grid_.awake.drain([this](rules::Cells cells) { evaluateLocally(cells); });
    if (steps_) {
        steps_->endEvaluating();
    }
    checkBacklog();
    checkDialect();
}

void RuleSpace::evaluateInRows() {
    if (const std::vector<Slot> counted = rows_.evaluate(); !counted.empty()) {
        grid_.runner.counting = false;
        evaluateLocally(counted);
        grid_.runner.counting = true;
    }
}

/// Warns if a model that was only guessed to be classic, having neither ports nor variables, often has several values
/// due at once. That is where the guess costs and changes most.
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
    pending_.release(cells);
    if (steps_ && steps_->rule().watchesState()) {
        outputs_.copyPrivateState(cells, before_);
    }
    rules::Cells interpreted = cells;
    if (grid_.native.listsReady(cells.size())) {
        grid_.announce(cells);
        const rules::NativeRules::Results results = grid_.native.evaluate(cells);
        left_.clear();
        grid_.tally(results, left_);
        outputs_.schedule(results);
        context_.statistics.evaluations += cells.size() - left_.size();
        interpreted = left_;
    }
    if (!interpreted.empty()) {
        grid_.zones.dispatch(interpreted,
                             [this](const model::RuleList& list, rules::Cells batch) { interpret(list, batch); });
    }
    planSteps(cells, false);
}

void RuleSpace::interpret(const model::RuleList& list, rules::Cells cells) {
    if (context_.settings.checkRules) {
        grid_.reporter.checkOverlaps(list, cells, grid_.runner);
    }
    grid_.announce(cells, &list);
    grid_.runner.run(list, cells, *this);
    context_.statistics.evaluations += cells.size();
}

void RuleSpace::planSteps(rules::Cells cells, bool byInput) {
    if (!steps_) {
        return;
    }
    steps_->cancel(cells, byInput);
    const StepRule& rule = steps_->rule();
    if (rule.watchesMoves()) {
        for (const auto& [cell, delay] : outputs_.moved) {
            if (!outputs_.delay().pending(cell)) {
                steps_->start({&cell, 1}, now() + rule.period(delay));
            }
        }
        outputs_.moved.clear();
        return;
    }
    const bool mayRest = !byInput && rule.watchesState();
    outputs_.copyPrivateState(mayRest ? cells : rules::Cells(), after_);
    const std::size_t width = after_.size() / std::max<std::size_t>(cells.size(), 1);
    const auto rests = [&](std::size_t i) {
        return mayRest && !rule.alwaysSteps(&grid_.zones.listOf(cells[i]) - grid_.model.ruleLists.data()) &&
               std::ranges::equal(
                   std::span(before_).subspan(i * width, width), std::span(after_).subspan(i * width, width),
                   [&](double before, double after) { return !rule.callsForStep(context_.tuples, before, after); });
    };
    stepping_.clear();
    resting_.clear();
    for (std::size_t i = 0; i < cells.size(); ++i) {
        if (!outputs_.delay().pending(cells[i])) {
            (rests(i) ? resting_ : stepping_).push_back(cells[i]);
        }
    }
    steps_->start(stepping_, now() + rule.period({}));
    steps_->sleep(resting_);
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
    for (Slot slot = 0; !steps_ && !grid_.planes.own.empty() && slot < grid_.layout.slotCount(); ++slot) {
        bool held = false;
        for (std::size_t port = 0; port < grid_.planes.own.size() && grid_.isCell(slot); ++port) {
            held = held || !context_.tuples.equal(grid_.planes.own[port][slot], grid_.planes.emitted[port][slot],
                                                  grid_.environment.tolerance);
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
    pending_.updateThresholds();
    outputs_.transfer(archive, grid_.topology);
    if (steps_) {
        steps_->transfer(archive);
    }
    pending_.transfer(archive, steps_ ? &*steps_ : nullptr);
    if (archive.loading() && archive.version == StateArchive::earliestVersion && context_.settings.quantum.lookAhead) {
        takeOwedSteps(archive);
    }
}

/// Takes the steps that cells are behind by, as cells that look ahead may be in the earliest checkpoints. None of those
/// steps emits before the checkpoint's time.
void RuleSpace::takeOwedSteps(StateArchive& archive) {
    constexpr int mostBehind = 15;
    const rules::Instant present = context_.now;
    try {
        for (std::size_t left = grid_.layout.slotCount() << mostBehind; steps_ && steps_->nextTime() <= present.time;
             --left) {
            archive.require(left > 0);
            grid_.environment.now = context_.now = {steps_->nextTime(), 0};
            steps_->expire();
            evaluateAwake();
        }
    } catch (const rules::RuleFault&) {
        archive.require(false);
    }
    grid_.environment.now = context_.now = present;
}

}  // namespace tessera::simulation
