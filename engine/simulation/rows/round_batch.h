#pragma once

#include "engine/simulation/grid/cell_grid.h"
#include "engine/simulation/rows/wavefront.h"

namespace tessera::simulation {

/// Takes several dense rounds of a space together, in the order of a Wavefront. Each band does what a whole round does:
/// it finds the cells that wake, calls the row kernel, and counts. So values and counts are those of single rounds.
class RoundBatch {
public:
    /// What the rounds work on. The kernel has to take every cell, and leave none.
    struct Work {
        rules::Kernel kernel = nullptr;
        /// The number of cells that one iteration of the kernel's loop takes. Only a byte kernel takes a whole word of
        /// 64.
        std::size_t lanes = 0;
        /// The values for KernelCall::delay and KernelCall::triesShortCut.
        double delay = 0;
        bool triesShortCut = false;
        /// The kernel's arrays and planes in the rounds of even and of odd number, from 0.
        std::array<std::vector<void*>, 2> arrays{};
        std::array<std::vector<double*>, 2> planes{};
        /// The indices in `arrays` of the planes that the kernel writes.
        std::vector<std::size_t> written{};
        /// The set of awake cells that the kernel reads. It starts with the cells of the first round, and is left
        /// empty.
        Bits* awake = nullptr;
        /// The sets that the kernel writes: the cells that emit on each port and, optionally, those that stay awake
        /// without emitting.
        std::vector<Bits*> senders{};
        Bits* restless = nullptr;
        /// The time that rules see in the first round, and the time between rounds.
        Time start{};
        Time period{};
    };

    /// The number of rounds in which any cell was awake, and the span of the cells that the last round has left in the
    /// sets.
    struct Outcome {
        std::size_t rounds = 0;
        Bits::Span span;
    };

    explicit RoundBatch(CellGrid& grid) : grid_(grid) {}

    /// How many rounds a batch should have, if the first is at `first` and none is after `horizon`. 0 if it is no use.
    [[nodiscard]] std::size_t roundsFor(std::size_t lanes, std::size_t cells, Time first, Time period,
                                        Time horizon) const;
    /// Runs up to `rounds` rounds. On entry the run is in the first round, and the cells that are awake lie in `span`.
    /// On return it is in the last, whose outputs are not yet emitted or counted.
    Outcome run(const Work& work, Bits::Span span, std::size_t rounds);

private:
    /// The counts of one part in one round.
    struct alignas(64) Counts {
        std::uint64_t evaluations = 0;
        std::uint64_t outputs = 0;
        std::uint64_t emitters = 0;
    };
    /// The firings of one part: those of its last band, and all.
    struct Firings {
        std::vector<rules::Tally> ofBand;
        std::vector<rules::Tally> all;
    };

    [[nodiscard]] Wavefront wavefrontFor(std::size_t lanes) const;
    void prepareCalls(const Work& work, std::size_t rounds);
    void evaluate(const Work& work, const Wavefront::Band& band);
    void refreshImages(const Work& work, const Wavefront::Band& band);
    std::size_t addUp(const Work& work);

    CellGrid& grid_;
    /// The kernel's arguments and uniform values for each round.
    std::vector<rules::KernelCall> calls_;
    std::vector<std::vector<double>> uniforms_;
    /// The cells that emit after a round of even and of odd number, with their images.
    std::array<Bits, 2> emitters_;
    /// The counts of each part in each round, and the firings of each part.
    std::vector<Counts> counts_;
    std::vector<Firings> firings_;
};

}  // namespace tessera::simulation
