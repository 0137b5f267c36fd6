#include "engine/simulation/output_stage.h"

#include <array>

#include <fmt/format.h>

#include "engine/base/value_text.h"
#include "engine/simulation/inertial_delay.h"
#include "engine/simulation/transport_delay.h"

namespace tessera::simulation {

using rules::batchSize;
using rules::Slot;

OutputStage::OutputStage(const rules::Environment& environment, RunContext& context)
    : env_(environment),
      context_(context),
      quantizer_(context.settings.quantum, environment.tolerance, context.tuples) {
    const QuantumSettings& quantum = context.settings.quantum;
    if (env_.space.delay == model::DelayKind::Inertial) {
        delay_ = std::make_unique<InertialDelay>(env_);
    } else {
        delay_ = std::make_unique<TransportDelay>(env_, quantum.keepAlive.has_value());
    }
    if (quantum.size == 0) {
        return;
    }
    thresholds_ = env_.planes.own = env_.planes.emitted;
    states_.assign(thresholds_.size(), std::vector<QuantizerState>(env_.layout.slotCount()));
    if (!quantum.planes.selectsAll()) {
        selected_.resize(env_.layout.slotCount());
        forEachCell(env_.space.shape.all(), [&](const Coordinates& cell) {
            selected_[env_.layout.slotOf(cell)] = quantum.planes.selects(cell);
        });
    }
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
        const double* computed = firing.values(output);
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
            if (duration == Time()) {
                lastImmediate_ = {firing.rule.span, cells[begin],
                                  values[begin] == env_.planes.emitted[*port][cells[begin]]};
            }
            delay_->schedule({*port, {&cells[begin], end - begin}, {&values[begin], end - begin}},
                             env_.now.time + duration);
        }
    }
}

void OutputStage::scheduleInput(Slot cell, double value) {
    const PortOutputs input{0, {&cell, 1}, {&value, 1}};
    bool worthSending = false;
    findChanges(input, &worthSending);
    if (worthSending) {
        delay_->schedule(input, env_.now.time + env_.space.defaultDelay);
    }
}

void OutputStage::findChanges(const PortOutputs& computed, bool* worthSending) {
    if (thresholds_.empty() || !selected_.empty()) {
        delay_->findChanges(computed, worthSending);
    }
    for (std::size_t i = 0; !thresholds_.empty() && i < computed.cells.size(); ++i) {
        if (const Slot cell = computed.cells[i]; quantized(cell)) {
            env_.planes.own[computed.port][cell] = computed.values[i];
            worthSending[i] =
                quantizer_.crosses(thresholds_[computed.port][cell], states_[computed.port][cell], computed.values[i]);
        }
    }
}

void OutputStage::emitted(const PortOutputs& outputs) {
    for (std::size_t i = 0; !selected_.empty() && i < outputs.cells.size(); ++i) {
        if (!quantized(outputs.cells[i])) {
            env_.planes.own[outputs.port][outputs.cells[i]] = outputs.values[i];
        }
    }
}

Time OutputStage::toDuration(double milliseconds, const model::Rule& rule, Slot cell) {
    const double kept = env_.space.arithmetic == model::Arithmetic::Cdpp ? std::trunc(milliseconds) : milliseconds;
    if (!(kept >= 0)) {
        throw rules::RuleFault{
            rule.delay.span(),
            fmt::format("the delay is {}, but must be 0 or more", describeValue(milliseconds, env_.tuples)), cell};
    }
    // A constant delay has had its warning at load.
    if (kept == 0 && milliseconds > 0 && rule.delay.code.size() > 1 && context_.firstWarning(rule.delay.span(), -1)) {
        context_.warn(
            context_.diagnostic(language::Severity::Warning, rule.delay.span(),
                                fmt::format("a delay of {:g} ms is cut to 0, as in CD++; 'arithmetic : standard' "
                                            "keeps fractions",
                                            milliseconds)));
    }
    return Time::fromMilliseconds(kept);
}

void OutputStage::markTuples(TuplePool& tuples) const {
    delay_->markTuples(tuples);
    for (const rules::Plane& plane : thresholds_) {
        tuples.mark(plane);
    }
}

}  // namespace tessera::simulation
