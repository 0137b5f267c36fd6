#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/shape.h"
#include "engine/base/time.h"
#include "engine/formats/cell_files.h"
#include "engine/model/expression.h"

namespace tessera::model {

enum class Dialect : std::uint8_t { Classic, Version4 };
enum class Arithmetic : std::uint8_t { Cdpp, Standard };
enum class DelayKind : std::uint8_t { Transport, Inertial };

/// What the cells hold at time 0: `fill`, then `cells` in order, then `map` if it is not empty.
struct InitialValues {
    double fill = 0;
    std::vector<formats::CellValue> cells;
    std::vector<double> map;
};

struct Zone {
    std::size_t ruleList = 0;
    /// Within the space, and not empty.
    Box box;
};

struct StateVariable {
    std::string name;
    InitialValues initial;
};

/// A checked cell model.
struct CellSpaceModel {
    std::string name;
    language::Span span;
    Shape shape;
    bool wrapped = false;
    DelayKind delay = DelayKind::Transport;
    Time defaultDelay;
    Dialect dialect = Dialect::Classic;
    Arithmetic arithmetic = Arithmetic::Cdpp;

    /// Distinct offsets. The origin is always among them.
    std::vector<Offset> neighbourhood;
    /// Counting functions look at this many offsets, which leaves out an origin that the author did not list.
    std::size_t listedNeighbours = 0;

    /// `out` first, then the neighbour ports.
    std::vector<std::string> ports;
    InitialValues initial;
    /// For the ports that do not start like the others.
    std::map<std::size_t, InitialValues> initialOfPort;
    std::vector<StateVariable> variables;
    bool usesTuples = false;
    bool usesPolynomials = false;

    /// The rules are derivatives. Their outputs are rates per second, and a target beyond the ports is a variable.
    bool continuous = false;
    /// The targets that have a derivative somewhere, in order.
    std::vector<std::uint32_t> integrated;
    /// What an integrator uses when the run gives no quantum.
    double defaultQuantum = 1e-3;

    std::vector<RuleList> ruleLists;
    /// Absent only if the zones cover every cell.
    std::optional<std::size_t> localTransition;
    /// Later zones win.
    std::vector<Zone> zones;
    /// Port names and messages that instructions refer to.
    std::vector<std::string> texts;

    /// A port's name in logs and links: `out`, or `out_a` for the neighbour port `a`.
    [[nodiscard]] std::string outputName(std::size_t port) const { return port == 0 ? "out" : "out_" + ports[port]; }
    /// Such as `fire(3,4)`.
    [[nodiscard]] std::string cellName(CellIndex cell) const {
        return name + formatCoordinates(shape.coordinatesOf(cell));
    }
};

}  // namespace tessera::model
