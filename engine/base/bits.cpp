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

TESSERA_FOR_NEWER_PROCESSORS void combine(Bits::Word* own, const Bits::Word* other, std::size_t first, std::size_t end,
                                          Combination how) {
    for (std::size_t i = first; i < end; ++i) {
        own[i] = how == Combination::Union          ? own[i] | other[i]
                 : how == Combination::Intersection ? own[i] & other[i]
                                                    : own[i] & ~other[i];
    }
}

TESSERA_FOR_NEWER_PROCESSORS std::size_t countOnes(const Bits::Word* words, std::size_t size) {
    // With one sum, each addition would wait for the last.
    std::array<std::size_t, 4> sums{};
    for (; size >= sums.size(); size -= sums.size()) {
#pragma GCC unroll 4
        for (std::size_t& sum : sums) {
            sum += std::popcount(*words++);
        }
    }
    for (; size > 0; --size) {
        sums[0] += std::popcount(*words++);
    }
    return sums[0] + sums[1] + sums[2] + sums[3];
}

TESSERA_FOR_NEWER_PROCESSORS std::size_t takeOnes(Bits::Word* __restrict own, const Bits::Word* __restrict other,
                                                  std::size_t size) {
    std::size_t taken = 0;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < size; ++i) {
        const Bits::Word both = own[i] & other[i];
        taken += std::popcount(both);
        own[i] ^= both;
    }
    return taken;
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

/// The index after the last word before `end` that is not 0. There must be such a word.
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

Bits::Span Bits::trimmed(Span span) const {
    const std::size_t first = skipZeros(words.data(), span.first, span.end);
    return {first, first < span.end ? endOfOnes(words.data(), span.end) : first};
}

std::size_t Bits::count(Span span) const {
    return countOnes(words.data() + span.first, span.end - span.first);
}

Bits& Bits::unite(const Bits& other, Span span) {
    combine(words.data(), other.words.data(), span.first, std::min(span.end, other.words.size()), Combination::Union);
    return *this;
}

Bits& Bits::intersect(const Bits& other, Span span) {
    combine(words.data(), other.words.data(), span.first, std::min(span.end, other.words.size()),
            Combination::Intersection);
    return *this;
}

Bits& Bits::subtract(const Bits& other, Span span) {
    combine(words.data(), other.words.data(), span.first, std::min(span.end, other.words.size()),
            Combination::Difference);
    return *this;
}

std::size_t Bits::takeAll(const Bits& other, Span span) {
    return takeOnes(words.data() + span.first, other.words.data() + span.first, span.end - span.first);
}

}  // namespace tessera
