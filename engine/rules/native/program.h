#pragma once

#include <optional>

#include "engine/rules/environment.h"
#include "engine/rules/native/graph.h"

namespace tessera::rules {

/// Numbers the arrays of a space's values, so that compiled rules can find each in KernelCall::planes.
struct PlaneTable {
    explicit PlaneTable(const model::CellSpaceModel& space)
        : ports(space.ports.size()), states(ports + space.variables.size()) {}

    /// The plane of a target's values. Targets number the ports and then the variables. For a port, this is the plane
    /// of emitted values.
    [[nodiscard]] static std::size_t values(std::size_t target) { return target; }
    [[nodiscard]] std::size_t own(std::size_t port) const { return states + port; }
    [[nodiscard]] std::size_t slope(std::size_t target) const { return states + ports + target; }
    [[nodiscard]] std::size_t since(std::size_t target) const { return 2 * states + ports + target; }
    [[nodiscard]] std::size_t curve(std::size_t target) const { return 3 * states + ports + target; }
    [[nodiscard]] std::size_t ahead() const { return 4 * states + ports; }
    /// The plane that neighbours read for a layer. Layers number the ports and then the attributes.
    [[nodiscard]] std::size_t layer(std::size_t index) const {
        return index < ports ? index : ahead() + 1 + index - ports;
    }

    std::size_t ports;
    std::size_t states;
};

/// All the local rules of a space, as one graph that is ready to be compiled. What native code cannot do, such as
/// `send` or a fault, is marked: a kernel leaves a cell that gets there untouched, for the interpreter.
struct Program {
    using Assignments = std::vector<std::pair<std::uint32_t, Node>>;

    /// One rule, with its expressions as nodes of the graph.
    struct Rule {
        const model::Rule* source = nullptr;
        std::uint32_t list = 0;
        /// The rule's condition, or Graph::none if native code cannot evaluate it.
        Node condition = Graph::none;
        bool hasResults = false;
        Node delay = Graph::none;
        /// The last value of each variable that the rule sets.
        Assignments variables{};
        /// The rule's outputs, each with the number of the plane that it goes to.
        Assignments outputs{};
        /// Used only with trends: the rule's derivatives from Environment::derived or, if there are none, its outputs
        /// again as they will be Environment::ahead seconds later.
        std::vector<Node> later{};
        /// False if the results are long and the delay differs from cell to cell: a row kernel could use few of them.
        bool suitsRows = true;
    };

    /// Builds the program of a space. Returns nothing if the graph would take too long to compile, or if there are
    /// tuples that it cannot take apart.
    static std::optional<Program> of(const Environment& environment);

    /// True if the first rule fires in every cell and suits a row kernel, which then need not count firings.
    [[nodiscard]] bool firstRuleTakesAll() const {
        return !zoned && !rules.empty() && graph.constant(rules[0].condition) == 1 && rules[0].hasResults &&
               rules[0].suitsRows;
    }

    /// True if a row kernel leaves no cell to the interpreter: each list has a rule that always holds, and native code
    /// can do all that comes before it.
    [[nodiscard]] bool takesEveryCell() const;

    Graph graph;
    /// The rules of all the compiled lists, one list after another.
    std::vector<Rule> rules;
    /// The nodes that depend only on the time, in order.
    std::vector<Node> uniforms;
    /// The doubles that a list kernel writes for each cell: the delay, the outputs and the later outputs.
    std::size_t resultSize = 1;
    bool zoned = false;
    /// The number of nodes in KernelCall::uniforms. A kernel finds there the addresses that those nodes need and, if
    /// `readsNumbers`, their constants. Its text then serves any run with the same form of rules.
    std::size_t givenNodes = 0;
    bool readsNumbers = false;
    /// The delay of every rule with outputs, if they share one constant from 1 ms to a year. Kernels then need not
    /// compare delays.
    std::optional<double> onlyDelay;

    /// How a port's values lie in planes.
    struct Port {
        /// The port's own plane and, for the further elements of tuples, planes numbered after those of PlaneTable.
        std::vector<std::uint32_t> planes;
        bool hasTuples = false;
        /// True if some rule whose results are compiled sets this port.
        bool written = false;
    };
    /// The ports as they were when the program was made. The program is valid only while tuples keep these sizes.
    std::vector<Port> ports;
    std::size_t planeCount = 0;
    /// True if the program holds the run's seed, or the address of one of its numbers, and so serves no other run.
    bool isOfOneRun = false;
    /// True if some delay needs a call. A list kernel then checks for a changed output before it works out the delay.
    bool hasCostlyDelays = false;
    Generator generator = Generator::Philox4x64;
};

}  // namespace tessera::rules
