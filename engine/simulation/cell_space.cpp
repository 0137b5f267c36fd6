#include "engine/simulation/cell_space.h"

#include <algorithm>

#include "engine/simulation/initial_planes.h"

namespace tessera::simulation {

using rules::Slot;

CellSpace::CellSpace(model::ComponentId component, RunContext& context)
    : context_(context),
      model_(context.model.spaces[context.model.components[component].index]),
      layout_(checkedLayout(model_, context)),
      topology_(layout_, model_.wrapped),
      planes_(initialPlanes(model_, layout_, topology_)),
      links_(component, layout_, context),
      environment_{model_,
                   layout_,
                   planes_,
                   context.tuples,
                   links_,
                   context.tuplesPossible,
                   context.settings.tolerance,
                   context.settings.seed,
                   component},
      runner_(environment_),
      outputs_(environment_, context),
      awake_(layout_, topology_),
      zones_(model_, layout_, [this](const model::RuleList& list, rules::Cells cells) { evaluate(list, cells); }),
      reporter_(environment_, context),
      feed_(component, environment_, context),
      keepAlive_(context.settings.quantum.keepAlive ? layout_.slotCount() : 0) {}

Time CellSpace::nextTime() const {
    return started_ ? std::min(outputs_.delay().nextTime(), keepAlive_.nextTime()) : Time();
}

void CellSpace::output(std::vector<Message>& outbox) {
    if (!started_) {
        started_ = true;
        awake_.wakeAll();
        links_.emitInitial(planes_);
        feed_.initialValues();
    }
    if (outputs_.delay().nextTime() == context_.now.time) {
        outputs_.delay().emitDue([this](const PortOutputs& outputs) { commit(outputs); });
    }
    if (keepAlive_.nextTime() == context_.now.time) {
        keepAlive_.expire(scratch_);
        awake_.wake(scratch_);
    }
    feed_.flushOutputs();
    links_.flush(outbox);
}

void CellSpace::commit(const PortOutputs& outputs) {
    double* plane = planes_.emitted[outputs.port].data();
    for (std::size_t i = 0; i < outputs.cells.size(); ++i) {
        plane[outputs.cells[i]] = outputs.values[i];
    }
    for (std::size_t i = 0; topology_.wrapped() && i < outputs.cells.size(); ++i) {
        topology_.forEachImage(outputs.cells[i], [&](Slot image) { plane[image] = outputs.values[i]; });
    }
    context_.statistics.outputs += outputs.cells.size();
    awake_.emitted(outputs.cells);
    outputs_.emitted(outputs);
    links_.emitted(outputs);
    feed_.emitted(outputs);
}

void CellSpace::transition(std::span<const Message> inputs, std::vector<Message>& outbox) {
    environment_.now = context_.now;
    try {
        if (!inputs.empty()) {
            actOnInputs(inputs);
        }
        awake_.drain([this](rules::Cells cells) {
            feed_.woke(cells);
            zones_.add(cells);
        });
        zones_.flush();
    } catch (const rules::RuleFault& fault) {
        reporter_.fail(fault);
    }
    feed_.flushWakeUps();
    reporter_.finishRound();
    links_.flush(outbox);
}

/// A cell with input acts on that instead of evaluating its local rules.
void CellSpace::actOnInputs(std::span<const Message> messages) {
    std::map<std::size_t, std::vector<Slot>> byRuleList;
    for (const CellLinks::Input& input : links_.receive(messages)) {
        awake_.exclude(input.cell);
        if (const auto list = context_.model.ports[input.port].transition) {
            byRuleList[*list].push_back(input.cell);
        } else {
            outputs_.scheduleInput(input.cell, input.value);
            keepAlive({&input.cell, 1});
        }
    }
    for (const auto& [list, cells] : byRuleList) {
        rules::forEachBatch(cells, [&, list = list](rules::Cells batch) { evaluate(model_.ruleLists[list], batch); });
    }
}

void CellSpace::evaluate(const model::RuleList& list, rules::Cells cells) {
    if (context_.settings.checkRules) {
        reporter_.checkOverlaps(list, cells, runner_);
    }
    runner_.run(list, cells, *this);
    context_.statistics.evaluations += cells.size();
    keepAlive(cells);
}

void CellSpace::keepAlive(rules::Cells cells) {
    const std::optional<Time>& interval = context_.settings.quantum.keepAlive;
    if (!interval) {
        return;
    }
    scratch_.clear();
    for (const Slot cell : cells) {
        if (outputs_.delay().pending(cell)) {
            keepAlive_.stop(cell);
        } else {
            scratch_.push_back(cell);
        }
    }
    keepAlive_.start(scratch_, context_.now.time + *interval);
}

std::optional<rules::RuleFault> CellSpace::zeroDelaySuspect() const {
    const auto& immediate = outputs_.lastImmediate();
    if (!immediate || nextTime() != context_.now.time) {
        return std::nullopt;
    }
    std::string message = reporter_.describe(immediate->cell);
    if (model_.dialect == model::Dialect::Classic && model_.delay == model::DelayKind::Transport &&
        outputs_.delay().pending(immediate->cell) && immediate->unchanged) {
        message +=
            "; classic CD++ sends even an unchanged value while another is pending, which 'dialect : 4' does not";
    }
    return rules::RuleFault{immediate->rule, message, immediate->cell};
}

void CellSpace::markTuples(TuplePool& tuples) const {
    for (const auto* planes : {&planes_.emitted, &planes_.own, &planes_.variables}) {
        for (const rules::Plane& plane : *planes) {
            tuples.mark(plane);
        }
    }
    outputs_.markTuples(tuples);
    links_.markTuples(tuples);
}

}  // namespace tessera::simulation
