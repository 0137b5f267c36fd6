#include "engine/simulation/integrators/euler_space.h"

namespace tessera::simulation {

using rules::Slot;

EulerSpace::EulerSpace(model::ComponentId component, RunContext& context)
    : CellSpace(component, context),
      step_(context.settings.integration.step.value_or(Time::infinity())),
      nextStep_(step_),
      evaluator_(grid_),
      rates_(evaluator_.makePlanes()) {
    for (Slot slot = 0; slot < grid_.layout.slotCount(); ++slot) {
        if (grid_.isCell(slot)) {
            cells_.push_back(slot);
        }
    }
    if (context.settings.integration.method == Integrator::ImplicitEuler) {
        probed_ = rates_;
        grid_.planes.own = grid_.planes.emitted;
    }
}

void EulerSpace::emitDue() {
    if (!inputCells_.empty()) {
        emitChanges(0, inputCells_, inputValues_);
        inputCells_.clear();
        inputValues_.clear();
    }
    if (nextStep_ == now()) {
        step();
        nextStep_ = now() + step_;
    }
}

void EulerSpace::supersede(const PortOutputs& outputs) {
    if (!grid_.planes.own.empty()) {
        grid_.store(grid_.planes.own[outputs.port], outputs.cells, outputs.values);
    }
}

void EulerSpace::step() {
    if (!probed_.empty()) {
        stepImplicitly();
        return;
    }
    grid_.environment.now.time = now() - step_;
    grid_.announce(cells_);
    constexpr std::size_t cellsAtOnce = 16384;
    rules::forEachBatch(cells_, [this](rules::Cells cells) { evaluator_.evaluate(cells, rates_); }, cellsAtOnce);
    const double seconds = step_.seconds();
    std::array<double, rules::batchSize> next;
    for (std::size_t state = 0; state < evaluator_.states(); ++state) {
        rules::forEachBatch(cells_, [&, &plane = evaluator_.plane(state), &rates = rates_[state]](rules::Cells cells) {
            std::ranges::transform(cells, next.begin(), [&](Slot cell) { return plane[cell] + seconds * rates[cell]; });
            emitChanges(state, cells, next);
        });
    }
}

void EulerSpace::stepImplicitly() {
    Values start(evaluator_.states());
    for (std::size_t state = 0; auto& values : start) {
        values.resize(cells_.size());
        std::ranges::transform(cells_, values.begin(),
                               [&plane = evaluator_.plane(state++)](Slot cell) { return plane[cell]; });
    }
    Values next = start;
    solveImplicitly(start, next);
    for (std::size_t state = 0; state < next.size(); ++state) {
        emitChanges(state, cells_, next[state]);
    }
}

/// Solves x = start + h f(x) by Jacobi iteration: each value takes a Newton step of its own, with the others held.
void EulerSpace::solveImplicitly(const Values& start, Values& next) {
    constexpr int mostIterations = 10'000;
    constexpr double relativeNudge = 1e-7;
    constexpr double relativeTolerance = 1e-12;
    const double h = step_.seconds();
    const auto nudge = [](double x) { return relativeNudge * (1 + std::abs(x)); };
    grid_.announce(cells_);
    evaluator_.evaluate(cells_, rates_);
    Values divisors = start;
    for (std::size_t state = 0; state < start.size(); ++state) {
        std::ranges::transform(start[state], divisors[state].begin(), [&](double x) { return x + nudge(x); });
        evaluator_.probe(state, cells_, divisors[state], probed_);
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            divisors[state][i] =
                1 - h * (probed_[state][cells_[i]] - rates_[state][cells_[i]]) / nudge(start[state][i]);
        }
    }
    for (int iteration = 0;; ++iteration) {
        bool settled = true;
        for (std::size_t state = 0; state < start.size(); ++state) {
            double change = 0;
            double size = 0;
            for (std::size_t i = 0; i < cells_.size(); ++i) {
                const double correction =
                    (start[state][i] + h * rates_[state][cells_[i]] - next[state][i]) / divisors[state][i];
                next[state][i] += correction;
                change = std::max(change, std::abs(correction));
                size = std::max({size, std::abs(next[state][i]), std::abs(start[state][i])});
            }
            settled = settled && change <= relativeTolerance * size;
            evaluator_.store(state, cells_, next[state]);
        }
        if (settled) {
            break;
        }
        if (iteration == mostIterations) {
            context_.fail(grid_.model.span, "implicit Euler's iteration does not settle; use a shorter --step");
        }
        evaluator_.evaluate(cells_, rates_);
    }
    for (std::size_t state = 0; state < start.size(); ++state) {
        evaluator_.store(state, cells_, start[state]);
    }
}

void EulerSpace::emitChanges(std::size_t state, rules::Cells cells, std::span<const double> values) {
    const rules::Plane& plane = evaluator_.plane(state);
    changed_.resize(cells.size());
    changedValues_.resize(cells.size());
    std::size_t count = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        changed_[count] = cells[i];
        changedValues_[count] = values[i];
        count += equalNumbers(values[i], plane[cells[i]], 0) ? 0 : 1;
    }
    if (evaluator_.isPort(state)) {
        grid_.commit({evaluator_.target(state), {changed_.data(), count}, {changedValues_.data(), count}});
    }
    if (!evaluator_.isPort(state) || !probed_.empty()) {
        evaluator_.store(state, {changed_.data(), count}, changedValues_);
    }
}

void EulerSpace::receive(std::span<const Message> messages) {
    for (const CellLinks::Input& input : grid_.links.receive(messages)) {
        if (evaluator_.states() > 0 && evaluator_.target(0) == 0) {
            inputCells_.push_back(input.cell);
            inputValues_.push_back(context_.tuples.first(input.value));
        }
    }
}

/// Every cell is evaluated in every step, whoever has emitted.
void EulerSpace::evaluateAwake() {
    grid_.awake.drain([](rules::Cells /*cells*/) {});
}

/// State is saved between instants, when no input is waiting.
void EulerSpace::transfer(StateArchive& archive) {
    grid_.transfer(archive);
    archive.value(nextStep_);
}

}  // namespace tessera::simulation
