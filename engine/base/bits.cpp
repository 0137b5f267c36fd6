#include "engine/base/bits.h"

#include "engine/base/instructions.h"

namespace tessera {

void Bits::addRange(std::size_t first, std::size_t count) {
    while (count > 0) {
        const std::size_t taken = std::min(count, wordSize - first % wordSize);
        words[first / wordSize] |= ~Word{0} >> (wordSize - taken) << first % wordSize;
        first += taken;
        count -= taken;
    }
}

namespace {

enum class Combination : std::uint8_t { Union, Intersection, Difference };

TESSERA_FOR_NEWER_PROCESSORS void combine(Bits::Word* own, const Bits::Word* other, std::size_t size, Combination how) {
    for (std::size_t i = 0; i < size; ++i) {
        own[i] = how == Combination::Union          ? own[i] | other[i]
                 : how == Combination::Intersection ? own[i] & other[i]
                                                    : own[i] & ~other[i];
    }
}

TESSERA_FOR_NEWER_PROCESSORS std::size_t countOnes(const Bits::Word* words, std::size_t size) {
    std::size_t total = 0;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < size; ++i) {
        total += std::popcount(words[i]);
    }
    return total;
}

constexpr std::size_t wordsAtOnce = 64;

[[gnu::always_inline]] inline bool areZeros(const Bits::Word* words) {
    Bits::Word any = 0;
    for (std::size_t i = 0; i < wordsAtOnce; ++i) {
        any |= words[i];
    }
    return any == 0;
}

TESSERA_FOR_NEWER_PROCESSORS std::size_t skipZeros(const Bits::Word* words, std::size_t index, std::size_t size) {
    while (index + wordsAtOnce <= size && areZeros(words + index)) {
        index += wordsAtOnce;
    }
    while (index < size && words[index] == 0) {
        ++index;
    }
    return index;
}

/// Some word is not 0.
TESSERA_FOR_NEWER_PROCESSORS std::size_t endOfOnes(const Bits::Word* words, std::size_t end) {
    while (end >= wordsAtOnce && areZeros(words + end - wordsAtOnce)) {
        end -= wordsAtOnce;
    }
    while (words[end - 1] == 0) {
        --end;
    }
    return end;
}

}  // namespace

std::size_t Bits::firstWordFrom(std::size_t index) const {
    return skipZeros(words.data(), index, words.size());
}

std::pair<std::size_t, std::size_t> Bits::extent() const {
    const std::size_t first = std::min(firstWordFrom(0), words.size());
    return {first, first < words.size() ? endOfOnes(words.data(), words.size()) : first};
}

std::size_t Bits::count() const {
    constexpr std::size_t stretch = 256;
    std::size_t total = 0;
    for (std::size_t index = firstWordFrom(0); index < words.size(); index = firstWordFrom(index + stretch)) {
        total += countOnes(&words[index], std::min(stretch, words.size() - index));
    }
    return total;
}

Bits& Bits::operator|=(const Bits& other) {
    combine(words.data(), other.words.data(), std::min(words.size(), other.words.size()), Combination::Union);
    return *this;
}

Bits& Bits::operator&=(const Bits& other) {
    combine(words.data(), other.words.data(), std::min(words.size(), other.words.size()), Combination::Intersection);
    return *this;
}

Bits& Bits::operator-=(const Bits& other) {
    combine(words.data(), other.words.data(), std::min(words.size(), other.words.size()), Combination::Difference);
    return *this;
}

}  // namespace tessera
