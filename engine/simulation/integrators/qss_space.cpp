#include "engine/simulation/integrators/qss_space.h"

#include <array>

#include <fmt/format.h>

#include "engine/base/polynomial.h"

namespace tessera::simulation {

using rules::Slot;

QssSpace::QssSpace(model::ComponentId component, RunContext& context)
    : CellSpace(component, context),
      method_(context.settings.integration.method.value_or(Integrator::Qss1)),
      quantum_(context.settings.quantum.size > 0 ? context.settings.quantum.size : grid_.model.defaultQuantum),
      evaluator_(grid_),
      timers_(grid_.layout.slotCount()),
      advancedTo_(grid_.layout.slotCount()),
      rates_(evaluator_.makePlanes()) {
    for (std::size_t state = 0;
         (evaluator_.states() > 1 || context.settings.quantum.keepAlive) && state < evaluator_.states(); ++state) {
        due_.emplace_back(grid_.layout.slotCount(), Time::infinity());
    }
    for (std::size_t state = 0; state < evaluator_.states(); ++state) {
        values_.push_back(evaluator_.plane(state));
    }
    anchors_ = values_;
    const auto followTrends = [this](bool curved) {
        const rules::Plane zeros(grid_.layout.slotCount());
        curvatures_ = rates_;
        grid_.planes.trends.assign(grid_.model.ports.size() + grid_.model.variables.size(),
                                   {zeros, zeros, curved ? zeros : rules::Plane()});
    };
    if (method_ == Integrator::Qss2) {
        followTrends(false);
        ahead_.resize(grid_.layout.slotCount());
        evaluator_.alsoGiveLaterRates(ahead_, curvatures_);
    } else if (method_ == Integrator::Qss3 || method_ == Integrator::Liqss2) {
        const bool third = method_ == Integrator::Qss3;
        followTrends(third);
        evaluator_.alsoGiveDerivative(1, curvatures_);
        evaluator_.alsoGiveDerivative(third ? 2 : 0, (third ? twists_ : feedbacks_) = rates_);
    } else if (method_ == Integrator::Liqss1) {
        probed_ = rates_;
        grid_.planes.own = grid_.planes.emitted;
    }
    const auto& lists = grid_.model.ruleLists;
    if (const auto timed = std::ranges::find(lists, true, &model::RuleList::dependsOnTime);
        timed != lists.end() && !context.settings.quantum.keepAlive) {
        context.warn(context.model.text->diagnostic(language::Severity::Warning, timed->span,
                                                    "these derivatives use the time, but a cell evaluates them only "
                                                    "when a value moves; -c TIME makes it do so at least that often"));
    }
}

inline double QssSpace::quantumAt(double value) const {
    // A quantum that a double cannot resolve would stop time.
    constexpr double leastRelativeQuantum = 1e-14;
    return std::max(quantum_,
                    std::max(context_.settings.integration.relativeQuantum, leastRelativeQuantum) * std::abs(value));
}

void QssSpace::advance(rules::Cells cells) {
    const Time time = now();
    for (const Slot cell : cells) {
        const double elapsed = (time - std::exchange(advancedTo_[cell], time)).seconds();
        for (std::size_t state = 0; elapsed > 0 && state < values_.size(); ++state) {
            const double bend = curvatures_.empty() ? 0 : curvatures_[state][cell] * elapsed;
            values_[state][cell] += (rates_[state][cell] + bend) * elapsed;
            rates_[state][cell] += 2 * bend;
            if (!twists_.empty()) {
                const double twist = twists_[state][cell] * elapsed;
                values_[state][cell] += twist * elapsed * elapsed;
                rates_[state][cell] += 3 * twist * elapsed;
                curvatures_[state][cell] += 3 * twist;
            }
        }
    }
}

void QssSpace::emitDue() {
    timers_.expire(expired_);
    if (const auto next = values_.empty() ? std::nullopt : timers_.prefetchNext(prefetcher_)) {
        prefetcher_.around(advancedTo_, *next);

        for (const rules::Plane* plane : {&values_[0], &rates_[0], &anchors_[0], &evaluator_.plane(0)}) {
            prefetcher_.around(*plane, *next);
        }
    }
    advance(expired_);
    for (std::size_t state = 0; state < values_.size(); ++state) {
        renewing_.clear();
        std::ranges::copy_if(expired_, std::back_inserter(renewing_),
                             [&](Slot cell) { return due_.empty() || due_[state][cell] == now(); });
        if (!renewing_.empty()) {
            renew(state);
        }
    }
    grid_.awake.wake(expired_);
}

void QssSpace::renew(std::size_t state) {
    renewed_.clear();
    for (const Slot cell : renewing_) {
        renewed_.push_back(curvatures_.empty() ? values_[state][cell] : startTrend(state, cell));
    }
    if (method_ == Integrator::Liqss1) {
        chooseImplicitly(state);
    }
    for (const Slot cell : renewing_) {
        anchors_[state][cell] = values_[state][cell];
    }
    if (evaluator_.isPort(state)) {
        grid_.commit({evaluator_.target(state), renewing_, renewed_});
    }
    evaluator_.store(state, renewing_, renewed_);
}

void QssSpace::setTrend(std::size_t target, Slot cell, double slope, double curve) {
    rules::Trend& trend = grid_.planes.trends[target];
    grid_.store(trend.slope, {&cell, 1}, {&slope, 1});
    grid_.store(trend.since, {&cell, 1}, std::array{now().seconds()});
    if (!trend.curve.empty()) {
        grid_.store(trend.curve, {&cell, 1}, {&curve, 1});
    }
}

double QssSpace::startTrend(std::size_t state, Slot cell) {
    const std::size_t target = evaluator_.target(state);
    const double x = values_[state][cell];
    const double rate = rates_[state][cell];
    if (method_ != Integrator::Liqss2 || std::isnan(anchors_[state][cell])) {
        setTrend(target, cell, rate, curvatures_[state][cell]);
        return x;
    }
    // The state's rate is modelled as a q + u + drift t. A positive feedback cannot hold the state steady, and is left
    // in u.
    const rules::Trend& trend = grid_.planes.trends[target];
    const double a = std::min(feedbacks_[state][cell], 0.0);
    const double q = trend.after(now().seconds() - trend.since[cell], cell, evaluator_.plane(state)[cell]);
    const double drift = 2 * curvatures_[state][cell] - a * trend.slope[cell];
    const double rateAtX = rate + a * (x - q);
    const double bend = a * rateAtX + drift;
    const double quantum = quantumAt(x);
    if (std::abs(bend) < a * a * quantum) {
        setTrend(target, cell, -drift / a, 0);
        return x - bend / (a * a);
    }
    // The error then swings from one bound to the other and back, which is the longest that a line can hold it.
    const double lag = bend == 0 ? 0 : std::copysign(quantum, bend);
    setTrend(target, cell, rateAtX + lag * (a + 2 * std::sqrt(std::abs(bend) / quantum)), 0);
    return x - lag;
}

/// Replaces each x in renewed_ by the q of LIQSS1, from the rates one quantum below and above it.
void QssSpace::chooseImplicitly(std::size_t state) {
    std::array<std::vector<double>, 2> ends{renewed_, renewed_};
    std::array<std::vector<double>, 2> rates;
    for (const int side : {0, 1}) {
        for (double& end : ends[side]) {
            end += (2 * side - 1) * quantumAt(end);
        }
        evaluator_.probe(state, renewing_, ends[side], probed_);
        for (const Slot cell : renewing_) {
            rates[side].push_back(probed_[state][cell]);
        }
    }
    for (std::size_t i = 0; i < renewing_.size(); ++i) {
        const double below = rates[0][i];
        const double above = rates[1][i];
        if (below > 0 && above < 0) {
            renewed_[i] = std::lerp(ends[0][i], ends[1][i], below / (below - above));
        } else if (below + above != 0) {
            renewed_[i] = ends[below + above > 0 ? 1 : 0][i];
        }
    }
}

void QssSpace::supersede(const PortOutputs& outputs) {
    advance(outputs.cells);
    const std::size_t state = std::ranges::find(grid_.model.integrated, outputs.port) - grid_.model.integrated.begin();
    for (std::size_t i = 0; state < values_.size() && i < outputs.cells.size(); ++i) {
        const Slot cell = outputs.cells[i];
        anchors_[state][cell] = values_[state][cell] = outputs.values[i];
        if (due_.empty()) {
            timers_.stop(cell);
        } else {
            due_[state][cell] = Time::infinity();
        }
        if (!curvatures_.empty()) {
            setTrend(outputs.port, cell, 0, 0);
        }
    }
    if (!grid_.planes.own.empty()) {
        grid_.store(grid_.planes.own[outputs.port], outputs.cells, outputs.values);
    }
}

Holdings QssSpace::holdings(Slot cell) const {
    Holdings holdings;
    for (std::size_t state = 0; state < values_.size(); ++state) {
        const auto add = [&](const char* name, double value) {
            holdings.state.emplace_back(fmt::format("{}: {}", grid_.model.targetName(evaluator_.target(state)), name),
                                        value);
        };
        add("exact value when last evaluated", values_[state][cell]);
        add("rate per second", rates_[state][cell]);
        add("quantum", quantumAt(anchors_[state][cell]));
        add("next renewal, ms", (due_.empty() ? timers_.dueOf(cell) : due_[state][cell]).milliseconds());
    }
    return holdings;
}

void QssSpace::receive(std::span<const Message> messages) {
    for (const CellLinks::Input& input : grid_.links.receive(messages)) {
        advance({&input.cell, 1});
        grid_.awake.wake({&input.cell, 1});
        if (evaluator_.states() == 0 || evaluator_.target(0) != 0) {
            continue;  // `out` is not integrated; the derivatives can read the input with portValue.
        }
        values_[0][input.cell] = context_.tuples.first(input.value);
        anchors_[0][input.cell] = undefined;
    }
}

void QssSpace::evaluateAwake() {
    grid_.awake.drain([this](rules::Cells cells) { evaluate(cells); });
}

void QssSpace::evaluate(rules::Cells cells) {
    grid_.announce(cells);
    advance(cells);
    for (std::size_t i = 0; !ahead_.empty() && i < cells.size(); ++i) {
        ahead_[cells[i]] = differencingStep(cells[i]);
    }
    evaluator_.evaluate(cells, rates_);
    const Time latest = now() + context_.settings.quantum.keepAlive.value_or(Time::infinity());
    // The timers start in a second loop: their branches are hard to predict, and would hold up each cell's divisions.
    nextTimes_.resize(cells.size());
    for (Time* stored = nextTimes_.data(); const Slot cell : cells) {
        Time next = latest;
        for (std::size_t state = 0; state < values_.size(); ++state) {
            if (!ahead_.empty()) {
                curvatures_[state][cell] = (curvatures_[state][cell] - rates_[state][cell]) / (2 * ahead_[cell]);
            } else if (!curvatures_.empty()) {
                curvatures_[state][cell] /= 2;
            }
            if (!twists_.empty()) {
                twists_[state][cell] /= 6;
            }
            const Time due = now() + timeToRenewal(state, cell);
            if (!due_.empty()) {
                due_[state][cell] = due;
            }
            next = std::min(next, due);
        }
        *stored++ = next;
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
        timers_.start(cells[i], nextTimes_[i]);
    }
}

/// The second derivative is a difference of rates. They are taken so far apart that the fastest value that the cell
/// reads moves by a small part of a quantum, and yet by far more than rounding.
double QssSpace::differencingStep(Slot cell) const {
    constexpr double longestStepWithTime = 1e-6;  // In seconds, for rules that depend on the time.
    constexpr double partOfQuantum = 1e-3;
    constexpr double partOfValue = 1e-7;
    double step = grid_.zones.listOf(cell).dependsOnTime ? longestStepWithTime : 1;
    for (std::size_t state = 0; state < values_.size(); ++state) {
        const rules::Plane& slopes = grid_.planes.trends[evaluator_.target(state)].slope;
        const double distance = std::max(partOfQuantum * quantum_, partOfValue * std::abs(values_[state][cell]));
        for (std::size_t neighbour = 0; neighbour < grid_.layout.neighbours(cell); ++neighbour) {
            step = std::min(step, distance / std::abs(slopes[grid_.layout.neighbourOf(cell, neighbour)]));
        }
    }
    return step;
}

double QssSpace::secondsOnTrend(std::size_t state, Slot cell) const {
    const rules::Trend& trend = grid_.planes.trends[evaluator_.target(state)];
    const double elapsed = now().seconds() - trend.since[cell];
    const double start = values_[state][cell] - evaluator_.plane(state)[cell];
    const double quantum = quantumAt(anchors_[state][cell]);
    if (method_ == Integrator::Qss3) {
        return firstExcursionOfCubic(
            {start - trend.after(elapsed, cell, 0), rates_[state][cell] - trend.after(elapsed, cell, 0, 1),
             curvatures_[state][cell] - trend.curve[cell], twists_[state][cell]},
            quantum);
    }
    // In LIQSS2 the error starts at the quantum, and touches it again halfway.
    constexpr double margin = 1.001;
    return firstExcursion(std::array{start - trend.slope[cell] * elapsed, rates_[state][cell] - trend.slope[cell],
                                     curvatures_[state][cell]},
                          method_ == Integrator::Liqss2 ? margin * quantum : quantum);
}

inline Time QssSpace::timeToRenewal(std::size_t state, Slot cell) const {
    const double x = values_[state][cell];
    const double anchor = anchors_[state][cell];
    if (std::isnan(anchor)) {
        return std::isnan(x) && std::isnan(evaluator_.plane(state)[cell]) ? Time::infinity() : Time();
    }
    const double seconds = curvatures_.empty() ? firstExcursion(x - anchor, rates_[state][cell], quantumAt(anchor))
                                               : secondsOnTrend(state, cell);
    return std::max(Time::fromSeconds(seconds), Time::fromTicks(1));
}

void QssSpace::transfer(StateArchive& archive) {
    grid_.transfer(archive);
    timers_.transfer(archive, grid_.topology);
    archive.array(advancedTo_);
    archive.array(due_);
    for (auto* planes : {&values_, &rates_, &curvatures_, &anchors_}) {
        archive.array(*planes);
    }
    if (!twists_.empty() || !feedbacks_.empty()) {
        archive.array(twists_.empty() ? feedbacks_ : twists_);
    }
}

}  // namespace tessera::simulation
