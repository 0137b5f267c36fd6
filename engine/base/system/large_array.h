#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

// Arrays with an entry for each cell of a space, allocated so that even huge ones are quick to make and to walk.
namespace tessera {

/// Allocates a zeroed block that is aligned to a cache line. One line before and after it may be read. Throws
/// bad_alloc.
void* allocateLarge(std::size_t bytes);
void freeLarge(void* block, std::size_t bytes) noexcept;

/// Sets all the numbers of a block to one value. The pages of a large block share their memory until they are written,
/// which pays if few of them will be.
void fillSparsely(std::span<double> block, double value);

/// Lets a std::vector take its memory from allocateLarge.
template <typename Value>
struct LargeAllocator {
    using value_type = Value;

    LargeAllocator() = default;
    template <typename Other>
    explicit LargeAllocator(const LargeAllocator<Other>& /*other*/) {}

    Value* allocate(std::size_t count) { return static_cast<Value*>(allocateLarge(count * sizeof(Value))); }
    void deallocate(Value* block, std::size_t count) noexcept { freeLarge(block, count * sizeof(Value)); }
    /// Leaves the zeros alone, so that pages which are never used take no memory.
    void construct(Value* /*place*/) {}

    friend bool operator==(LargeAllocator, LargeAllocator) = default;
};

/// One value for each cell, on huge pages where the system has them. It starts as zeros, and is sized only once.
template <typename Value>
using LargeArray = std::vector<Value, LargeAllocator<Value>>;

}  // namespace tessera
