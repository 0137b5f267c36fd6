#include "engine/simulation/grid/attribute_planes.h"

#include <numeric>

#include "engine/base/packet.h"
#include "engine/base/system/parallel.h"
#include "engine/model/expressions/lowering.h"
#include "engine/rules/lazy_expression.h"
#include "engine/simulation/grid/initial_planes.h"
#include "engine/simulation/grid/walking_distance.h"

namespace tessera::simulation {
namespace {

using rules::Plane;
using rules::Slot;

/// True if the expression has the same value in every cell. Such an expression cannot fail either.
bool isSameInAllCells(const model::Expression& expression) {
    return expression.find([](const model::Term& term) {
        return term.has(model::Term::VariesByCell) || term.has(model::Term::IsOrdered) ||
               term.calls(language::Function::Form::Native) || term.kind == model::Term::Kind::Tuple;
    }) == nullptr;
}

/// Lays out, copies or computes the attributes of one space, in their order, and the initial values between them.
class AttributeSetter {
public:
    AttributeSetter(const rules::Environment& environment, const Topology& topology, Peers* peers,
                    const AttributeWarner& warn)
        : env_(environment), layout_(environment.layout), topology_(topology), peers_(peers), warn_(warn) {}

    void run() {
        const std::vector<model::Attribute>& attributes = env_.space.attributes;
        if (!env_.space.initialExpressions.empty() ||
            std::ranges::any_of(attributes,
                                [](const model::Attribute& attribute) { return attribute.value.formula != nullptr; })) {
            std::ranges::for_each(env_.planes.emitted, [this](Plane& port) { fillBorder(port); });
        }
        startPorts();
        for (const model::Attribute& attribute : attributes) {
            random_ = random_ || attribute.dependsOnSeed();
            // A plane that changes is the run's own.
            env_.planes.attributes.push_back(!attribute.series.empty() ? present(attribute)
                                             : attribute.value.formula == nullptr
                                                 ? given(*attribute.store)
                                                 : computed(attribute, {random_ ? env_.seed : 0, env_.tolerance}));
            startPorts();
        }
    }

    /// Updates the attributes that change now. Kernels know the planes' addresses, so those are overwritten in place.
    void change() const {
        const auto beginsNow = [this](const model::Table* series) {
            return std::ranges::binary_search(series->times, env_.now.time);
        };
        for (std::size_t place = 0; const model::Attribute& attribute : env_.space.attributes) {
            auto& plane = const_cast<Plane&>(*env_.planes.attributes[place++]);
            if (!std::ranges::any_of(attribute.series, beginsNow)) {
                continue;
            }
            if (attribute.fieldAt || attribute.isWalked) {
                std::ranges::copy(*present(attribute), plane.begin());
            } else {
                evaluateInto(plane, attribute);
            }
        }
    }

private:
    /// Evaluates the initial expressions that have waited for the attributes so far, and gives ports their results.
    void startPorts() {
        const model::CellSpaceModel& space = env_.space;
        const std::vector<model::InitialExpression>& expressions = space.initialExpressions;
        for (; started_ < expressions.size() && expressions[started_].attributesBefore == env_.planes.attributes.size();
             ++started_) {
            random_ = random_ || model::dependsOnSeed(expressions[started_].value);
            std::vector results(1 + expressions[started_].value.furtherRoots.size(),
                                Plane(layout_.slotCount(), undefined));
            agree(evaluate(expressions[started_].value, results), "an initial value");
            for (std::size_t port = 0; port < space.ports.size(); ++port) {
                if (const model::InitialValues& initial = space.initialOf(port); initial.expression == started_) {
                    Plane& plane = env_.planes.emitted[port];
                    std::ranges::copy(results[initial.element], plane.begin());
                    // Classic CD++ holds all initial values in single precision.
                    if (space.dialect == model::Dialect::Classic && space.arithmetic == model::Arithmetic::Cdpp &&
                        layout_.graph() == nullptr) {
                        std::ranges::transform(plane, plane.begin(), singlePrecision);
                    }
                    writeGivenValues(initial, layout_, plane);
                    fillBorder(plane);
                }
            }
        }
    }

    std::shared_ptr<const Plane> given(model::Attribute::Store& store) const {
        const std::optional<rules::CellLayout> unsplit =
            peers_ != nullptr ? std::optional(rules::CellLayout(env_.space)) : std::nullopt;
        if (const std::scoped_lock lock(store.mutex); !store.plane) {
            Plane plane = makePlane(std::exchange(store.given, {}), unsplit ? *unsplit : layout_);
            unsplit ? Topology(*unsplit, env_.space.wrapped).refreshImages(plane) : topology_.refreshImages(plane);
            store.plane = std::make_shared<Plane>(std::move(plane));
        }
        if (!unsplit) {
            return store.plane;
        }
        // A slice's ghosts all lie within the arrays of the unsplit space, counting its halo.
        auto part = std::make_shared<Plane>(layout_.slotCount(), undefined);
        layout_.forEachHeldRow(layout_.held(), [&](const Coordinates& start, Slot slot, std::size_t length) {
            std::copy_n(&(*store.plane)[unsplit->slotOf(start)], length, &(*part)[slot]);
        });
        topology_.refreshImages(*part);
        return part;
    }

    [[nodiscard]] std::shared_ptr<const Plane> evaluated(const model::Attribute& attribute) const {
        if (attribute.isWalked) {
            return std::make_shared<Plane>(walked(attribute.value));
        }
        auto plane = std::make_shared<Plane>(layout_.slotCount(), undefined);
        evaluateInto(*plane, attribute);
        return plane;
    }

    void evaluateInto(Plane& plane, const model::Attribute& attribute) const {
        agree(evaluate(attribute.value, {&plane, 1}), "an attribute");
        fillBorder(plane);
    }

    /// The values that an attribute which changes has now.
    [[nodiscard]] std::shared_ptr<const Plane> present(const model::Attribute& attribute) const {
        if (!attribute.fieldAt) {
            return evaluated(attribute);
        }
        model::Attribute::Store store;
        std::optional<rules::RuleFault> fault;
        try {
            model::RasterField field = attribute.fieldAt(env_.now.time);
            store.given.rasters.push_back({std::nullopt, std::move(field.values)});
            if (!field.warning.empty()) {
                warn_(attribute, field.warning);
            }
        } catch (const FileError& error) {
            fault = {attribute.span, error.what()};
        }
        agree(fault, "");
        return given(store);
    }

    [[nodiscard]] std::shared_ptr<const Plane> computed(const model::Attribute& attribute,
                                                        std::pair<std::uint64_t, double> settings) const {
        model::Attribute::Store& store = *attribute.store;
        if (const std::scoped_lock lock(store.mutex); peers_ == nullptr && store.plane && store.settings == settings) {
            return store.plane;
        }
        auto plane = evaluated(attribute);
        if (const std::scoped_lock lock(store.mutex); peers_ == nullptr) {
            store.plane = plane;
            store.settings = settings;
        }
        return plane;
    }

    /// Computes walking distances. Each rank searches within its slice, and goes on from the distances that its ghosts
    /// receive, until no path gets shorter.
    [[nodiscard]] Plane walked(const model::Expression& conditions) const {
        std::vector planes(2, Plane(layout_.slotCount(), undefined));
        agree(evaluate(conditions, planes), "an attribute");
        Plane& distances = planes[0];
        std::ranges::transform(distances, distances.begin(), [](double isGoal) { return isGoal == 1 ? 0 : undefined; });
        fillBorder(distances);
        for (bool shortened = true; shortened;) {
            shortened = shortenWalks(env_, topology_, planes[1], distances);
            fillBorder(distances);
            shortened = peers_ != nullptr && peers_->any(shortened);
        }
        return std::move(distances);
    }

    /// Fills a plane for each of the expression's results. Returns the first fault, if there is any.
    std::optional<rules::RuleFault> evaluate(const model::Expression& expression, std::span<Plane> planes) const {
        constexpr std::size_t slotsInPart = 16384;
        const model::Expression quick = folded(expression, env_.numerics());
        if (const Bits::Span cells = topology_.cells().trimmed(topology_.cells().whole());
            isSameInAllCells(quick) && cells.first < cells.end) {
            const auto first = static_cast<Slot>(cells.first * Bits::wordSize +
                                                 std::countr_zero(topology_.cells().words[cells.first]));
            rules::Interpreter interpreter(env_);
            const double* values = interpreter.evaluate(quick, {&first, 1});
            for (Plane& plane : planes) {
                topology_.cells().forEachRun(
                    cells, [&](std::size_t start, std::size_t count) { std::fill_n(&plane[start], count, *values); });
                values += rules::batchSize;
            }
            return std::nullopt;
        }
        const rules::LazyExpression lazy(expression, env_.numerics());
        std::vector<std::optional<rules::RuleFault>> faults(layout_.last() / slotsInPart + 1);
        const auto evaluatePart = [&](std::size_t part) {
            std::vector<Slot> cells;
            cells.reserve(slotsInPart);
            const Bits& all = topology_.cells();
            constexpr std::size_t wordsInPart = slotsInPart / Bits::wordSize;
            all.forEachRun({part * wordsInPart, std::min((part + 1) * wordsInPart, all.words.size())},
                           [&](std::size_t first, std::size_t count) {
                               cells.resize(cells.size() + count);
                               std::iota(cells.end() - static_cast<std::ptrdiff_t>(count), cells.end(),
                                         static_cast<Slot>(first));
                           });
            std::vector<double> results;
            rules::Interpreter interpreter(env_);
            try {
                rules::forEachBatch(cells, [&](rules::Cells batch) {
                    const double* values = lazy.evaluate(interpreter, batch, results);
                    for (Plane& plane : planes) {
                        for (std::size_t i = 0; i < batch.size(); ++i) {
                            plane[batch[i]] = env_.tuples.first(values[i]);
                        }
                        values += rules::batchSize;
                    }
                });
            } catch (const rules::RuleFault& fault) {
                faults[part] = fault;
            }
        };
        // A plugin's functions need not be safe for threads.
        if (quick.calls(language::Function::Form::Native)) {
            for (std::size_t part = 0; part < faults.size(); ++part) {
                evaluatePart(part);
            }
        } else {
            parallelFor(faults.size(), evaluatePart);
        }
        const auto first = std::ranges::find(faults, true, &std::optional<rules::RuleFault>::has_value);
        return first != faults.end() ? *first : std::nullopt;
    }

    /// Throws on every rank if any rank has a fault. The message names the cell, since a slot means nothing to another
    /// rank.
    void agree(const std::optional<rules::RuleFault>& fault, const std::string& what) const {
        PacketWriter report;
        if (fault) {
            std::string message = fault->message;
            message += what.empty() ? "" : "; in " + what + " of " + env_.space.cellName(layout_.cellOf(fault->cell));
            report.put(fault->span);
            report.text(message);
        }
        for (const std::string& packet :
             peers_ != nullptr ? peers_->share(report.packet) : std::vector{report.packet}) {
            if (PacketReader reader(packet); !reader.atEnd()) {
                rules::RuleFault agreed{reader.take<language::Span>(), {}};
                reader.text(agreed.message);
                throw agreed;
            }
        }
    }

    /// Gives the ghosts and the images their cells' values.
    void fillBorder(Plane& plane) const {
        if (peers_ != nullptr) {
            const std::size_t axis = rules::Slice{peers_->rank(), peers_->size()}.axisOf(layout_.shape());
            const int reach = layout_.axis(axis).halo;
            const Box& owned = layout_.owned();
            PacketWriter border;
            // Any cell of a graph may be another rank's ghost.
            forEachCell(owned, [&](const Coordinates& cell) {
                if (layout_.graph() != nullptr
                        ? topology_.cells().has(cell[1])
                        : cell[axis] < owned.first[axis] + reach || cell[axis] > owned.last[axis] - reach) {
                    border.put(layout_.shape().indexOf(cell));
                    env_.tuples.transferValue(border, plane[layout_.slotOf(cell)]);
                }
            });
            for (const std::string& packet : peers_->share(border.packet)) {
                takeGhosts(packet, axis, plane);
            }
        }
        topology_.refreshImages(plane);
    }

    void takeGhosts(const std::string& packet, std::size_t axis, Plane& plane) const {
        const int size = layout_.shape().sizes()[axis];
        for (PacketReader reader(packet); !reader.atEnd();) {
            Coordinates cell = layout_.shape().coordinatesOf(reader.take<CellIndex>());
            double value = 0;
            env_.tuples.transferValue(reader, value);
            for (const int position : {cell[axis] - size, cell[axis], cell[axis] + size}) {
                if (position >= layout_.held().first[axis] && position <= layout_.held().last[axis]) {
                    cell[axis] = position;
                    plane[layout_.slotOf(cell)] = value;
                }
            }
        }
    }

    const rules::Environment& env_;
    const rules::CellLayout& layout_;
    const Topology& topology_;
    Peers* peers_;
    const AttributeWarner& warn_;
    /// True once an expression has depended on the seed. Until then, runs with other seeds can share the planes.
    bool random_ = false;
    /// The number of initial expressions that have been evaluated.
    std::size_t started_ = 0;
};

}  // namespace

void setAttributes(const rules::Environment& environment, const Topology& topology, Peers* peers,
                   const AttributeWarner& warn) {
    AttributeSetter(environment, topology, peers, warn).run();
}

void changeAttributes(const rules::Environment& environment, const Topology& topology, Peers* peers,
                      const AttributeWarner& warn) {
    AttributeSetter(environment, topology, peers, warn).change();
}

Time nextChangeOfAttributes(const model::CellSpaceModel& space, Time after) {
    Time next = Time::infinity();
    for (const model::Attribute& attribute : space.attributes) {
        for (const model::Table* series : attribute.series) {
            const auto row = std::ranges::upper_bound(series->times, after);
            next = row != series->times.end() ? std::min(next, *row) : next;
        }
    }
    return next;
}

}  // namespace tessera::simulation
