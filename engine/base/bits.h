#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>

#include "engine/base/large_array.h"

namespace tessera {

/// A set of small numbers, such as positions of cells, as one bit for each. A word before and after it may be read.
class Bits {
public:
    using Word = std::uint64_t;
    static constexpr std::size_t wordSize = 64;

    Bits() = default;
    explicit Bits(std::size_t size) : words(size / wordSize + 1) {}

    /// What `i` is in its word.
    static constexpr Word bitOf(std::size_t i) { return Word{1} << i % wordSize; }

    [[nodiscard]] bool has(std::size_t i) const { return (words[i / wordSize] >> i % wordSize & 1) != 0; }
    void add(std::size_t i) { words[i / wordSize] |= Word{1} << i % wordSize; }
    void remove(std::size_t i) { words[i / wordSize] &= ~(Word{1} << i % wordSize); }
    /// Removes it, and says whether it was there.
    bool take(std::size_t i) {
        const bool had = has(i);
        remove(i);
        return had;
    }
    void addRange(std::size_t first, std::size_t count);
    void clear() { std::ranges::fill(words, 0); }
    [[nodiscard]] std::size_t count() const;
    /// The index of the first word that is not 0; at least the number of words if there is none.
    [[nodiscard]] std::size_t firstWordFrom(std::size_t index) const;

    Bits& operator|=(const Bits& other);
    Bits& operator&=(const Bits& other);
    Bits& operator-=(const Bits& other);

    /// The indices of the first word that is not 0, and of the one after the last. They are equal in an empty set.
    [[nodiscard]] std::pair<std::size_t, std::size_t> extent() const;

    /// Calls `visit(index, word)` for each word that is not 0, in ascending order.
    template <typename Visit>
    void forEachWord(Visit visit) const {
        for (auto [index, end] = extent(); index < end; ++index) {
            if (words[index] != 0) {
                visit(index, words[index]);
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
    /// In ascending order.
    template <typename Visit>
    void forEach(Visit visit) const {
        forEachWord([&](std::size_t index, Word word) { forEachIn(index, word, std::ref(visit)); });
    }

    LargeArray<Word> words;
};

}  // namespace tessera
