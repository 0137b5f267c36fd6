#pragma once

#include <functional>

#include "engine/base/bits.h"
#include "engine/rules/cell_layout.h"

namespace tessera::simulation {

/// Orders the work of several rounds so that each band of cells takes them all while it is in the cache. This is known
/// as time skewing.
///
/// A round follows the one before it through the arrays, as far behind as a cell's value can reach. Two sets of planes
/// are enough for that. Threads take a stretch each, which gets narrower with every round. The wedges that this leaves
/// between the stretches, and at the two ends, are filled afterwards. The ends of a wrapped space form one wedge.
class Wavefront {
public:
    /// Some words of cells in one round.
    struct Band {
        /// The part of the work that the band belongs to. No two bands of one part are visited at the same time.
        std::size_t part = 0;
        std::size_t round = 0;
        Bits::Span words;
        /// The cells whose images in a wrapped space are to be brought up to date afterwards.
        Bits::Span imaged;
    };

    /// `bytesPerSlot` is what a round reads and writes of one cell.
    Wavefront(const rules::CellLayout& layout, bool wrapped, std::size_t bytesPerSlot);

    /// How many rounds are worth taking together. It is below 2 if the space is too small.
    [[nodiscard]] std::size_t depth() const { return depth_; }
    /// The words that `rounds` rounds can reach, if the cells that are awake in the first lie in `span`.
    [[nodiscard]] Bits::Span rangeOf(Bits::Span span, std::size_t rounds) const;
    [[nodiscard]] std::size_t partsOf(Bits::Span range, std::size_t rounds) const;
    /// Visits each word of the range once in each round, after all that it depends on.
    void run(Bits::Span range, std::size_t rounds, const std::function<void(const Band&)>& visit) const;

private:
    void sweep(std::size_t part, Bits::Span stretch, std::size_t rounds,
               const std::function<void(const Band&)>& visit) const;
    /// The fewest words of a stretch.
    [[nodiscard]] std::size_t narrowest(std::size_t rounds) const { return 2 * (rounds + 2) * reach_; }

    Bits::Span whole_;
    bool wrapped_;
    /// Three lengths in words: how far a cell is from its near images, how far a value gets in one round, and a band.
    std::size_t imageReach_ = 0;
    std::size_t reach_ = 0;
    std::size_t band_ = 0;
    std::size_t depth_ = 0;
};

}  // namespace tessera::simulation
