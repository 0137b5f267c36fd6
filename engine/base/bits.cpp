#include "engine/base/bits.h"

#include <functional>

namespace tessera {

void Bits::addRange(std::size_t first, std::size_t count) {
    while (count > 0) {
        const std::size_t taken = std::min(count, wordSize - first % wordSize);
        words[first / wordSize] |= ~Word{0} >> (wordSize - taken) << first % wordSize;
        first += taken;
        count -= taken;
    }
}

std::size_t Bits::count() const {
    // The build cannot assume an instruction for this, and these steps vectorize.
    Word total = 0;
    for (Word word : words) {
        word -= word >> 1 & 0x5555555555555555;
        word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
        word = (word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F;
        word += word >> 8;
        word += word >> 16;
        total += (word + (word >> 32)) & 0x7F;
    }
    return total;
}

Bits& Bits::operator|=(const Bits& other) {
    std::ranges::transform(words, other.words, words.begin(), std::bit_or<>());
    return *this;
}

Bits& Bits::operator&=(const Bits& other) {
    std::ranges::transform(words, other.words, words.begin(), std::bit_and<>());
    return *this;
}

Bits& Bits::operator-=(const Bits& other) {
    std::ranges::transform(words, other.words, words.begin(), [](Word own, Word gone) { return own & ~gone; });
    return *this;
}

}  // namespace tessera
