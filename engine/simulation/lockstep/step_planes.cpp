#include "engine/simulation/lockstep/step_planes.h"

#include <numeric>

#include "engine/base/instructions.h"
#include "engine/simulation/quantizers/selected_cells.h"

namespace tessera::simulation {

using rules::Slot;

namespace {

/// The total variation of the cells that have changed. Where all 64 cells of a word have changed, it is added up in
/// vectors.
TESSERA_FOR_WIDEST_VECTORS double variationOf(const Bits& changed, Bits::Span span, const double* before,
                                              const double* after) {
    constexpr std::size_t lanes = 8;
    std::array<double, lanes> sums{};
    for (std::size_t index = span.first; index < span.end; ++index) {
        if (~changed.words[index] != 0) {
            Bits::forEachIn(index, changed.words[index],
                            [&](Slot cell) { sums[0] += variation(before[cell], after[cell]); });
            continue;
        }
        for (std::size_t first = index * Bits::wordSize; first < (index + 1) * Bits::wordSize; first += lanes) {
#pragma GCC unroll 1
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                const auto size = std::bit_cast<std::int64_t>(std::abs(after[first + lane] - before[first + lane]));
                sums[lane] += std::bit_cast<double>(size < std::bit_cast<std::int64_t>(nearlyInfinite) ? size : 0);
            }
        }
    }
    return std::accumulate(sums.begin(), sums.end(), 0.0);
}

}  // namespace

StepPlanes::StepPlanes(CellGrid& grid)
    : grid_(grid),
      next_(grid.model.ports.size()),
      changed_(next_.size()),
      quantizer_(grid.context.settings.quantum, grid.environment.tolerance, grid.context.tuples) {
    const model::CellSpaceModel& space = grid.model;
    const RunSettings& settings = grid.context.settings;
    std::vector needsNext(next_.size(),
                          settings.measureActivity || settings.quantum.size > 0 || space.steps.value().wish);
    for (const model::RuleList& list : space.ruleLists) {
        forEachTerm(list, [&](const model::Term& term) {
            const bool isOfOthers = term.kind == model::Term::Kind::Read ? !space.isOrigin(term.neighbour)
                                                                         : term.calls(language::Function::Counts);
            if (isOfOthers && term.layer < needsNext.size()) {
                needsNext[term.layer] = true;
            }
        });
    }
    for (std::uint32_t port = 0; port < next_.size(); ++port) {
        if (space.setsPort(port)) {
            ports_.push_back(port);
            next_[port] = needsNext[port] ? grid.planes.emitted[port] : rules::Plane();
            changed_[port] = Bits(grid.layout.slotCount());
        }
    }
    const QuantumSettings& quantum = grid.context.settings.quantum;
    if (quantum.size == 0) {
        return;
    }
    thresholds_ = grid.planes.own = grid.planes.emitted;
    for (rules::Plane& plane : thresholds_) {
        std::ranges::transform(plane, plane.begin(), [this](double value) { return quantizer_.firstThreshold(value); });
        states_.emplace_back(plane.size());
    }
    selected_ = selectedCells(quantum, grid.layout);
}

void StepPlanes::keep(rules::Cells cells) {
    grid_.rowSums.outdate();
    for (const std::size_t port : ports_) {
        std::ranges::for_each(cells, [&from = present(port), &to = next(port)](Slot cell) { to[cell] = from[cell]; });
    }
}

void StepPlanes::set(std::size_t port, Slot cell, double value) {
    grid_.rowSums.outdate();
    if (!isSameValue(value, present(port)[cell])) {
        changed_[port].add(cell);
    } else if (!next_[port].empty()) {
        changed_[port].remove(cell);
    }
    next(port)[cell] = value;
}

void StepPlanes::swap() {
    for (const std::size_t port : ports_) {
        present(port).swap(next(port));
    }
    grid_.native.findPlanes();
}

void StepPlanes::emit(Bits::Span span, Bits& moved) {
    swap();
    for (const std::size_t port : ports_) {
        isQuantized() ? emitCrossings(port, span) : emitAll(port, span);
        moved.unite(changed_[port], span);
        changed_[port].clear(span);
    }
    grid_.rowSums.confirm();
}

void StepPlanes::emitAll(std::size_t port, Bits::Span span) {
    rules::Plane& plane = grid_.planes.emitted[port];
    const Bits& changed = changed_[port];
    grid_.topology.refreshImages(plane, span);
    span = changed.trimmed(span);
    Statistics& statistics = grid_.context.statistics;
    statistics.outputs += changed.count(span);
    grid_.awake.emitted(changed, span);
    grid_.links.emitted(port, changed, plane);
    if (grid_.feed.outputsWanted()) {
        changed.forEach(span, [&](Slot cell) { grid_.feed.add(cell, port, plane[cell]); });
    }
    if (grid_.context.settings.measureActivity) {
        statistics.activity += variationOf(changed, span, next_[port].data(), plane.data());
    }
}

void StepPlanes::emitCrossings(std::size_t port, Bits::Span span) {
    const bool isLimit =
        std::ranges::any_of(grid_.model.steps.value().limits, [=](const auto& limit) { return limit.second == port; });
    std::vector<Slot> cells;
    std::vector<double> values;
    changed_[port].forEach(span, [&, &own = present(port)](Slot cell) {
        if (isLimit || (!selected_.words.empty() && !selected_.has(cell)) ||
            quantizer_.crosses(thresholds_[port][cell], states_[port][cell], own[cell])) {
            cells.push_back(cell);
            values.push_back(own[cell]);
        }
    });
    grid_.commit({port, cells, values});
}

void StepPlanes::supersede(const PortOutputs& outputs) {
    if (!next_[outputs.port].empty()) {
        grid_.store(next_[outputs.port], outputs.cells, outputs.values);
    }
    for (std::size_t i = 0; isQuantized() && i < outputs.cells.size(); ++i) {
        const Slot cell = outputs.cells[i];
        grid_.planes.own[outputs.port][cell] = outputs.values[i];
        thresholds_[outputs.port][cell] = quantizer_.firstThreshold(outputs.values[i]);
        states_[outputs.port][cell] = {};
    }
}

void StepPlanes::expectGhosts(const PortOutputs& outputs) {
    if (!isQuantized() && !next_[outputs.port].empty()) {
        grid_.store(next_[outputs.port], outputs.cells, outputs.values);
    }
}

void StepPlanes::transfer(StateArchive& archive) {
    archive.array(thresholds_);
    archive.array(states_);
    for (std::size_t i = 0; archive.loading() && i < ports_.size(); ++i) {
        next(ports_[i]) = present(ports_[i]);
    }
}

}  // namespace tessera::simulation
