#include "engine/simulation/rows/round_batch.h"

#include "engine/base/instructions.h"
#include "engine/simulation/kernels/ir_writer.h"

namespace tessera::simulation {

namespace {

/// Sets `awake` to the members of `cells` that have emitted. Returns true if all of them have.
TESSERA_FOR_NEWER_PROCESSORS bool wakeEmitters(Bits::Word* __restrict awake, const Bits::Word* __restrict emitters,
                                               const Bits::Word* __restrict cells, Bits::Span span) {
    Bits::Word silent = 0;
    for (std::size_t index = span.first; index < span.end; ++index) {
        awake[index] = cells[index] & emitters[index];
        silent |= cells[index] & ~emitters[index];
    }
    return silent == 0;
}

}  // namespace

Wavefront RoundBatch::wavefrontFor(std::size_t lanes) const {
    const model::CellSpaceModel& space = grid_.model;
    const std::size_t planes = 2 * space.ports.size() + space.variables.size() + space.attributes.size();
    return {grid_.layout, grid_.topology.wrapped(), planes * (lanes == Bits::wordSize ? 1 : sizeof(double))};
}

std::size_t RoundBatch::roundsFor(std::size_t lanes, std::size_t cells, Time first, Time period, Time horizon) const {
    // A part takes some tens of microseconds, and a batch should not keep the window waiting.
    constexpr std::size_t mostParts = 800;
    constexpr std::size_t fewRounds = 4;
    if (grid_.context.settings.measureActivity || grid_.context.settings.quantum.size > 0 ||
        !grid_.native.program().takesEveryCell() ||
        std::ranges::any_of(grid_.model.ruleLists, [](const model::RuleList& list) { return list.rules.empty(); })) {
        return 0;
    }
    std::size_t rounds =
        std::min(wavefrontFor(lanes).depth(),
                 std::max(fewRounds, mostParts / grid_.native.partsFor(cells * rules::IrWriter::rowLanes / lanes)));
    // The last round's outputs need a time too.
    while (rounds > 0 && (first + Time::fromTicks(period.ticks() * (rounds - 1)) > horizon ||
                          (first + Time::fromTicks(period.ticks() * rounds)).isInfinite())) {
        --rounds;
    }
    return rounds > 1 ? rounds : 0;
}

void RoundBatch::prepareCalls(const Work& work, std::size_t rounds) {
    calls_.clear();
    uniforms_.resize(rounds);
    for (std::size_t round = 0; round < rounds; ++round) {
        grid_.environment.now = {work.start + Time::fromTicks(work.period.ticks() * round), 0};
        rules::KernelCall& call = calls_.emplace_back(grid_.native.call());
        uniforms_[round].assign(call.uniforms, call.uniforms + grid_.native.program().givenNodes);
        call.uniforms = uniforms_[round].data();
        call.arrays = work.arrays[round % 2].data();
        call.planes = work.planes[round % 2].data();
        call.delay = work.delay;
        call.triesShortCut = work.triesShortCut ? 1 : 0;
    }
}

RoundBatch::Outcome RoundBatch::run(const Work& work, Bits::Span span, std::size_t rounds) {
    const Wavefront wavefront = wavefrontFor(work.lanes);
    const Bits::Span range = wavefront.rangeOf(span, rounds);
    const std::size_t parts = wavefront.partsOf(range, rounds);
    prepareCalls(work, rounds);
    if (emitters_[0].words.empty()) {
        emitters_.fill(Bits(grid_.layout.slotCount()));
    }
    counts_.assign(parts * rounds, {});
    const std::vector<rules::Tally> none(grid_.native.program().rules.size());
    firings_.assign(parts, {none, none});
    grid_.rowSums.begin(parts, 1, false);
    wavefront.run(range, rounds, [&](const Wavefront::Band& band) {
        if (band.words.first < band.words.end) {
            evaluate(work, band);
        }
        if (grid_.topology.wrapped()) {
            refreshImages(work, band);
        }
    });
    grid_.rowSums.outdate();
    work.awake->clear(range);
    for (Bits& emitters : emitters_) {
        emitters.clear(grid_.topology.wrapped() ? emitters.whole() : range);
    }
    for (std::optional<NotedCells>* noted : {&grid_.emitters, &grid_.evaluated}) {
        if (*noted) {
            (*noted)->add(grid_.topology.cells(), range);
        }
    }
    return {addUp(work), range};
}

void RoundBatch::evaluate(const Work& work, const Wavefront::Band& band) {
    const Bits::Span span = band.words;
    const Bits& cells = grid_.topology.cells();
    Bits& awake = *work.awake;
    if (const Bits& before = emitters_[(band.round + 1) % 2];
        band.round > 0 && !wakeEmitters(awake.words.data(), before.words.data(), cells.words.data(), span)) {
        grid_.awake.addReaders(before, awake, span);
        awake.intersect(cells, span);
    }
    if (work.restless != nullptr && band.round > 0) {
        awake.unite(*work.restless, span);
        work.restless->clear(span);
    }
    std::ranges::for_each(work.senders, [span](Bits* senders) { senders->clear(span); });
    Bits& emitters = emitters_[band.round % 2];
    emitters.clear(span);
    const std::size_t woken = awake.count(span);
    if (woken == 0) {
        return;
    }

    Firings& firings = firings_[band.part];
    std::array<double, rules::IrWriter::rowLanes> activity{};
    rules::KernelCall call = calls_[band.round];
    call.begin = span.first * Bits::wordSize / work.lanes;
    call.end = span.end * Bits::wordSize / work.lanes;
    call.tallies = firings.ofBand.data();
    call.activity = activity.data();
    grid_.rowSums.offer(band.part, call);
    work.kernel(&call);
    for (std::size_t rule = 0; rule < firings.all.size(); ++rule) {
        if (const rules::Tally tally = std::exchange(firings.ofBand[rule], {}); tally.firings > 0) {
            firings.all[rule] = {firings.all[rule].firings + tally.firings, tally.cell};
        }
    }

    Counts& counts = counts_[band.part * calls_.size() + band.round];
    counts.evaluations += woken;
    std::size_t outputs = 0;
    for (const Bits* senders : work.senders) {
        outputs += senders->count(span);
        emitters.unite(*senders, span);
    }
    counts.outputs += outputs;
    counts.emitters += work.senders.size() == 1 ? outputs : emitters.count(span);
}

void RoundBatch::refreshImages(const Work& work, const Wavefront::Band& band) {
    const std::span<const Topology::Image> images = grid_.topology.imagesOf(band.imaged);
    Bits::Word* emitters = emitters_[band.round % 2].words.data();
    for (const auto& [cell, image] : images) {
        const Bits::Word differs = emitters[cell / Bits::wordSize] >> cell % Bits::wordSize ^
                                   emitters[image / Bits::wordSize] >> image % Bits::wordSize;
        emitters[image / Bits::wordSize] ^= (differs & 1) << image % Bits::wordSize;
    }
    const auto copyIn = [images](auto* plane) {
        for (const auto& [cell, image] : images) {
            plane[image] = plane[cell];
        }
    };
    for (const std::size_t place : work.written) {
        void* plane = work.arrays[band.round % 2][place];
        work.lanes == Bits::wordSize ? copyIn(static_cast<std::int8_t*>(plane)) : copyIn(static_cast<double*>(plane));
    }
}

/// Plays the counts of the rounds through in their order, and gives the number of rounds.
std::size_t RoundBatch::addUp(const Work& work) {
    RunContext& context = grid_.context;
    const std::uint64_t evaluationsBefore = context.statistics.evaluations;
    Counts last;
    std::size_t taken = 0;
    for (; taken < calls_.size(); ++taken) {
        Counts all;
        for (std::size_t index = taken; index < counts_.size(); index += calls_.size()) {
            all = {all.evaluations + counts_[index].evaluations, all.outputs + counts_[index].outputs,
                   all.emitters + counts_[index].emitters};
        }
        if (taken > 0 && all.evaluations == 0) {
            break;
        }
        if (taken > 0) {
            context.beginInstant(context.now.time + work.period);
        }
        context.statistics.outputs += last.outputs;
        context.statistics.wakeUps += last.emitters;
        context.statistics.evaluations += all.evaluations;
        last = all;
    }
    grid_.environment.now = context.now;
    if (grid_.native.program().firstRuleTakesAll()) {
        grid_.tallyOf(0).firings += context.statistics.evaluations - evaluationsBefore;
    }
    for (const Firings& firings : firings_) {
        for (std::size_t rule = 0; rule < firings.all.size(); ++rule) {
            if (rules::Tally& total = grid_.tallyOf(rule); firings.all[rule].firings > 0) {
                total = {total.firings + firings.all[rule].firings, firings.all[rule].cell};
            }
        }
    }
    return taken;
}

}  // namespace tessera::simulation
