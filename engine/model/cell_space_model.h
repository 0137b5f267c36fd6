#pragma once

#include <cmath>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/base/caption.h"
#include "engine/base/element_names.h"
#include "engine/base/geometry/cell_graph.h"
#include "engine/base/geometry/shape.h"
#include "engine/base/random_stream.h"
#include "engine/base/system/large_array.h"
#include "engine/base/time.h"
#include "engine/formats/cell_files.h"
#include "engine/formats/maps/raster.h"
#include "engine/model/expression.h"
#include "engine/model/roles.h"
#include "engine/model/semantics.h"
#include "engine/model/supply.h"

namespace tessera::model {

enum class Dialect : std::uint8_t { Classic, Version4, Cadmium };
inline constexpr std::array<std::string_view, 3> dialectNames{"classic", "4", "cadmium"};
enum class Arithmetic : std::uint8_t { Cdpp, Standard };
/// The kinds of delay, in the order of CellGraph::delayNames. With OfEachCell, a scenario gives each cell its own kind.
enum class DelayKind : std::uint8_t { Transport, Inertial, Hybrid, OfEachCell };

/// What the cells hold at time 0: `fill` or an expression, then `rasters` and `cells` in order, then `map` if it is not
/// empty.
struct InitialValues {
    /// The values that a raster gives the cells of a plane.
    struct Sampled {
        /// The plane that gets the values. If it is unset, every plane does.
        std::optional<int> plane;
        std::vector<double> values;
    };

    double fill = 0;
    std::vector<Sampled> rasters;
    std::vector<formats::CellValue> cells;
    std::vector<double> map;
    /// The index in the space's `initialExpressions` of the expression that replaces `fill`, if there is one.
    std::optional<std::size_t> expression{};
    /// Which of that expression's results to use.
    std::size_t element = 0;
};

/// Where one neighbour lies, relative to a cell. Hexagons and triangles need an offset for cells of each parity (see
/// Lattice); on a square lattice, the two are the same.
struct Neighbour {
    Offset even;
    Offset odd;

    /// True if this is the cell itself for both parities. A neighbour of a neighbour may be so for only one.
    [[nodiscard]] bool isOrigin() const { return even.isOrigin() && odd.isOrigin(); }

    friend auto operator<=>(const Neighbour&, const Neighbour&) = default;
};

/// A block of cells that follow rules of their own in place of the space's local transition.
struct Zone {
    std::size_t ruleList = 0;
    /// The zone's cells. The box lies within the space, and is not empty.
    Box box;
};

/// A variable that each cell keeps for itself, and what it starts as.
struct StateVariable {
    std::string name;
    InitialValues initial;
};

inline bool dependsOnSeed(const Expression& expression) {
    return expression.random || expression.calls(language::Function::Form::SeedDraw);
}

/// One field of a raster that changes with time.
struct RasterField {
    /// One value for each cell of a plane.
    std::vector<double> values;
    /// A warning about the values, or an empty string.
    std::string warning{};
};

/// A value of each cell that rules cannot set, from a file or an expression. It is constant unless it has `series`.
struct Attribute {
    /// Holds one copy of the values for all the runs of a model. The first run that needs them builds `plane`.
    struct Store {
        std::mutex mutex;
        /// The values from the files, kept until `plane` is built.
        InitialValues given;
        std::shared_ptr<const LargeArray<double>> plane;
        /// For a computed plane: the seed and the tolerance of the run that computed it.
        std::pair<std::uint64_t, double> settings;
    };

    std::string name;
    language::Span span;
    /// The attribute's expression. It has no formula if the values come from files.
    Expression value{};
    std::shared_ptr<Store> store = std::make_shared<Store>();
    /// Whether the attribute is a walking distance. `value` then has two results: whether a cell is a goal, and whether
    /// it is passable.
    bool isWalked = false;
    /// The series at whose times the attribute changes.
    std::vector<const Table*> series{};
    /// For a raster that changes: reads its field at a given time. Any thread may call it. Throws FileError.
    std::function<RasterField(Time)> fieldAt{};

    [[nodiscard]] bool dependsOnSeed() const { return model::dependsOnSeed(value); }
};

/// An expression that gives cells their initial values, with a result for each element of its target. Several ports may
/// start with one result.
struct InitialExpression {
    Expression value{};
    /// The expression is evaluated once this many attributes are set, and after the initial expressions before it.
    std::size_t attributesBefore = 0;
    /// The port or the array that the expression is written for.
    std::string target = "out";
};

/// A part of a space over which a measure can be taken: some boxes, or else the cells of a zone.
struct Region {
    std::vector<Box> boxes{};
    std::optional<std::size_t> ruleList{};
};

/// A state variable in which a cell finds what other cells have posted to it.
struct Inbox {
    /// How the values that arrive together are combined.
    enum class Combination : std::uint8_t { Sum, Least, Greatest };

    std::uint32_t variable = 0;
    Combination combination = Combination::Sum;

    /// What the variable holds while nothing has arrived.
    [[nodiscard]] double empty() const { return combination == Combination::Sum ? 0 : undefined; }
};

/// How the cells of a space with `every` step together.
struct Stepping {
    /// The index of the model's quantity that gives the length of a step in milliseconds.
    std::size_t length = 0;
    /// Whether the rules use `dt` or a flux, so that a step can be cut short.
    bool usesLength = false;
    /// Maps each port with a limited flux to the port that holds the share of its outflow that a cell can afford. A
    /// step computes these shares in a pass before its main pass.
    std::map<std::uint32_t, std::uint32_t> limits{};
    /// The variable that holds the neighbour with which a cell wants to change places, if the rules have moves.
    std::optional<std::uint32_t> wish{};
    /// The ports and variables that a move carries along. Variables are numbered after the ports.
    std::vector<std::uint32_t> carried{};
    /// Whether the rules read `portValue`. If so, an input does not become the cell's value.
    bool readsInputs = false;
    /// The columns that the fluxes of a graph read, with the values of the edges that lead in the opposite direction.
    std::vector<std::shared_ptr<const EdgeColumn>> edgeColumns{};
    /// The variable that is set to the time in each cell whose results depend on the time or on a draw. It is unset if
    /// no cell's results can.
    std::optional<std::uint32_t> clock{};
};

/// A checked cell model: its size, neighbourhood, delay, initial values and rules.
struct CellSpaceModel {
    std::string name;
    language::Span span;
    Shape shape;
    Lattice lattice;
    /// The grid of the rasters that the space was made from, if any.
    std::optional<formats::RasterGrid> grid;
    bool wrapped = false;
    DelayKind delay = DelayKind::Transport;
    Time defaultDelay;
    Dialect dialect = Dialect::Classic;
    Arithmetic arithmetic = Arithmetic::Cdpp;
    Semantics semantics{};
    /// The ports whose changes make a cell emit; empty if all ports do. Rules set the other ports first.
    std::set<std::uint32_t> comparedPorts{};

    /// True if a cell that emits sends all its ports together.
    [[nodiscard]] bool emitsWholeStates() const { return delay != DelayKind::Transport || dialect == Dialect::Cadmium; }
    /// How far a value has to move to count as a changed output.
    [[nodiscard]] double changeTolerance(double tolerance) const { return dialect == Dialect::Cadmium ? 0 : tolerance; }

    /// Converts a value from a file or a port for the rules. Text gives `inf` as the largest number, which becomes a
    /// true infinity in standard arithmetic.
    [[nodiscard]] double adopted(double value) const {
        const bool infinite = std::abs(value) == std::numeric_limits<double>::max() &&
                              arithmetic == Arithmetic::Standard && semantics.hasOneInfinity();
        return infinite ? 2 * value : value;
    }
    /// Whether CD++ could run the model, so that its user may have results from CD++ to compare with.
    bool writtenForCdpp = false;
    /// True if neither the model nor the user has named the dialect.
    bool dialectGuessed = false;

    /// The neighbours, which always include the origin. On hexagons and triangles, `[0]`, `[1]`... come first. A graph
    /// has only the origin.
    std::vector<Neighbour> neighbourhood;
    /// Counting functions look at this many offsets, which leaves out an origin that the author did not list.
    std::size_t listedNeighbours = 0;

    /// The names of the ports: `out` first, then the neighbour ports.
    std::vector<std::string> ports;
    InitialValues initial;
    /// The initial values of the ports that do not start with `initial`, by port.
    std::map<std::size_t, InitialValues> initialOfPort;
    std::vector<StateVariable> variables;
    /// Whether the model has parameters, so that its other runs may have the same rules with other numbers.
    bool hasParameters = false;
    bool usesTuples = false;
    bool usesPolynomials = false;

    /// Whether the rules are derivatives. Their outputs are then rates per second, and a target numbered after the
    /// ports is a variable.
    bool continuous = false;
    /// The targets that have a derivative somewhere, in order.
    std::vector<std::uint32_t> integrated;
    /// The quantum that an integrator uses when the run gives none.
    double defaultQuantum = 1e-3;

    std::vector<RuleList> ruleLists;
    /// The index of the local transition's rule list. It is absent only if the zones cover every cell.
    std::optional<std::size_t> localTransition;
    /// The rule list that a raster gives each cell, or noZone. Empty without such a raster.
    std::vector<std::uint32_t> zoneOfCell;
    static constexpr std::uint32_t noZone = UINT32_MAX;
    /// The zones of boxes. They override `zoneOfCell`, and later zones override earlier ones.
    std::vector<Zone> zones;
    /// Port names and messages that terms refer to.
    std::vector<std::string> texts;
    /// Notes on what was done to the space's rasters, which `check` prints.
    std::vector<std::string> mapNotes{};

    /// The attributes, in the order in which they are set. Rules and views refer to one by its layer number, which is
    /// the number of ports plus its index here.
    std::vector<Attribute> attributes{};
    /// The captions of ports and attributes, by layer number.
    std::map<std::size_t, Caption> captions{};
    std::vector<std::shared_ptr<const Table>> tables{};
    Roles roles{};
    /// The model's own tolerance, which a run can override.
    std::optional<double> tolerance{};
    std::vector<InitialExpression> initialExpressions{};
    std::optional<Stepping> steps{};
    std::vector<Inbox> inboxes{};
    /// The random generator for the draws in the space's rules, attributes and initial values.
    Generator generator = Generator::Philox4x64;
    /// The regions that the key `region` declares, and the zones, by name.
    std::map<std::string, Region, std::less<>> regions{};
    /// The date of time 0: the value of the key `start`, or else the first date of the first data that have dates.
    std::optional<Time> start{};
    bool statesStart = false;
    std::vector<Supply> supplies{};
    /// Caches what one run has made of the rules for native code, so that the model's other runs can reuse it.
    struct Translation {
        std::mutex mutex;
        std::shared_ptr<void> kept;
    };
    std::shared_ptr<Translation> translation = std::make_shared<Translation>();

    /// True if `neighbour`, an index in the neighbourhood or the level of a graph's loop, is the cell itself.
    [[nodiscard]] bool isOrigin(std::size_t neighbour) const {
        return lattice.graph() != nullptr ? neighbour == 0 : neighbourhood[neighbour].isOrigin();
    }
    /// True if some rule sets the port, or a move carries it along.
    [[nodiscard]] bool setsPort(std::size_t port) const {
        const auto sets = [=](const Rule& rule) {
            return std::ranges::count(rule.outputs, port, &Assignment::target) > 0;
        };
        return (steps && std::ranges::count(steps->carried, port) > 0) ||
               std::ranges::any_of(ruleLists,
                                   [&](const RuleList& list) { return std::ranges::any_of(list.rules, sets); });
    }
    /// True if the layer is an attribute that changes with time. It is false for a port.
    [[nodiscard]] bool isChangingAttribute(std::size_t layer) const {
        return layer >= ports.size() && layer < layerCount() && !attributes[layer - ports.size()].series.empty();
    }

    [[nodiscard]] const InitialValues& initialOf(std::size_t port) const {
        const auto own = initialOfPort.find(port);
        return own != initialOfPort.end() ? own->second : initial;
    }
    /// Whether a sum over the neighbours of a lattice includes the neighbour at `index`. It leaves out the cell itself,
    /// which other offsets reach too if the space wraps and is narrow.
    [[nodiscard]] bool isOtherCell(std::size_t index) const {
        const auto returns = [this](const Offset& offset) {
            return std::ranges::equal(offset.steps, shape.sizes(), [](int step, int size) { return step % size == 0; });
        };
        const auto& [even, odd] = neighbourhood[index];
        return !even.isOrigin() && !(wrapped && semantics.sumsOnlyOtherCells() && returns(even) && returns(odd));
    }

    /// The name of a port or an attribute.
    [[nodiscard]] const std::string& layerName(std::size_t layer) const {
        return layer < ports.size() ? ports[layer] : attributes[layer - ports.size()].name;
    }
    [[nodiscard]] std::size_t layerCount() const { return ports.size() + attributes.size(); }

    /// True if the space declares an array of ports, attributes or variables.
    [[nodiscard]] bool hasArrays() const {
        const auto isElement = [](const std::string& each) { return arrayNameIn(each) != each; };
        return std::ranges::any_of(ports, isElement) || std::ranges::any_of(attributes, isElement, &Attribute::name) ||
               std::ranges::any_of(variables, isElement, &StateVariable::name);
    }
    /// Returns the term with its neighbour set: an index in the neighbourhood or, in a graph, the level of a loop.
    [[nodiscard]] Term about(std::uint32_t neighbour, Term term) const {
        term.neighbour = neighbour;
        term.level = lattice.graph() != nullptr ? neighbour : 0;
        return term;
    }

    /// A port's name in logs and links: `out`, or `out_a` for the neighbour port `a`.
    [[nodiscard]] std::string outputName(std::size_t port) const { return port == 0 ? "out" : "out_" + ports[port]; }
    /// The name of a target: `~port`, or `$variable` for a target numbered after the ports.
    [[nodiscard]] std::string targetName(std::size_t target) const {
        return target < ports.size() ? '~' + ports[target] : '$' + variables[target - ports.size()].name;
    }
    /// How rules refer to a neighbour, such as `(0,-1)` or `[3]`. In a graph it is the name of that neighbour of
    /// `cell`, as CellLayout numbers them.
    [[nodiscard]] std::string neighbourName(std::size_t index, CellIndex cell = {}) const {
        if (const CellGraph* graph = lattice.graph()) {
            return index == 0 ? "self" : graph->names.bracketed(graph->sources[cell.value][index - 1]);
        }
        const bool numbered = lattice.hasParities() && index <= lattice.edgeSteps(0).size();
        return numbered ? '[' + std::to_string(index) + ']' : formatCoordinates(neighbourhood[index].even.steps);
    }
    /// A cell's full name, such as `fire(3,4)` or `city(Kanata)`.
    [[nodiscard]] std::string cellName(CellIndex cell) const {
        return name + lattice.nameOf(shape.coordinatesOf(cell));
    }
};

}  // namespace tessera::model
