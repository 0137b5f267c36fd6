#include "engine/simulation/rule_cells/row_rounds.h"

#include "engine/simulation/kernels/byte_kernel.h"
#include "engine/simulation/kernels/ir_writer.h"
#include "engine/simulation/kernels/row_arrays.h"
#include "engine/simulation/kernels/row_kernel.h"

namespace tessera::simulation {

using rules::Slot;

RowRounds::RowRounds(CellGrid& grid, OutputStage& outputs, PendingOutputs& pending, Steps* steps)
    : grid_(grid), outputs_(outputs), pending_(pending), steps_(steps), job_{[this](const rules::Program& program) {
          return writeKernel(program);
      }} {}

std::string RowRounds::writeKernel(const rules::Program& program) {
    const RunSettings& settings = grid_.context.settings;
    for (Bits* set : {&blocked_, &left_, &counted_, &stepping_}) {
        *set = Bits(grid_.layout.slotCount());
    }
    arrays_.assign(RowArrays::next(program.planeCount), nullptr);
    const bool tuples = grid_.environment.tuplesPossible;
    if (std::exchange(triesBytes_, false) && !tuples && grid_.layout.graph() == nullptr && steps_ == nullptr &&
        settings.quantum.size == 0) {
        if (const auto bytes = writeByteKernel(program, grid_.environment, settings.measureActivity)) {
            pending_.usePlanes(makeBytePlanes(grid_, bytes->range));
            lanes_ = Bits::wordSize;
            holdsAllResults_ = bytes->isClosed;
            return bytes->text;
        }
    }
    pending_.usePlanes(tuples ? makeElementPlanes(grid_) : makePlainPlanes(grid_));
    lanes_ = rules::IrWriter::rowLanes;
    holdsAllResults_ = true;
    return writeRowKernel(program, grid_.environment, settings,
                          steps_ != nullptr ? steps_->restfulLists() : std::vector<bool>(), grid_.rowSums.ports());
}

bool RowRounds::isWorthwhile() {
    constexpr std::size_t fewestSlotsPerBusyCell = 4;
    if (!pending_.rowsAreFree() || !grid_.model.comparedPorts.empty() ||
        outputs_.delay().heldCount() > grid_.layout.slotCount() / fewestSlotsPerBusyCell) {
        return false;
    }
    return std::exchange(rest_, std::max<std::size_t>(rest_, 1) - 1) == 0;
}

void RowRounds::backOff(bool useless) {
    constexpr std::size_t longestRest = 128;
    nextRest_ = useless ? std::min<std::size_t>(2 * nextRest_ + 1, longestRest) : 0;
    rest_ = nextRest_ / 2;
    delay_ = useless ? undefined : delay_;
}

void RowRounds::endRound(std::size_t woken, std::size_t rounds) {
    // One unchanged cell spoils the short cut for eight, and where such cells are scattered, the mispredicted branches
    // cost more than it saves. Rules often take turns over a few rounds.
    constexpr std::size_t cellsPerException = 100;
    constexpr std::size_t fewestRounds = 4;
    changingRounds_ = pending_.mostSenders() >= woken - woken / cellsPerException ? changingRounds_ + rounds : 0;
    triesShortCut_ = grid_.context.settings.quantum.size > 0 || changingRounds_ >= fewestRounds;
    if (pending_.mostSenders() > 0 && grid_.awake.areFew(pending_.mostSenders())) {
        pending_.releaseAll();
    }
}

std::vector<Slot> RowRounds::evaluate() {
    Bits& awake = grid_.awake.sweep();
    const Bits::Span span = grid_.awake.span();
    const std::size_t woken = isWorthwhile() ? awake.count(span) : 0;
    const rules::Kernel kernel = woken > 0 ? grid_.native.kernelFor(job_, woken) : nullptr;
    if (kernel == nullptr || !prepare(awake)) {
        pending_.skipRows();
        return {};
    }
    const bool anyBlocked = setBlockedAside(awake);
    if (anyBlocked || !grid_.awake.wakesEmitters()) {
        pending_.skipRowsOutside(awake);
    }
    if (grid_.watch && awake.has(grid_.watch->cell)) {
        pending_.refresh();
        grid_.announce({&grid_.watch->cell, 1});
    }
    run(kernel, span, woken, !anyBlocked && woken == grid_.topology.cellCount() && lanes_ == rules::IrWriter::rowLanes);

    if (grid_.native.program().firstRuleTakesAll()) {
        tallyAll(awake, anyBlocked ? awake.count(span) : woken);
    }
    if (anyBlocked) {
        left_.unite(blocked_, span);
        blocked_.clear();
    }
    const std::size_t left = left_.count(left_.trimmed(span));
    if (steps_ != nullptr) {
        planSteps(left > 0 ? awake.subtract(left_, span) : awake);
    }
    grid_.context.statistics.evaluations += woken - left;
    backOff(2 * left > woken);
    endRound(woken, 1);
    awake.clear(span);
    std::vector<Slot> counted;
    if (left > 0) {
        counted_.forEach([&](Slot cell) { counted.push_back(cell); });
        awake.words.swap((left_ -= counted_).words);
        counted_.clear();
    }
    return counted;
}

bool RowRounds::takeBatch(Time horizon) {
    if (!pending_.isAllInRows() || !job_.kernel || !holdsAllResults_ || steps_ != nullptr ||
        !grid_.native.program().onlyDelay) {
        return false;
    }
    chooseDelay();
    const Time period = outputs_.duration(delay_).value_or(Time());
    const std::size_t rounds = batch_.roundsFor(lanes_, pending_.mostSenders(), pending_.nextTime(), period, horizon);
    if (rounds == 0) {
        return false;
    }
    RunContext& context = grid_.context;
    context.beginInstant(pending_.nextTime());
    pending_.emitDue();
    context.statistics.wakeUps += grid_.awake.wokenByTimer();
    Bits& awake = grid_.awake.sweep();
    const std::size_t woken = awake.count(grid_.awake.span());
    offerSets(awake);
    RoundBatch::Work work{*job_.kernel, lanes_, delay_, triesShortCut_, {arrays_, {}}};
    work.awake = &awake;
    work.start = context.now.time;
    work.period = period;
    pending_.beginBatch(work);
    const RoundBatch::Outcome outcome = batch_.run(work, grid_.awake.span(), rounds);
    pending_.endBatch(outcome, context.now.time + period);
    grid_.awake.drain([](rules::Cells) {});
    endRound(woken, outcome.rounds);
    return true;
}

bool RowRounds::setBlockedAside(Bits& awake) {
    std::ranges::for_each(grid_.awake.excluded(), [this](Slot cell) { blocked_.add(cell); });
    if (!outputs_.findBusy(blocked_) && grid_.awake.excluded().empty()) {
        return false;
    }
    const Bits::Span span = grid_.awake.span();
    awake.subtract(blocked_.intersect(awake, span), span);
    return true;
}

bool RowRounds::prepare(Bits& awake) {
    if (!pending_.beginRows(arrays_)) {
        backOff(true);
        if (lanes_ == Bits::wordSize) {
            job_ = {job_.write, job_.work};  // The values have outgrown their bytes.
        }
        return false;
    }
    offerSets(awake);
    chooseDelay();
    return true;
}

void RowRounds::offerSets(Bits& awake) {
    for (const auto& [index, set] : {std::pair{RowArrays::awake, &awake},
                                     {RowArrays::left, &left_},
                                     {RowArrays::counted, &counted_},
                                     {RowArrays::stepping, &stepping_}}) {
        arrays_[index] = set->words.data();
    }
    arrays_[RowArrays::quantized] = outputs_.selection();
    for (std::size_t port = 0; port < grid_.model.ports.size(); ++port) {
        arrays_[RowArrays::levels(port)] = outputs_.levels(port);
        arrays_[RowArrays::states(port)] = outputs_.states(port);
    }
}

void RowRounds::chooseDelay() {
    // An output with no delay needs the scheduler's check for endless loops; one with an infinite delay is never
    // emitted.
    const auto suits = [this](double delay) {
        const Time duration = outputs_.duration(delay).value_or(Time());
        return duration > Time() && !(grid_.context.now.time + duration).isInfinite();
    };
    const rules::Program& program = grid_.native.program();
    delay_ = program.onlyDelay.value_or(delay_);
    if (program.onlyDelay || suits(delay_)) {
        return;
    }
    delay_ = outputs_.usualDelay();
    for (const rules::Program::Rule& rule : program.rules) {
        delay_ = suits(delay_) ? delay_ : program.graph.constant(rule.delay).value_or(0);
    }
    delay_ = suits(delay_) ? delay_ : undefined;
}

void RowRounds::run(rules::Kernel kernel, Bits::Span span, std::size_t cells, bool takesAll) {
    rules::KernelCall call = grid_.native.call();
    call.arrays = arrays_.data();
    call.delay = delay_;
    call.triesShortCut = triesShortCut_ ? 1 : 0;
    const double activity = grid_.runRows(kernel, call, span, cells, lanes_, takesAll);
    grid_.rowSums.confirm();
    pending_.endRows(span, grid_.context.now.time + outputs_.duration(delay_).value_or(Time()), activity);
}

void RowRounds::tallyAll(const Bits& cells, std::size_t count) {
    if (count > 0) {
        const std::size_t index = cells.trimmed(grid_.awake.span()).first;
        rules::Tally& tally = grid_.tallyOf(0);
        tally = {tally.firings + count,
                 static_cast<Slot>(index * Bits::wordSize + std::countr_zero(cells.words[index]))};
    }
}

void RowRounds::planSteps(Bits& evaluated) {
    const Time period = steps_->rule().period(outputs_.duration(delay_).value_or(Time()));
    steps_->replace(evaluated, stepping_, pending_.senders(), grid_.context.now.time + period);
}

}  // namespace tessera::simulation
