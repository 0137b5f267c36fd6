#pragma once

#include <array>
#include <vector>

#include "engine/base/bits.h"
#include "engine/base/state_archive.h"

namespace tessera::simulation {

/// Tells which steps count as events under look-ahead. A cell looks only so many steps ahead, its horizon, and wakes
/// for the step after those. The horizon doubles when it is reached, and halves when the cell is interrupted.
///
/// The functions take the cells of one word of a Bits, and each word here holds one bit of 64 cells' numbers.
class Horizons {
public:
    using Word = Bits::Word;

    explicit Horizons(std::size_t slotCount) : planned(slotCount), groups_(slotCount / Bits::wordSize + 1) {}

    /// The cells that have a step to come. The owner keeps it up to date.
    Bits planned;

    /// Counts a step for these cells, which are due for one. Returns those that have reached their horizons.
    Word step(std::size_t index, Word cells);
    /// Restarts the count of steps in these cells, which are evaluated as an event.
    void restart(std::size_t index, Word cells);

    /// Saves or loads the horizons. Without `withCounts`, cells that are loaded have taken no step yet.
    void transfer(StateArchive& archive, std::size_t slotCount, bool withCounts);

private:
    // The shortest, first and longest horizon, as exponents of two.
    static constexpr std::size_t shortest = 2;
    static constexpr std::size_t first = 5;
    static constexpr std::size_t longest = 14;

    using Number = std::array<Word, longest + 1>;

    /// The numbers of 64 cells. They are mostly small, and loops of a fixed length over their low bits are quickest.
    struct alignas(64) Group {
        Group() { horizon[first] = ~Word{0}; }

        /// If false, no number in the group has a bit set from `lowBits` on.
        bool large = false;
        /// The cells whose steps equal their horizons.
        Word arrived = 0;
        Number steps{};
        Number horizon{};
    };
    static constexpr std::size_t lowBits = 7;

    template <std::size_t Width>
    static Word stepWithin(Group& group, Word cells);
    template <std::size_t Width>
    static void restartWithin(Group& group, Word cells, Word interrupted);

    std::vector<Group> groups_;
};

}  // namespace tessera::simulation
