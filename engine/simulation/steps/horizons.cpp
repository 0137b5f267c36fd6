#include "engine/simulation/steps/horizons.h"

#include <numeric>

namespace tessera::simulation {

template <std::size_t Width>
Horizons::Word Horizons::stepWithin(Group& group, Word cells) {
    const Word reached = group.arrived & cells;
    group.arrived &= ~reached;
    Word carry = cells & ~reached;
#pragma GCC unroll 16
    for (std::size_t bit = 0; bit < Width; ++bit) {
        if (Width > lowBits && carry == 0) {
            break;
        }
        group.steps[bit] ^= carry;
        group.arrived |= carry & group.steps[bit] & group.horizon[bit];
        carry &= ~group.steps[bit];
    }
    if (Width > lowBits && reached == 0) {
        return 0;
    }
#pragma GCC unroll 16
    for (std::size_t above = std::min(Width, longest); above > shortest; --above) {
        const Word rising = group.horizon[above - 1] & reached;
        group.horizon[above - 1] ^= rising;
        group.horizon[above] |= rising;
    }
    group.large = group.large || group.horizon[lowBits] != 0;
    return reached;
}

Horizons::Word Horizons::step(std::size_t index, Word cells) {
    Group& group = groups_[index];
    const Word reached = group.large ? stepWithin<longest + 1>(group, cells) : stepWithin<lowBits>(group, cells);
    planned.words[index] &= ~reached;
    return reached;
}

template <std::size_t Width>
void Horizons::restartWithin(Group& group, Word cells, Word interrupted) {
    group.arrived &= ~cells;
    Word high = 0;
#pragma GCC unroll 16
    for (std::size_t bit = 0; bit < Width; ++bit) {
        if (bit > shortest) {
            const Word falling = group.horizon[bit] & interrupted;
            group.horizon[bit] ^= falling;
            group.horizon[bit - 1] |= falling;
        }
        group.steps[bit] &= ~cells;
        high |= bit >= lowBits ? group.horizon[bit] | group.horizon[std::max(bit - 1, lowBits)] | group.steps[bit] : 0;
    }
    group.large = high != 0;
}

void Horizons::restart(std::size_t index, Word cells) {
    Group& group = groups_[index];
    const Word interrupted = cells & planned.words[index];
    group.large ? restartWithin<longest + 1>(group, cells, interrupted)
                : restartWithin<lowBits>(group, cells, interrupted);
}

void Horizons::transfer(StateArchive& archive, std::size_t slotCount, bool withCounts) {
    std::vector<std::uint8_t> powers(slotCount);

    for (std::size_t slot = 0; slot < slotCount; ++slot) {
        const Number& horizon = groups_[slot / Bits::wordSize].horizon;
        powers[slot] = static_cast<std::uint8_t>(
            std::ranges::find_if(horizon, [&](Word bits) { return (bits & Bits::bitOf(slot)) != 0; }) -
            horizon.begin());
    }
    archive.array(powers);
    for (std::size_t slot = 0; archive.loading() && slot < slotCount; ++slot) {
        archive.require(powers[slot] >= shortest && powers[slot] <= longest);
        Number& horizon = groups_[slot / Bits::wordSize].horizon;
        horizon[first] &= ~Bits::bitOf(slot);
        horizon[powers[slot]] |= Bits::bitOf(slot);
    }
    for (std::size_t index = 0; withCounts && index < groups_.size(); ++index) {
        archive.value(groups_[index].steps);
    }
    for (std::size_t index = 0; archive.loading() && index < groups_.size(); ++index) {
        Group& group = groups_[index];
        group.large = true;
        group.arrived = std::transform_reduce(group.steps.begin(), group.steps.end(), group.horizon.begin(), Word{0},
                                              std::bit_or(), std::bit_and());
    }
}

}  // namespace tessera::simulation
