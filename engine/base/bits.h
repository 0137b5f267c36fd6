#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <functional>

#include "engine/base/system/large_array.h"

namespace tessera {

/// A set of small numbers, such as positions of cells, as one bit for each. A word before and after it may be read.
class Bits {
public:
    using Word = std::uint64_t;
    static constexpr std::size_t wordSize = 64;

    /// Some adjacent words, by their indices. Work on a large set is much quicker if it is told where the members lie.
    struct Span {
        std::size_t first = 0;
        std::size_t end = 0;

        [[nodiscard]] Span with(Span other) const {
            return first == end               ? other
                   : other.first == other.end ? *this
                                              : Span{std::min(first, other.first), std::max(end, other.end)};
        }
    };

    Bits() = default;
    explicit Bits(std::size_t size) : words(size / wordSize + 1) {}

    /// The mask of the bit that stands for `i` within its word.
    static constexpr Word bitOf(std::size_t i) { return Word{1} << i % wordSize; }

    [[nodiscard]] bool has(std::size_t i) const { return (words[i / wordSize] >> i % wordSize & 1) != 0; }
    void add(std::size_t i) { words[i / wordSize] |= Word{1} << i % wordSize; }
    void remove(std::size_t i) { words[i / wordSize] &= ~(Word{1} << i % wordSize); }
    /// Removes `i`, and returns whether it was a member.
    bool take(std::size_t i) {
        const bool had = has(i);
        remove(i);
        return had;
    }
    void addRange(std::size_t first, std::size_t count);
    [[nodiscard]] Span whole() const { return {0, words.size()}; }
    /// The least part of `span` that has all the members within it.
    [[nodiscard]] Span trimmed(Span span) const;

    // This and the other functions that take a span work only within that span.
    void clear(Span span) { std::fill(words.data() + span.first, words.data() + span.end, 0); }
    void clear() { clear(whole()); }
    [[nodiscard]] std::size_t count(Span span) const;
    [[nodiscard]] std::size_t count() const { return count(trimmed(whole())); }

    Bits& unite(const Bits& other, Span span);
    Bits& intersect(const Bits& other, Span span);
    Bits& subtract(const Bits& other, Span span);
    /// Like subtract(), but returns the number of members that were removed.
    std::size_t takeAll(const Bits& other, Span span);
    Bits& operator|=(const Bits& other) { return unite(other, whole()); }
    Bits& operator&=(const Bits& other) { return intersect(other, whole()); }
    Bits& operator-=(const Bits& other) { return subtract(other, whole()); }

    /// Calls `visit(index, word)` for each word that is not 0, in ascending order. `visit` must not change later words.
    template <typename Visit>
    void forEachWord(Span span, Visit visit) const {
        // Where members lie in patches, listing the words first is quicker than a branch that often goes wrong.
        std::array<std::uint32_t, 512> listed;
        for (std::size_t first = span.first; first < span.end; first += listed.size()) {
            const std::size_t end = std::min(first + listed.size(), span.end);
            std::size_t count = 0;
#pragma GCC unroll 4
            for (std::size_t index = first; index < end; ++index) {
                listed[count] = static_cast<std::uint32_t>(index);
                count += words[index] != 0 ? 1 : 0;
            }
            for (std::size_t i = 0; i < count; ++i) {
                visit(listed[i], words[listed[i]]);
            }
        }
    }
    /// Calls `visit(i)` for the members that a word stands for.
    template <typename Visit>
    static void forEachIn(std::size_t index, Word word, Visit visit) {
        for (; word != 0; word &= word - 1) {
            visit(static_cast<std::uint32_t>(index * wordSize + std::countr_zero(word)));
        }
    }
    /// Calls `visit(i)` for each member within `span`, in ascending order.
    template <typename Visit>
    void forEach(Span span, Visit visit) const {
        forEachWord(span, [&](std::size_t index, Word word) { forEachIn(index, word, std::ref(visit)); });
    }
    template <typename Visit>
    void forEach(Visit visit) const {
        forEach(trimmed(whole()), visit);
    }

    /// Calls `visit(first, count)` for each stretch of adjacent members, in ascending order.
    template <typename Visit>
    void forEachRun(Span span, Visit visit) const {
        std::size_t first = 0;
        std::size_t end = 0;
        forEachWord(span, [&](std::size_t index, Word word) {
            while (word != 0) {
                const int skipped = std::countr_zero(word);
                if (const std::size_t start = index * wordSize + static_cast<std::size_t>(skipped); start != end) {
                    if (end > first) {
                        visit(first, end - first);
                    }
                    first = end = start;
                }
                end += static_cast<std::size_t>(std::countr_one(word >> skipped));
                word &= word + (Word{1} << skipped);
            }
        });
        if (end > first) {
            visit(first, end - first);
        }
    }

    LargeArray<Word> words;
};

}  // namespace tessera
