// A cell space of the program's own, which takes its rounds with Lockstep and LookAhead.
#include "bench.h"
#include "engine/base/packet.h"
#include "engine/simulation/cell_space.h"
#include "engine/simulation/lockstep.h"
#include "engine/simulation/look_ahead.h"

namespace adapters {
namespace {

using namespace simulation;

/// Runs rules, in the order in which release 0.1 did.
class OwnSpace final : public CellSpace, private rules::FiringSink {
public:
    explicit OwnSpace(RunContext& context)
        : CellSpace(1, context), outputs_(grid_.environment, context), lockstep_(grid_, outputs_, nullptr) {
        if (context.settings.quantum.lookAhead) {
            lookAhead_.emplace(grid_, outputs_);
        }
    }

    [[nodiscard]] Holdings holdings(rules::Slot cell) const override {
        Holdings holdings = outputs_.holdings(cell);
        lockstep_.addPending(cell, holdings);
        return holdings;
    }
    void markTuples(TuplePool& tuples) const override { grid_.markTuples(tuples); }
    void transfer(StateArchive& archive) override {
        grid_.transfer(archive);
        outputs_.transfer(archive, grid_.topology);
        if (lookAhead_) {
            lookAhead_->transfer(archive);
        }
        lockstep_.transfer(archive);
    }

    bool hasUsedRows = false;

private:
    [[nodiscard]] Time nextDue() const override {
        const Time next = std::min(outputs_.delay().nextTime(), lockstep_.nextTime());
        return lookAhead_ ? std::min(next, lookAhead_->nextTime()) : next;
    }
    void emitDue() override {
        if (lockstep_.nextTime() == now()) {
            hasUsedRows = true;
            lockstep_.emitDue();
        }
        if (lookAhead_ && lookAhead_->nextTime() == now()) {
            lookAhead_->expire();
        }
        if (outputs_.delay().nextTime() == now()) {
            outputs_.delay().emitDue([this](const PortOutputs& outputs) {
                if (lookAhead_) {
                    lookAhead_->catchUpAround(outputs.cells);
                }
                grid_.commit(outputs);
                outputs_.emitted(outputs);
                lockstep_.mirror(outputs);
            });
        }
    }
    void supersede(const PortOutputs& /*outputs*/) override { throw std::logic_error("no cell is forced"); }
    void receive(std::span<const Message> /*messages*/) override { throw std::logic_error("no cell is linked"); }
    void evaluateAwake() override {
        if (Bits* counted = grid_.awake.isDense() && !lookAhead_ ? lockstep_.evaluate() : nullptr) {
            counted->clear();
        }
        grid_.awake.drain([this](rules::Cells cells) {
            lockstep_.release(cells);
            if (lookAhead_) {
                lookAhead_->catchUp(cells);
                lookAhead_->evaluating(cells);
            }
            grid_.zones.dispatch(cells, [this](const model::RuleList& list, rules::Cells batch) {
                grid_.runner.run(list, batch, *this);
            });
        });
        if (lookAhead_) {
            lookAhead_->plan();
        }
    }
    void fired(const rules::Firing& firing) override {
        if (lookAhead_) {
            lookAhead_->noteStep(firing);
        }
        outputs_.schedule(firing);
    }
    void unmatched(const model::RuleList& /*list*/, rules::Slot /*cell*/, bool /*undecided*/) override {
        throw std::logic_error("no rule holds");
    }

    OutputStage outputs_;
    Lockstep lockstep_;
    std::optional<LookAhead> lookAhead_;
};

void runUntil(OwnSpace& space, RunContext& context, double milliseconds) {
    std::vector<Message> outbox;
    while (space.nextTime() <= Time::fromMilliseconds(milliseconds)) {
        context.now = {space.nextTime(), 0};
        space.output(outbox);
        space.transition({}, outbox);
    }
}

/// Runs to a second, and from there goes on in a second space that takes over the state.
void report(const char* name, const std::string& rules, const QuantumSettings& quantum) {
    const auto model = load(
        "dim : (12,40)\nborder : wrapped\nneighbors : (0,-1) (0,0) (1,0)\ninitialValue : 0\n"
        "initialRowValue : 3 1927364518273645091827364509182736450918",
        rules);
    RunSettings settings;
    settings.engine = rules::Engine::Native;
    settings.quantum = quantum;
    RunContext context(*model, settings, {});
    OwnSpace first(context);
    runUntil(first, context, 1000);
    // Cells that looked ahead could be behind the time in release 0.1, so what they hold is not compared.
    double pending = 0;
    first.grid().topology.cells().forEach([&](rules::Slot cell) {
        for (const Holdings::Pending& held : first.holdings(cell).pending) {
            pending += quantum.lookAhead ? 0 : held.value;
        }
    });
    PacketWriter saved;
    first.transfer(saved);
    PacketReader loaded(saved.packet);
    OwnSpace second(context);
    second.transfer(loaded);
    runUntil(second, context, 60000);

    const CellGrid& grid = second.grid();
    double sum = 0;
    grid.topology.cells().forEach([&](rules::Slot cell) {
        sum += grid.planes.emitted[0][cell] * static_cast<double>(grid.layout.cellOf(cell).value % 7 + 1);
    });
    fmt::print("{}: rows {}, pending {:.6f}, outputs {}, sum {:.6f}, at rest {}\n", name, first.hasUsedRows, pending,
               context.statistics.outputs, sum, second.nextTime().isInfinite());
}

}  // namespace

void useRounds() {
    const std::string spread = "rule : { (0,0) + ((0,-1) + (1,0) - 2 * (0,0)) / 8 } 100 { t }";
    QuantumSettings quantum;
    report("Lockstep", "rule : { remainder((0,0) + (0,-1) + 2 * (1,0) + 1, 10) } 100 { t }", quantum);
    report("Lockstep, two delays",
           "rule : { remainder((0,0) + (0,-1) + 2 * (1,0) + 1, 10) } { if((0,0) = 7, 200, 100) } { t }", quantum);
    quantum.size = 0.01;
    report("Lockstep, quantized", spread, quantum);
    quantum.size = 0.25;
    quantum.lookAhead = true;
    report("LookAhead", spread, quantum);
    quantum.keepAlive = Time::fromMilliseconds(70);
    report("LookAhead, kept alive", "rule : { min(9, (0,0) + 0.05 + (0,-1) / 64) } 100 { t }", quantum);
}

}  // namespace adapters
