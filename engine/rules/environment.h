#pragma once

#include <algorithm>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "engine/base/random_stream.h"
#include "engine/base/system/large_array.h"
#include "engine/base/tuple_pool.h"
#include "engine/rules/argument_store.h"
#include "engine/rules/cell_layout.h"

// What rules can see and touch while they are evaluated.
namespace tessera::rules {

/// Rules are evaluated for up to this many cells at once.
inline constexpr std::size_t batchSize = 256;

using Cells = std::span<const Slot>;

template <typename Visit>
void forEachBatch(Cells cells, Visit visit, std::size_t size = batchSize) {
    for (std::size_t done = 0; done < cells.size(); done += size) {
        visit(cells.subspan(done, std::min(size, cells.size() - done)));
    }
}

/// A plane is the array of one port or variable over a whole space: one value for each slot.
using Plane = LargeArray<double>;

/// How the cells' values move between events: along straight lines, or along parabolas.
struct Trend {
    /// The rate of change of each slot's value, per second.
    Plane slope;
    /// The time, in seconds, at which the plane's value holds.
    Plane since;
    /// Half the second derivative. Empty for lines.
    Plane curve{};

    /// Extrapolates a slot's stored `value` to `elapsed` seconds after `since`. With an `order` above 0, gives that
    /// derivative instead.
    [[nodiscard]] double after(double elapsed, Slot slot, double value, int order = 0) const {
        if (curve.empty()) {
            return order == 0 ? value + slope[slot] * elapsed : order == 1 ? slope[slot] : 0;
        }
        return order == 0   ? value + (slope[slot] + curve[slot] * elapsed) * elapsed
               : order == 1 ? slope[slot] + 2 * curve[slot] * elapsed
                            : 2 * curve[slot];
    }

    /// The planes that this trend uses: `curve` is left out for lines.
    [[nodiscard]] std::vector<Plane*> planes() {
        return curve.empty() ? std::vector{&slope, &since} : std::vector{&slope, &since, &curve};
    }
};

/// The current values of all the cells of a space: an array for each port and each variable.
struct CellPlanes {
    /// For each port, what neighbours see. The halo holds `?`, or copies of the cells on the other side.
    std::vector<Plane> emitted;
    /// For each port, what a cell sees as its own value, at (0,0). Empty when cells see there what they emitted.
    std::vector<Plane> own;
    std::vector<Plane> variables;
    /// The trend of each port, then of each variable. Empty unless an integrator of higher order runs the space.
    std::vector<Trend> trends;
    /// The plane of each attribute. The runs of a model share the planes that never change.
    std::vector<std::shared_ptr<const Plane>> attributes{};

    /// The plane that neighbours read for a layer. Layers number the ports and then the attributes.
    [[nodiscard]] const Plane& layer(std::size_t index) const {
        return index < emitted.size() ? emitted[index] : *attributes[index - emitted.size()];
    }
};

/// When an event happens. Events are ordered by time, then by round: the steps taken while the time stands still.
struct Instant {
    Time time;
    std::uint32_t round = 0;
};

/// An error in evaluating a rule, thrown to stop the run.
/// The cell space adds the time and the cell's neighbourhood to the message.
struct RuleFault {
    language::Span span;
    std::string message;
    Slot cell = 0;
};

/// The ports through which single cells are linked to other models.
class LinkedPorts {
public:
    virtual ~LinkedPorts() = default;

    /// Sends a value through a cell's output port. Returns false if the cell has no such port.
    virtual bool send(Slot cell, const std::string& port, double value) = 0;
    /// The last value received; an empty name means the port being acted on.
    [[nodiscard]] virtual double received(Slot cell, const std::string& port) const = 0;
};

/// Takes what the cells of a space post to each other.
class Postbox {
public:
    virtual ~Postbox() = default;

    /// Posts a value to a cell, to arrive after `delay`. `inbox` is an index into the space's inboxes.
    virtual void post(std::uint32_t inbox, CellIndex cell, double value, Time delay) = 0;
};

/// All that the rules of one space are evaluated against: its cells' values, its links, the time and the seed.
struct Environment {
    const model::CellSpaceModel& space;
    const CellLayout& layout;
    CellPlanes& planes;
    TuplePool& tuples;
    LinkedPorts& ports;
    ArgumentStore& arguments;
    /// False if no tuple can ever reach a cell, so that nothing needs to check for one.
    bool tuplesPossible = false;
    double tolerance = defaultTolerance;
    std::uint64_t seed = 0;
    std::uint64_t component = 0;
    Instant now{};
    /// If set, each cell sees trends and the time as they will be this many seconds from now.
    const Plane* ahead = nullptr;
    /// The derivatives that an integrator needs of each rule: for each kind of derivative, one for every output.
    std::map<const model::Rule*, std::vector<model::Expression>> derived{};
    /// The values of the model's quantities. Null if it has none.
    const double* measures = nullptr;
    /// For cells that step together: the length of the step, and 1 in the pass that works out the limits of fluxes.
    double stepSeconds = 0;
    double limitingPass = 0;
    /// Receives what the rules post. If it is null, `post` does nothing.
    Postbox* postbox = nullptr;
    /// If true, a cell sees its emitted value at (0,0) too, and not the value that a quantum holds back.
    bool seesEmitted = false;

    /// Where the value of a measure, of `dt` or of the limiting pass lies. `quantity` is for a measure.
    [[nodiscard]] const double* given(language::Function::Form form, std::size_t quantity) const {
        using Form = language::Function::Form;
        return form == Form::Measure ? measures + quantity : form == Form::StepLength ? &stepSeconds : &limitingPass;
    }

    [[nodiscard]] language::Numerics numerics() const {
        return {space.arithmetic == model::Arithmetic::Cdpp, tolerance, seed};
    }

    /// The random stream of one draw in a cell. `salt` tells apart the draws that one call makes for the neighbours in
    /// a graph.
    [[nodiscard]] RandomStream randomStream(Slot cell, std::uint32_t draw, double salt = 0) const {
        return RandomStream({seed, component ^ std::bit_cast<std::uint64_t>(salt), layout.cellOf(cell).value, now.time,
                             now.round, draw, space.generator},
                            space.semantics.maths());
    }

    /// The array in which cells see a neighbour's port or attribute; null if that is always `?`.
    [[nodiscard]] const double* view(std::size_t neighbour, std::size_t port) const {
        const auto& distances = layout.distances(neighbour);
        const bool own = port < planes.own.size() && !seesEmitted && distances == CellLayout::Distances{};
        return distances || layout.graph() != nullptr ? (own ? planes.own[port] : planes.layer(port)).data() : nullptr;
    }
};

}  // namespace tessera::rules
