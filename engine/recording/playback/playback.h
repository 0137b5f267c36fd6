#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "engine/base/caption.h"
#include "engine/base/tuple_pool.h"
#include "engine/formats/maps/raster.h"
#include "engine/model/roles.h"
#include "engine/recording/playback/frame.h"

namespace tessera::model {
struct CellSpaceModel;
struct Model;
}  // namespace tessera::model

namespace tessera::recording {

/// Describes a cell space of a run to the tools and views: its name, shape and ports.
struct SpaceInfo {
    /// An array of ports or of attributes. Its elements follow one another, with the last axis varying fastest.
    struct Array {
        std::string name;
        std::vector<int> sizes;
        std::size_t first = 0;
        std::size_t count = 0;
        /// The port that is the sum of the elements.
        std::size_t sum = 0;
    };

    std::string name;
    Shape shape;
    /// The names of the ports, with `out` first. After the neighbour ports come the attributes, and last the sums of
    /// the arrays under their bare names.
    std::vector<std::string> ports;
    /// Whether the space's values change between instants, along polynomials.
    bool moves = false;
    /// The lattice and the georeferencing. A log has neither, unless its model is given.
    Lattice lattice{};
    std::optional<formats::RasterGrid> grid{};
    /// How many of `ports` are attributes, which are read in the same way, though no rule sets them. A log has none.
    std::size_t attributes = 0;
    std::map<std::size_t, Caption> captions{};
    /// The port that views and tools take unless they are told another.
    std::size_t mainPort = 0;
    /// True if the model's rules set other ports, and never the main one.
    bool mainPortIsIdle = false;
    model::Roles roles{};
    std::vector<Array> arrays{};
    /// The date of time 0, if the model has one.
    std::optional<Time> date{};

    static SpaceInfo of(const model::CellSpaceModel& space);
    /// Like of(), but without attributes and sums, which is how a log has the space.
    static SpaceInfo ofPorts(const model::CellSpaceModel& space);
    /// Finds the arrays by the names of their elements, and adds a port for the sum of each. Call it once.
    void addSums();

    /// The number of ports and attributes that cells hold. The sums that follow them are worked out on demand.
    [[nodiscard]] std::size_t heldCount() const { return ports.size() - arrays.size(); }
    [[nodiscard]] bool isSum(std::size_t port) const { return port >= heldCount(); }
    /// The array of which the port is an element or the sum, or null.
    [[nodiscard]] const Array* arrayOf(std::size_t port) const;
    /// Whether the port is an attribute, or the sum of an array of attributes.
    [[nodiscard]] bool isAttribute(std::size_t port) const {
        return (isSum(port) ? arrayOf(port)->first : port) + attributes >= heldCount();
    }
    /// The port, attribute or sum of this name, in any letter case. `s[0]` is the same as `s!0`.
    [[nodiscard]] std::optional<std::size_t> find(std::string_view written) const;
    /// All ports and attributes in their order, with each array's sum in place of its elements.
    [[nodiscard]] std::vector<std::size_t> grouped() const;

    /// Whether the model marks the port as inner. Views and lists offer such a port only if asked for it by name.
    [[nodiscard]] bool isInner(std::size_t port) const;
    /// True for a port that runs are compared by: no attribute, no sum and no inner port.
    [[nodiscard]] bool isResult(std::size_t port) const { return !isAttribute(port) && !isSum(port) && !isInner(port); }
    /// Whether the port holds the arrival times of a front.
    [[nodiscard]] bool isFront(std::size_t port) const;
    /// The attribute or port that holds the height of the ground.
    [[nodiscard]] std::optional<std::size_t> relief() const;
    [[nodiscard]] std::span<const model::NamedState> statesOf(std::size_t port) const {
        return isSum(port) ? std::span<const model::NamedState>() : roles.statesOf(ports[port]);
    }

    /// The port's label and unit, such as `Depth (m)`, or nothing if the model gives neither.
    [[nodiscard]] std::string captionOf(std::size_t port) const {
        const auto found = captions.find(port);
        return found != captions.end() && !found->second.empty() ? found->second.text(ports[port]) : "";
    }

    /// The name of a cell's port, such as `fire(3,4)` or `fire(3,4)~heat`.
    [[nodiscard]] std::string nameOf(CellIndex cell, std::size_t port) const {
        return name + lattice.nameOf(shape.coordinatesOf(cell)) + (ports[port] != "out" ? "~" + ports[port] : "");
    }
    /// A frame of the layer's size, with no values yet.
    [[nodiscard]] Frame blankFrame(const Layer& layer) const;
};

/// Describes one of a model's measures to the tools and views.
struct MeasureInfo {
    std::string name;
    Caption caption;

    static std::vector<MeasureInfo> allOf(const model::Model& model);
};

/// Lets a tool step and seek through a past run and read its cells, be it a saved run, a CD++ log or a drawlog file. It
/// starts before the first instant. Moving throws FileError if the source turns out to be damaged.
class Playback {
public:
    virtual ~Playback() = default;

    [[nodiscard]] const std::vector<SpaceInfo>& spaces() const { return spaces_; }
    /// The run is known from start() up to end().
    [[nodiscard]] virtual Time start() const { return {}; }
    [[nodiscard]] virtual Time end() const = 0;
    /// The last instant that was played.
    [[nodiscard]] virtual Time now() const = 0;
    /// The time of the next instant, or infinity at the end of the run.
    [[nodiscard]] virtual Time nextTime() const = 0;
    [[nodiscard]] bool hasInstantBy(Time time) const { return !nextTime().isInfinite() && nextTime() <= time; }

    /// Plays all of the next instant.
    virtual void advance() = 0;
    /// The ports that emitted in the last advance(); some may be listed more than once.
    [[nodiscard]] std::span<const CellPort> changed() const { return changed_; }
    /// An output of an instant that proceedTo() has passed. For a tuple, `value` is the first element.
    struct PassedOutput {
        Time time;
        CellPort where;
        double value;
    };
    /// The outputs of the last move before its last instant, in the order of their times. changed() has the rest.
    [[nodiscard]] std::span<const PassedOutput> earlierOutputs() const { return earlierOutputs_; }
    /// Goes to the state after all instants up to `time`, backwards or forwards.
    virtual void seek(Time time) = 0;

    /// For callers that must not block, these two make up seek() and advance() in small pieces. approach() goes to the
    /// nearest state at or before `time` that is quick to reach. proceed() plays one round, or one instant of a file.
    virtual void approach(Time time) { seek(time); }
    virtual void proceed() { advance(); }
    /// Plays one round, or a longer piece that ends by `limit`, for a caller that need not stop at the instants
    /// between.
    virtual void proceedTo(Time /*limit*/) { proceed(); }
    /// Says whether the caller needs changed(). A playback may be quicker without it.
    virtual void listChanges(bool /*wanted*/) {}

    /// Plays on until what has been read can be compared with the digests of a saved run, and returns any reason to
    /// doubt it: the replay strays, that would take too long, or a log is cut off. The position is then undefined until
    /// the next seek.
    virtual std::string confirm() { return {}; }
    /// Says where the replay of a saved run has been seen to stray from it. Empty if it has not.
    [[nodiscard]] virtual std::string straying() const { return {}; }

    /// The names of the output ports of coupled models. sent() lists what passed those ports in the last move, each as
    /// an index into the names and a value.
    [[nodiscard]] const std::vector<std::string>& outputNames() const { return outputNames_; }
    [[nodiscard]] std::span<const std::pair<std::size_t, double>> sent() const { return sent_; }

    /// The value of a cell's port: a number, `?` or a tuple. `time` lies from now() up to nextTime(), and matters only
    /// in a space whose values change between instants.
    [[nodiscard]] virtual double value(const CellPort& where, Time time) const = 0;
    /// Copies the value() of every cell of a layer. A tuple gives its first element.
    virtual void copyLayer(const Layer& layer, Time time, std::vector<double>& values) const;
    /// Like copyLayer(), for one port of all cells of a space, in the order of the cells.
    virtual void copyPort(std::size_t space, std::size_t port, Time time, std::vector<double>& values) const;
    [[nodiscard]] virtual const TuplePool& tuples() const = 0;
    /// Starts counting work for the Evaluations and Awake layers. Call it before the first move. A log has no such
    /// counts.
    virtual void countWork() {}
    /// The values of an Evaluations or Awake layer, as of the last move.
    [[nodiscard]] virtual std::vector<double> workOf(const Layer& /*layer*/) const { return {}; }

    /// The model's measures. A log has none.
    [[nodiscard]] const std::vector<MeasureInfo>& measures() const { return measures_; }
    /// The values of the measures at a time from now() up to nextTime().
    [[nodiscard]] virtual std::vector<double> measureValues(Time /*time*/) const { return {}; }

    [[nodiscard]] virtual bool isClassicLog() const { return false; }
    /// How drawlog heads the frame of the current state: `Line : 12 - Time: ...`.
    [[nodiscard]] virtual std::string frameTitle(Time time) const { return "Line : 1 - Time: " + formatTime(time); }

protected:
    /// These two give the sum of an array, for a port that isSum(), from the values of its elements.
    [[nodiscard]] double sumAt(CellPort where, Time time) const;
    void copySum(Layer layer, Time time, std::vector<double>& values) const;
    /// Adds to changed() an array's sum, once for each cell in which an element has changed. Call it after a move.
    void listChangedSums();

    std::vector<SpaceInfo> spaces_;
    std::vector<MeasureInfo> measures_;
    std::vector<CellPort> changed_;
    std::vector<std::string> outputNames_;
    std::vector<std::pair<std::size_t, double>> sent_;
    std::vector<PassedOutput> earlierOutputs_;
};

}  // namespace tessera::recording
