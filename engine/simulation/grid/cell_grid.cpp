#include "engine/simulation/grid/cell_grid.h"

#include <numeric>

#include "engine/base/system/parallel.h"
#include "engine/simulation/core/fact.h"
#include "engine/simulation/grid/attribute_planes.h"
#include "engine/simulation/grid/initial_planes.h"
#include "engine/simulation/grid/plane_sums.h"
#include "engine/simulation/kernels/ir_writer.h"

namespace tessera::simulation {

template <typename Setter>
void CellGrid::applyToAttributes(Setter setter) {
    try {
        setter(
            environment, topology, isSplit() ? context.settings.peers : nullptr,
            [this](const model::Attribute& attribute, const std::string& message) {
                if (context.firstWarning(attribute.span)) {
                    context.warn(context.model.text->diagnostic(language::Severity::Warning, attribute.span, message));
                }
            });
    } catch (const rules::RuleFault& fault) {
        context.fail(fault.span, fault.message);
    }
    attributesChangeAt = nextChangeOfAttributes(model, environment.now.time);
}

CellGrid::CellGrid(model::ComponentId component, RunContext& runContext)
    : context(runContext),
      model(context.model.spaces[context.model.components[component].index]),
      layout(checkedLayout(model, context)),
      topology(layout, model.wrapped),
      planes(initialPlanes(model, layout, topology)),
      links(component, layout, context),
      environment{
          model,
          layout,
          planes,
          context.tuples,
          links,
          arguments,
          context.tuplesPossible,
          context.settings.choosesTolerance() ? context.settings.tolerance : model.tolerance.value_or(defaultTolerance),
          context.settings.seed,
          component},
      runner(environment),
      awake(layout, topology, model.dialect == model::Dialect::Cadmium && !model.continuous),
      zones(model, layout),
      series(model, topology, zones),
      native(environment, zones.listsOfSlots(),
             context.settings.checkRules ? rules::Engine::Interpreter : context.settings.engine,
             [this](const std::string& reason) {
                 context.warn(context.model.text->diagnostic(
                     language::Severity::Warning, model.span,
                     "these rules are interpreted, which is slower, because there is no LLVM: " + reason));
             }),
      reporter(environment, context),
      feed(component, environment, context),
      mail(environment, context) {
    environment.measures = context.measures.data();
    environment.postbox = &mail;
    if (context.settings.countsWork) {
        work.emplace(layout.slotCount());
    }
    applyToAttributes(setAttributes);
    for (std::size_t port = 0; port < model.ports.size(); ++port) {
        // Even reading a plane that nothing sets would give it pages of its own.
        const bool isIdle = model.steps && !model.setsPort(port);
        notFiniteAtStart.push_back(isIdle ? 0 : countNotFinite(port));
        sizesAtStart.push_back(isIdle ? HUGE_VAL : sizeIfSmall(port));
    }
}

double CellGrid::sizeIfSmall(std::size_t port) const {
    double size = 0;
    layout.forEachRow(model.shape.all(), [&](const Coordinates&, rules::Slot first, std::size_t length) {
        if (size < smallValue) {
            size = largestFinite(&planes.emitted[port][first], length, size);
        }
    });
    return size < smallValue ? size : std::numeric_limits<double>::infinity();
}

std::int64_t CellGrid::countNotFinite(std::size_t port) const {
    std::int64_t count = 0;
    layout.forEachRow(model.shape.all(), [&](const Coordinates&, rules::Slot first, std::size_t length) {
        count += simulation::countNotFinite({&planes.emitted[port][first], length});
    });
    return count;
}

void CellGrid::start() {
    started = true;
    if (context.model.turns.empty()) {
        links.emitInitial(planes);
    }
    feed.initialValues();
}

void CellGrid::takeNextAttributes() {
    environment.now = context.now;
    applyToAttributes(changeAttributes);
    attributesChangedAt = context.now.time;
}

void CellGrid::store(rules::Plane& plane, rules::Cells cells, std::span<const double> values) const {
    double* stored = plane.data();
    for (std::size_t i = 0; i < cells.size(); ++i) {
        stored[cells[i]] = values[i];
    }
    for (std::size_t i = 0; topology.wrapped() && i < cells.size(); ++i) {
        topology.forEachImage(cells[i], [&](rules::Slot image) { stored[image] = values[i]; });
    }
}

void CellGrid::commit(const PortOutputs& outputs) {
    rules::Plane& plane = planes.emitted[outputs.port];
    if (context.settings.measureActivity) {
        double activity = 0;
        for (std::size_t i = 0; i < outputs.cells.size(); ++i) {
            const double before = std::exchange(plane[outputs.cells[i]], outputs.values[i]);
            activity += variation(context.tuples.first(before), context.tuples.first(outputs.values[i]));
        }
        context.statistics.activity += activity;
    }
    store(plane, outputs.cells, outputs.values);
    rowSums.outdate();
    context.statistics.outputs += outputs.cells.size();
    awake.emitted(outputs.cells);
    links.emitted(outputs);
    feed.emitted(outputs);
}

double CellGrid::value(std::size_t port, rules::Slot cell, Time time) const {
    if (exactValues != nullptr && port < model.ports.size()) {
        return exactValues->value(port, cell, time);
    }
    const double held = context.tuples.at(planes.layer(port)[cell], time);
    if (planes.trends.empty() || port >= model.ports.size()) {
        return held;
    }
    return planes.trends[port].after(time.seconds() - planes.trends[port].since[cell], cell, held);
}

std::optional<rules::Slot> CellGrid::neighbourCell(rules::Slot cell, std::size_t neighbour) const {
    const rules::Slot slot = layout.neighbourOf(cell, neighbour);
    if (layout.graph() != nullptr) {
        return slot;
    }
    if (!layout.distances(neighbour) || !(isCell(slot) || topology.wrapped())) {
        return std::nullopt;
    }
    return topology.wrapped() ? topology.home(slot) : slot;
}

const std::vector<rules::Tally*>& CellGrid::findTallies() {
    for (const rules::Program::Rule& rule : native.program().rules) {
        nativeTallies_.push_back(&runner.tallies[rule.list][rule.source - model.ruleLists[rule.list].rules.data()]);
    }
    return nativeTallies_;
}

void CellGrid::tally(const rules::NativeRules::Results& results, std::vector<rules::Slot>& left) {
    rules::Tally* const* tallies = (nativeTallies_.empty() ? findTallies() : nativeTallies_).data();
    for (std::size_t i = 0; i < results.cells.size(); ++i) {
        if (const std::int32_t rule = results.rules[i]; rule == -1) {
            left.push_back(results.cells[i]);
        } else if (runner.counting) {
            rules::Tally& tally = *tallies[std::max(rule, rules::firedUnchanged(rule))];
            tally = {tally.firings + 1, results.cells[i]};
        }
    }
}

double CellGrid::runRows(rules::Kernel kernel, const rules::KernelCall& call, Bits::Span span, std::size_t cells,
                         std::size_t lanes, bool takesAll) {
    // The parts do not depend on the number of threads, so neither do the sums.
    const std::size_t first = span.first * Bits::wordSize / lanes;
    const std::size_t groups = (span.end - span.first) * Bits::wordSize / lanes;
    const std::size_t parts = std::min(native.partsFor(cells * rules::IrWriter::rowLanes / lanes), groups);
    constexpr std::size_t padding = 8;  // Keeps threads off each other's cache lines.
    const std::size_t stride = native.program().rules.size() + padding;
    partTallies_.assign(parts * stride, {});
    partActivities_.assign(parts * rules::IrWriter::rowLanes, 0);
    rowSums.begin(parts, groups / std::max<std::size_t>(parts, 1) + 1, takesAll);
    parallelFor(parts, [&](std::size_t part) {
        rules::KernelCall share = call;
        share.begin = first + groups * part / parts;
        share.end = first + groups * (part + 1) / parts;
        share.tallies = &partTallies_[part * stride];
        share.activity = &partActivities_[part * rules::IrWriter::rowLanes];
        rowSums.offer(part, share);
        kernel(&share);
    });
    for (std::size_t i = 0; i < partTallies_.size(); ++i) {
        if (partTallies_[i].firings > 0) {
            rules::Tally& total = tallyOf(i % stride);
            total = {total.firings + partTallies_[i].firings, partTallies_[i].cell};
        }
    }
    return std::accumulate(partActivities_.begin(), partActivities_.end(), 0.0);
}

std::uint64_t CellGrid::digest(Time time) const {
    // The digests of saved runs leave the variables out under look-ahead.
    const std::size_t variables = context.settings.quantum.lookAhead ? 0 : planes.variables.size();
    const std::size_t ports = model.ports.size();
    const std::size_t columnStep = model.shape.cellCount() / model.shape.rows() / model.shape.columns();
    std::uint64_t sum = 0;
    for (std::size_t target = 0; target < ports + variables; ++target) {
        const Fact plane = Fact().with(model.name).with(model.targetName(target));
        layout.forEachRow(model.shape.all(), [&](const Coordinates& start, rules::Slot first, std::size_t length) {
            std::size_t cell = model.shape.indexOf(start).value;
            for (rules::Slot slot = first; slot < first + length; ++slot, cell += columnStep) {
                const double held = target < ports ? value(target, slot, time) : planes.variables[target - ports][slot];
                sum += plane.with(cell).withValue(held, context.tuples).bits();
            }
        });
    }
    return sum;
}

void CellGrid::markTuples(TuplePool& tuples) const {
    for (const auto* group : {&planes.emitted, &planes.own, &planes.variables}) {
        for (const rules::Plane& plane : *group) {
            tuples.mark(plane);
        }
    }
    links.markTuples(tuples);
}

void CellGrid::transfer(StateArchive& archive) {
    rowSums.outdate();
    archive.flag(started);
    archive.value(environment.now.time);
    series.skipTo(environment.now.time);
    for (auto* group : {&planes.emitted, &planes.own, &planes.variables}) {
        archive.array(*group);
    }
    for (rules::Trend& trend : planes.trends) {
        for (rules::Plane* plane : trend.planes()) {
            archive.array(*plane);
        }
    }
    if (!nextChangeOfAttributes(model, Time()).isInfinite()) {
        for (std::size_t place = 0; place < model.attributes.size(); ++place) {
            if (!model.attributes[place].series.empty()) {
                archive.array(const_cast<rules::Plane&>(*planes.attributes[place]));
            }
        }
        archive.value(attributesChangedAt);
        attributesChangeAt = nextChangeOfAttributes(model, attributesChangedAt);
    }
    links.transfer(archive);
    arguments.transfer(archive);
    if (!model.inboxes.empty()) {
        mail.transfer(archive);
    }
}

}  // namespace tessera::simulation
