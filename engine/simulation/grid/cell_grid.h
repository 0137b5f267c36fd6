#pragma once

#include "engine/base/packet.h"
#include "engine/simulation/grid/cell_feed.h"
#include "engine/simulation/grid/cell_links.h"
#include "engine/simulation/grid/cell_mail.h"
#include "engine/simulation/grid/cell_reporter.h"
#include "engine/simulation/grid/native_rules.h"
#include "engine/simulation/grid/row_sums.h"
#include "engine/simulation/grid/series_clock.h"
#include "engine/simulation/grid/wake_set.h"
#include "engine/simulation/grid/work_meter.h"
#include "engine/simulation/grid/zone_dispatcher.h"

namespace tessera::simulation {

/// Lets a debugger look at one cell just before it evaluates.
struct CellWatch {
    rules::Slot cell = 0;
    std::function<void(const model::RuleList&)> evaluating;
    /// The neighbours that have emitted in this round.
    std::vector<std::size_t> emitters{};
};

/// Passes the values of cells to the processes that have them as ghosts. All ranks call it together.
class Ghosts {
public:
    virtual ~Ghosts() = default;
    /// Sends the present values of those of `cells` that other ranks hold as ghosts. Stores the values that arrive, and
    /// returns the ghosts that received them.
    virtual std::vector<rules::Slot> share(const Bits& cells) = 0;
};

/// Knows the exact values of cells that tell their neighbours of only some of their changes.
class ExactValues {
public:
    virtual ~ExactValues() = default;
    /// The exact value of a cell's port at `time`, which lies from now up to the space's next event.
    [[nodiscard]] virtual double value(std::size_t port, rules::Slot cell, Time time) const = 0;
    /// Copies the exact values of adjacent cells, starting at `first`.
    virtual void copyRow(std::size_t port, rules::Slot first, Time time, std::span<double> values) const = 0;
};

/// The state that every kind of cell space has: the arrays of its cells' values, and the ways in which values get into
/// and out of them.
struct CellGrid {
    CellGrid(model::ComponentId component, RunContext& runContext);
    CellGrid(const CellGrid&) = delete;
    CellGrid& operator=(const CellGrid&) = delete;

    /// Tells links and observers of the initial values.
    void start();
    /// Updates the attributes that change with their data. All ranks call it together at `attributesChangeAt`.
    void takeNextAttributes();
    /// Writes values into a plane, and into their images if the space wraps.
    void store(rules::Plane& plane, rules::Cells cells, std::span<const double> values) const;
    /// Emits values: stores them, wakes the cells that they reach, and tells links and observers.
    void commit(const PortOutputs& outputs);

    /// What a cell's port or attribute is worth at a time from now on, if nothing more happens.
    [[nodiscard]] double value(std::size_t port, rules::Slot cell, Time time) const;
    [[nodiscard]] bool isCell(rules::Slot slot) const { return topology.cells().has(slot); }

    [[nodiscard]] bool isSplit() const { return context.sliceOf(model).count > 1; }
    /// True if `holds` is true on any rank that runs a part of the space. Those ranks call it together.
    [[nodiscard]] bool onAnyRank(bool holds) const { return isSplit() ? context.settings.peers->any(holds) : holds; }
    /// Combines with `join` one value from each rank that runs a part of the space, in the order of the ranks.
    template <typename Value, typename Join>
    [[nodiscard]] Value overRanks(Value own, Join join) const {
        if (!isSplit()) {
            return own;
        }
        PacketWriter writer;
        writer.put(own);
        std::optional<Value> all;
        for (const std::string& packet : context.settings.peers->share(writer.packet)) {
            const auto theirs = PacketReader(packet).take<Value>();
            all = all ? join(*all, theirs) : theirs;
        }
        return all.value_or(own);
    }
    [[nodiscard]] double greatestOfRanks(double own) const {
        return overRanks(own, [](double a, double b) { return std::max(a, b); });
    }

    /// Counts the firings, and adds the cells that native code has left to the interpreter to `left`.
    void tally(const rules::NativeRules::Results& results, std::vector<rules::Slot>& left);
    /// Runs a row kernel on all threads over a span that has `cells` cells to evaluate, and counts the firings. `lanes`
    /// is the number of cells that one iteration of the kernel's loop takes, and `takesAll` is passed to
    /// RowSums::begin. Returns the activity that the kernel has added up.
    double runRows(rules::Kernel kernel, const rules::KernelCall& call, Bits::Span span, std::size_t cells,
                   std::size_t lanes, bool takesAll);
    /// The firing counter of the native program's rule number `rule`.
    rules::Tally& tallyOf(std::size_t rule) { return *(nativeTallies_.empty() ? findTallies() : nativeTallies_)[rule]; }

    /// Tells `work` of the cells of a set that lie within a span.
    void noteWork(const Bits& cells, Bits::Span span) {
        if (work) {
            cells.forEachWord(span,
                              [&](std::size_t index, Bits::Word word) { work->add(index, word, context.now.time); });
        }
    }
    /// Tells the debugger's watch, if it is on one of these cells, that they are about to evaluate `list` or, without
    /// one, their local rules.
    void announce(rules::Cells cells, const model::RuleList* list = nullptr) const {
        if (watch && std::ranges::count(cells, watch->cell) > 0) {
            watch->evaluating(list != nullptr ? *list : zones.listOf(watch->cell));
        }
    }
    /// The cell that is the given neighbour of `cell`; nothing if it lies beyond an open border.
    [[nodiscard]] std::optional<rules::Slot> neighbourCell(rules::Slot cell, std::size_t neighbour) const;

    /// The sum of a Fact for each port and variable of each cell that this process runs, as of `time`.
    [[nodiscard]] std::uint64_t digest(Time time) const;
    /// Calls `visit(slot)` for each cell that this process runs whose port holds `?` or an infinity.
    template <typename Visit>
    void forEachNotFinite(std::size_t port, Visit visit) const {
        const rules::Plane& plane = planes.emitted[port];
        layout.forEachRow(model.shape.all(), [&](const Coordinates&, rules::Slot first, std::size_t length) {
            for (rules::Slot slot = first; slot < first + length; ++slot) {
                if (isNotFinite(plane[slot])) {
                    visit(slot);
                }
            }
        });
    }
    [[nodiscard]] std::int64_t countNotFinite(std::size_t port) const;
    /// Among values below this one, the default tolerance can hide changes that matter.
    static constexpr double smallValue = 1e-5;
    /// The largest magnitude among a port's finite values, or infinity if that is not below smallValue.
    [[nodiscard]] double sizeIfSmall(std::size_t port) const;
    void markTuples(TuplePool& tuples) const;
    void transfer(StateArchive& archive);

    RunContext& context;
    const model::CellSpaceModel& model;
    const rules::CellLayout layout;
    const Topology topology;
    rules::CellPlanes planes;
    CellLinks links;
    rules::ArgumentStore arguments;
    rules::Environment environment;
    rules::RuleRunner runner;
    WakeSet awake;
    ZoneDispatcher zones;
    SeriesClock series;
    rules::NativeRules native;
    CellReporter reporter;
    CellFeed feed;
    CellMail mail;
    /// The cells that have emitted, and those that have been evaluated, since the measures last looked. Each is there
    /// only if a measure needs it.
    std::optional<NotedCells> emitters;
    std::optional<NotedCells> evaluated;
    RowSums rowSums;
    /// Counts the work done on each cell; present only if the settings ask for it.
    std::optional<WorkMeter> work;
    /// Exchanges values with the other ranks; null unless the space is split.
    Ghosts* ghosts = nullptr;
    /// The source of the cells' exact values; null unless the cells move by increments. The planes then hold only what
    /// neighbours see.
    const ExactValues* exactValues = nullptr;
    bool started = false;
    std::optional<CellWatch> watch;
    /// For each port, the number of cells that started as `?` or infinite.
    std::vector<std::int64_t> notFiniteAtStart;
    /// What sizeIfSmall gave for each port at the start of the run.
    std::vector<double> sizesAtStart;
    /// When attributes next change with their data, and when they last did.
    Time attributesChangeAt = Time::infinity();
    Time attributesChangedAt;

private:
    /// Calls setAttributes or changeAttributes.
    template <typename Setter>
    void applyToAttributes(Setter setter);
    const std::vector<rules::Tally*>& findTallies();

    std::vector<rules::Tally*> nativeTallies_;
    /// The firing counts and the activity of each part into which runRows splits its work.
    std::vector<rules::Tally> partTallies_;
    std::vector<double> partActivities_;
};

}  // namespace tessera::simulation
