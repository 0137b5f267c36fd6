#include "engine/simulation/steps/horizons.h"

namespace tessera::simulation {

Horizons::Word Horizons::step(std::size_t index, Word cells) {
    Group& group = groups_[index];
    Word reached = 0;
    for (std::size_t bit = shortest; bit < group.bitsInUse; ++bit) {
        reached |= group.horizon[bit] & group.steps[bit];
    }
    reached &= cells;
    group.planned &= ~reached;
    for (std::size_t bit = longest; reached != 0 && bit-- > shortest;) {
        const Word rising = group.horizon[bit] & reached;
        group.horizon[bit] ^= rising;
        group.horizon[bit + 1] |= rising;
    }
    Word carry = cells & ~reached;
    for (std::size_t bit = 0; carry != 0 && bit <= longest; ++bit) {
        group.steps[bit] ^= carry;
        carry &= ~group.steps[bit];
        group.bitsInUse = std::max(group.bitsInUse, bit + 1);
    }
    return reached;
}

void Horizons::restart(std::size_t index, Word cells) {
    Group& group = groups_[index];
    const Word interrupted = cells & group.planned & ~group.horizon[shortest];
    for (std::size_t bit = shortest + 1; interrupted != 0 && bit <= longest; ++bit) {
        const Word falling = group.horizon[bit] & interrupted;
        group.horizon[bit] ^= falling;
        group.horizon[bit - 1] |= falling;
    }
    for (std::size_t bit = 0; bit < group.bitsInUse; ++bit) {
        group.steps[bit] &= ~cells;
    }
    while (group.bitsInUse > 0 && group.steps[group.bitsInUse - 1] == 0) {
        --group.bitsInUse;
    }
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
        groups_[index].bitsInUse = Number().size();
    }
}

}  // namespace tessera::simulation
