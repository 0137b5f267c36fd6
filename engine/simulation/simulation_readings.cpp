// The members of Simulation that read a run without moving it: its cells, measures, counts and digest.
#include <algorithm>

#include <fmt/format.h>

#include "engine/simulation/core/fact.h"
#include "engine/simulation/grid/cell_space.h"
#include "engine/simulation/measures/measure_keeper.h"
#include "engine/simulation/simulation.h"

namespace tessera::simulation {

std::vector<double> Simulation::measures(std::optional<Time> time) const {
    return measures_ ? measures_->valuesAt(stopCondition() != nullptr || error_ ? now() : time.value_or(now()))
                     : std::vector(model_->measures.named.size(), undefined);
}

std::vector<double> Simulation::quantities() const {
    return measures_ ? measures_->quantitiesAt(now()) : std::vector<double>();
}

double Simulation::value(std::size_t space, std::size_t port, CellIndex cell, std::optional<Time> time) const {
    const CellGrid& grid = spaces_[space]->grid();
    return grid.value(port, grid.layout.slotOf(cell), time.value_or(now()));
}

void Simulation::copyPlane(std::size_t space, std::size_t port, std::span<const int> plane, std::vector<double>& values,
                           std::optional<Time> time) const {
    const CellGrid& grid = spaces_[space]->grid();
    const double* source = grid.planes.layer(port).data();
    const bool plain = !context_.tuplesPossible && !movesBetweenEvents(space);
    Box box = grid.model.shape.all();
    std::ranges::copy(plane, box.first.begin() + 2);
    std::ranges::copy(plane, box.last.begin() + 2);
    values.clear();
    values.reserve(static_cast<std::size_t>(box.cellCount()));
    grid.layout.forEachRow(box, [&](const Coordinates&, rules::Slot slot, std::size_t length) {
        if (grid.exactValues != nullptr && port < grid.model.ports.size()) {
            values.resize(values.size() + length);
            grid.exactValues->copyRow(port, slot, time.value_or(now()), std::span(values).last(length));
            return;
        }
        if (plain) {
            values.insert(values.end(), source + slot, source + slot + length);
        }
        for (rules::Slot i = 0; !plain && i < length; ++i) {
            values.push_back(context_.tuples.first(grid.value(port, slot + i, time.value_or(now()))));
        }
    });
}

std::vector<double> Simulation::variable(std::size_t space, std::size_t index) const {
    const CellGrid& grid = spaces_[space]->grid();
    std::vector<double> values(grid.model.shape.cellCount());
    for (std::size_t cell = 0; cell < values.size(); ++cell) {
        values[cell] = context_.tuples.first(grid.planes.variables[index][grid.layout.slotOf(CellIndex{cell})]);
    }
    return values;
}

bool Simulation::movesBetweenEvents(std::size_t space) const {
    const CellGrid& grid = spaces_[space]->grid();
    return grid.model.usesPolynomials || !grid.planes.trends.empty() || grid.exactValues != nullptr;
}

std::vector<std::uint64_t> Simulation::firingCounts() const {
    std::vector<std::uint64_t> counts;
    for (const CellSpace* space : spaces_) {
        const bool another = context_.settings.peers != nullptr && !context_.settings.peers->isRoot() &&
                             context_.sliceOf(space->grid().model).count == 1;
        for (const std::vector<rules::Tally>& list : space->grid().runner.tallies) {
            std::ranges::transform(list, std::back_inserter(counts),
                                   [=](const rules::Tally& tally) { return another ? 0 : tally.firings; });
        }
    }
    return counts;
}

std::vector<std::string> Simulation::whyInterpreted() const {
    std::vector<std::string> reasons;
    for (const CellSpace* space : spaces_) {
        if (const std::string& reason = space->grid().native.whyInterpreted(); !reason.empty()) {
            reasons.push_back(fmt::format("[{}]: {}", space->grid().model.name, reason));
        }
    }
    return reasons;
}

std::vector<language::Diagnostic> Simulation::silences(Time stop) const {
    std::vector<language::Diagnostic> warnings;
    for (const CellSpace* space : spaces_) {
        const CellGrid& grid = space->grid();
        if (const std::string remark = error_ ? "" : space->closingRemark(); !remark.empty()) {
            warnings.push_back(model_->text->diagnostic(language::Severity::Warning, grid.model.span, remark));
        }
        const bool mayGetInput =
            !next_.isInfinite() && std::ranges::any_of(model_->ports, [&](const model::Port& port) {
                return port.owner == grid.environment.component && port.cell && port.direction == model::Direction::In;
            });
        const Time last = grid.environment.now.time;
        const bool silent =
            !error_ && stopCondition() == nullptr && agenda_.timeOf(memberOf_[grid.environment.component]).isInfinite();
        std::size_t cells = silent && last < stop && !mayGetInput ? space->cellsHeldBack() : 0;
        if (context_.sliceOf(grid.model).count > 1) {
            for (const std::string& count : context_.settings.peers->share(std::to_string(std::exchange(cells, 0)))) {
                cells += std::stoull(count);
            }
        }
        if (cells > 0) {
            warnings.push_back(model_->text->diagnostic(
                language::Severity::Warning, grid.model.span,
                fmt::format("[{}] fell silent at {} because of the quantum: the last change "
                            "of {} {} was too small to send, so nothing "
                            "woke {} again; add -c auto, which has cells step by their rules' delays",
                            grid.model.name, formatTime(last), cells, cells == 1 ? "cell" : "cells",
                            cells == 1 ? "it" : "them")));
        }
    }
    return warnings;
}

std::uint64_t Simulation::digest(Time time) const {
    std::uint64_t sum = messageDigest_ + Fact().with(context_.statistics.outputs).bits();
    for (const CellSpace* space : spaces_) {
        const std::uint64_t own = space->grid().digest(time);
        if (context_.sliceOf(space->grid().model).count == 1) {
            sum += own;
            continue;
        }
        for (const std::string& part : context_.settings.peers->share(std::to_string(own))) {
            sum += std::stoull(part);
        }
    }
    return sum;
}

}  // namespace tessera::simulation
