#include "engine/simulation/rule_cells/output_stage.h"

#include <array>

#include <fmt/format.h>

#include "engine/base/value_text.h"
#include "engine/simulation/delays/inertial_delay.h"
#include "engine/simulation/delays/state_delay.h"
#include "engine/simulation/delays/transport_delay.h"
#include "engine/simulation/quantizers/selected_cells.h"

namespace tessera::simulation {

using rules::batchSize;
using rules::Slot;

OutputStage::OutputStage(const rules::Environment& environment, RunContext& context)
    : env_(environment),
      context_(context),
      quantizer_(context.settings.quantum, environment.tolerance, context.tuples),
      stepRule_(context.settings.quantum, environment.tolerance),
      notesMoves_(stepRule_.watchesMoves()) {
    const QuantumSettings& quantum = context.settings.quantum;
    if (env_.space.delay == model::DelayKind::Inertial && env_.space.comparedPorts.empty()) {
        delayClass_ = DelayClass::Inertial;
        delay_ = std::make_unique<InertialDelay>(env_);
    } else if (env_.space.emitsWholeStates()) {
        delay_ = std::make_unique<StateDelay>(env_);
    } else {
        delayClass_ = DelayClass::Transport;
        delay_ = std::make_unique<TransportDelay>(env_, quantum.steps(), context.model.semantics);
    }
    if (quantum.size == 0) {
        return;
    }
    for (const rules::Plane& plane : env_.planes.emitted) {
        rules::Plane& own = env_.planes.own.emplace_back(plane.size());
        Thresholds& thresholds = thresholds_.emplace_back(plane);
        env_.layout.forEachHeldRow(env_.layout.held(), [&](const Coordinates&, Slot first, std::size_t length) {
            // Rows of zeros that are never written take no memory.
            const std::span row(&plane[first], length);
            if (!std::ranges::all_of(row, [](double value) { return std::bit_cast<std::uint64_t>(value) == 0; })) {
                std::ranges::copy(row, &own[first]);
            }
            for (Slot cell = first; usesLevels() && cell < first + length; ++cell) {
                thresholds.keep(cell) = quantizer_.firstThreshold(plane[cell]);
            }
        });
        states_.emplace_back(env_.layout.slotCount());
    }
    selected_ = selectedCells(quantum, env_.layout);
}

void OutputStage::schedule(const rules::Firing& firing) {
    const std::size_t lanes = firing.cells.size();
    std::array<bool, batchSize> worthSending;
    std::array<Slot, batchSize> cells;
    std::array<double, batchSize> values;
    std::array<double, batchSize> delays;
    for (std::size_t output = 0; output < firing.rule.outputs.size(); ++output) {
        const auto port = firing.rule.outputs[output].target;
        if (!port) {
            continue;
        }
        const double* computed = valuesOf(firing, output, values.data());
        for (std::size_t i = 0; notesMoves_ && i < lanes; ++i) {
            noteMove(*port, firing.cells[i], firing.values(output)[i], firing.delays[i]);
        }
        findChanges({*port, firing.cells, {computed, lanes}}, worthSending.data());
        std::size_t count = 0;
        for (std::size_t i = 0; i < lanes; ++i) {
            cells[count] = firing.cells[i];
            values[count] = computed[i];
            delays[count] = firing.delays[i];
            count += worthSending[i] ? 1 : 0;
        }
        // Adjacent cells with one delay, which is the usual case, go to the scheduler together.
        for (std::size_t begin = 0, end = 1; begin < count; begin = end++) {
            while (end < count && delays[end] == delays[begin]) {
                ++end;
            }
            const Time duration = toDuration(delays[begin], firing.rule, cells[begin]);
            const Time due = env_.now.time + duration;
            std::size_t kept = delay_->judgesByTime() ? begin : end;
            for (std::size_t i = kept; i < end; ++i) {
                cells[kept] = cells[i];
                values[kept] = values[i];
                kept += admits(*delay_, *port, cells[i], values[i], due) ? 1 : 0;
            }
            if (kept == begin) {
                continue;
            }
            vote(delays[begin], kept - begin);
            if (duration == Time()) {
                lastImmediate_ = {firing.rule.span, cells[begin],
                                  values[begin] == env_.planes.emitted[*port][cells[begin]]};
            }
            delay_->schedule({*port, {&cells[begin], kept - begin}, {&values[begin], kept - begin}}, due);
        }
    }
}

template <typename Use>
auto OutputStage::withDelay(Use use) const {
    return delayClass_ == DelayClass::Inertial    ? use(static_cast<InertialDelay&>(*delay_))
           : delayClass_ == DelayClass::Transport ? use(static_cast<TransportDelay&>(*delay_))
                                                  : use(static_cast<StateDelay&>(*delay_));
}

bool OutputStage::isNews(std::size_t port, Slot cell, double value) const {
    return !thresholds_.empty() || withDelay([&](const auto& delay) { return delay.isChange(port, cell, value); });
}

void OutputStage::schedule(const rules::NativeRules::Results& results) {
    withDelay([&](auto& delay) { scheduleEach(delay, results); });
}

/// Most cells around an event have no changed output, and which ones do is hard to predict. Without branches, the
/// processor fetches the memory of them all at once.
template <typename Kind>
Bits::Word OutputStage::findCandidates(const Kind& delay, const rules::NativeRules::Results& results,
                                       std::size_t first) const {
    const std::size_t end = std::min(first + Bits::wordSize, results.cells.size());
    Bits::Word found = 0;
    for (std::size_t i = end; i-- > first;) {
        found = 2 * found + (results.rules[i] >= 0 ? 1 : 0);
    }
    if constexpr (std::is_same_v<Kind, InertialDelay>) {
        if (thresholds_.empty() && env_.planes.emitted.size() == 1 && results.program.resultSize == 2 &&
            !results.program.hasCostlyDelays) {
            Bits::Word changes = 0;
            for (std::size_t i = end; i-- > first;) {
                changes = 2 * changes + (delay.isChangeInBulk(0, results.cells[i], results.numbers[2 * i + 1]) ? 1 : 0);
            }
            found &= changes;
        }
    }
    return found;
}

template <typename Kind>
void OutputStage::scheduleEach(Kind& delay, const rules::NativeRules::Results& results) {
    const bool quantizing = !thresholds_.empty();
    double lastDelay = undefined;
    Time due;
    const auto take = [&](std::size_t i) {
        const Slot cell = results.cells[i];
        const rules::Program::Rule& rule = results.program.rules[results.rules[i]];
        const double* computed = results.of(i);
        const double milliseconds = *computed;
        for (const auto& [port, node] : rule.outputs) {
            const double value = *++computed;
            if (notesMoves_) {
                noteMove(port, cell, value, milliseconds);
            }
            const bool byQuantum = quantizing && quantized(cell);
            if (byQuantum) {
                env_.planes.own[port][cell] = value;
            }
            if (!(byQuantum ? quantizer_.crosses(thresholds_[port].keep(cell), states_[port][cell], value)
                            : delay.isChange(port, cell, value))) {
                continue;
            }
            if (std::exchange(lastDelay, milliseconds) != milliseconds || due == env_.now.time) {
                due = env_.now.time + toDuration(milliseconds, *rule.source, cell);
            }
            if (!admits(delay, port, cell, value, due)) {
                continue;
            }
            if (due == env_.now.time) {
                lastImmediate_ = {rule.source->span, cell, value == env_.planes.emitted[port][cell]};
            }
            vote(milliseconds, 1);
            delay.add(port, cell, value, due);
        }
    };
    for (std::size_t first = 0; first < results.cells.size(); first += Bits::wordSize) {
        Bits::forEachIn(first / Bits::wordSize, findCandidates(delay, results, first), take);
    }
}

void OutputStage::addMove(Slot cell, double delay) {
    if (std::exchange(lastMove_.first, delay) != delay) {
        lastMove_.second = duration(delay).value_or(Time());
    }
    if (lastMove_.second > Time()) {
        moved.emplace_back(cell, lastMove_.second);
        vote(delay, 1);
    }
}

const double* OutputStage::valuesOf(const rules::Firing& firing, std::size_t output, double* anchored) const {
    const double* values = firing.values(output);
    if (!env_.space.usesPolynomials) {
        return values;
    }
    for (std::size_t i = 0; i < firing.cells.size(); ++i) {
        anchored[i] = values[i];
        if (isPolynomial(values[i])) {
            anchored[i] = env_.tuples.addPolynomial(env_.now.time + duration(firing.delays[i]).value_or(Time()),
                                                    env_.tuples.elements(values[i]));
        }
    }
    return anchored;
}

void OutputStage::copyPrivateState(rules::Cells cells, std::vector<double>& state) const {
    state.clear();
    for (const Slot cell : cells) {
        for (const auto* planes : {&env_.planes.own, &env_.planes.variables}) {
            for (const rules::Plane& plane : *planes) {
                state.push_back(plane[cell]);
            }
        }
        for (const LargeArray<QuantizerState>& port : states_) {
            state.push_back(port[cell].scale);
        }
    }
}

void OutputStage::scheduleInput(Slot cell, double value) {
    const PortOutputs input{0, {&cell, 1}, {&value, 1}};
    bool worthSending = false;
    findChanges(input, &worthSending);
    if (const Time due = env_.now.time + env_.space.defaultDelay;
        worthSending && admits(*delay_, 0, cell, value, due)) {
        delay_->schedule(input, due);
    }
}

void OutputStage::findChanges(const PortOutputs& computed, bool* worthSending) {
    if (thresholds_.empty() || !selected_.words.empty()) {
        delay_->findChanges(computed, worthSending);
    }
    for (std::size_t i = 0; !thresholds_.empty() && i < computed.cells.size(); ++i) {
        if (const Slot cell = computed.cells[i]; quantized(cell)) {
            env_.planes.own[computed.port][cell] = computed.values[i];
            worthSending[i] = quantizer_.crosses(thresholds_[computed.port].keep(cell), states_[computed.port][cell],
                                                 computed.values[i]);
        }
    }
}

void OutputStage::emitted(const PortOutputs& outputs) {
    for (std::size_t i = 0; !selected_.words.empty() && i < outputs.cells.size(); ++i) {
        if (!quantized(outputs.cells[i])) {
            env_.planes.own[outputs.port][outputs.cells[i]] = outputs.values[i];
        }
    }
}

bool OutputStage::findBusy(Bits& busy) {
    bool any = delay_->heldCount() > 0;
    delay_->addHeld(busy);
    for (std::size_t port = 0; port < thresholds_.size() && !usesLevels(); ++port) {
        thresholds_[port].follow(busy);
        any = any || thresholds_[port].keepsAny();
    }
    return any;
}

std::optional<Time> OutputStage::duration(double milliseconds) const {
    const double kept = env_.space.arithmetic == model::Arithmetic::Cdpp ? std::trunc(milliseconds) : milliseconds;
    return kept >= 0 ? std::optional(Time::fromMilliseconds(kept)) : std::nullopt;
}

Time OutputStage::toDuration(double milliseconds, const model::Rule& rule, Slot cell) {
    const std::optional<Time> kept = duration(milliseconds);
    if (!kept) {
        throw rules::RuleFault{
            rule.delay.span(),
            fmt::format("the delay is {}, but must be 0 or more", describeValue(milliseconds, env_.tuples)), cell};
    }
    // A constant delay has had its warning at load.
    if (kept == Time() && milliseconds > 0 && env_.space.arithmetic == model::Arithmetic::Cdpp &&
        rule.delay.term().operands > 0 && context_.firstWarning(rule.delay.span(), -1)) {
        context_.warn(
            context_.diagnostic(language::Severity::Warning, rule.delay.span(),
                                fmt::format("a delay of {:g} ms is cut to 0, as in CD++; 'arithmetic : standard' "
                                            "keeps fractions",
                                            milliseconds)));
    }
    return *kept;
}

void OutputStage::transfer(StateArchive& archive, const Topology& topology) {
    delay_->transfer(archive, topology);
    archive.require(archive.count(thresholds_.size()) == thresholds_.size());
    for (Thresholds& thresholds : thresholds_) {
        archive.loading() ? thresholds.keepAll(topology.cells()) : thresholds.fill();
        archive.array(thresholds.values());
    }
    archive.array(states_);
}

void OutputStage::markTuples(TuplePool& tuples) const {
    delay_->markTuples(tuples);
    for (const Thresholds& thresholds : thresholds_) {
        tuples.mark(thresholds.values());
    }
}

void OutputStage::supersede(const PortOutputs& outputs) {
    delay_->supersede(outputs);
    for (std::size_t i = 0; !thresholds_.empty() && i < outputs.cells.size(); ++i) {
        const Slot cell = outputs.cells[i];
        env_.planes.own[outputs.port][cell] = outputs.values[i];
        thresholds_[outputs.port].keep(cell) = quantizer_.firstThreshold(outputs.values[i]);
        states_[outputs.port][cell] = {};
    }
}

Holdings OutputStage::holdings(Slot cell) const {
    Holdings holdings{delay_->pendingOf(cell), {}};
    const QuantumSettings& quantum = context_.settings.quantum;
    for (std::size_t port = 0; port < thresholds_.size() && quantized(cell); ++port) {
        const auto add = [&](const char* name, double value) {
            holdings.state.emplace_back(fmt::format("~{}: {}", env_.space.ports[port], name), value);
        };
        add("last computed", env_.planes.own[port][cell]);
        add(usesLevels() ? "level" : "last let through", thresholds_[port][cell]);
        add("quantum", quantum.size * (1 + states_[port][cell].scale * quantum.ratio));
        if (quantum.method == QuantumSettings::Method::Hysteresis) {
            add("direction", states_[port][cell].direction);
        }
    }
    return holdings;
}

}  // namespace tessera::simulation
