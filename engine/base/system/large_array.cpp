#include "engine/base/system/large_array.h"

#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>
#include <sys/mman.h>

namespace tessera {

namespace {

constexpr std::size_t line = 64;
constexpr std::size_t page = 4096;
constexpr std::size_t leastMapped = std::size_t{1} << 18;

}  // namespace

void* allocateLarge(std::size_t bytes) {
    if (bytes < leastMapped) {
        const std::size_t size = (bytes / line + 3) * line;
        void* block = std::aligned_alloc(line, size);
        if (block == nullptr) {
            throw std::bad_alloc();
        }
        return static_cast<char*>(std::memset(block, 0, size)) + line;
    }
    void* block = mmap(nullptr, bytes + page + line, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED) {
        throw std::bad_alloc();
    }
#ifdef MADV_HUGEPAGE
    madvise(block, bytes + page + line, MADV_HUGEPAGE);
#endif
    // Arrays that are walked together should not start at the same place in a page, or they compete for cache sets.
    constexpr std::size_t staggerLines = 11;
    static std::atomic<std::size_t> made = 0;
    return static_cast<char*>(block) + line * (1 + made++ * staggerLines % (page / line - 1));
}

void freeLarge(void* block, std::size_t bytes) noexcept {
    if (bytes < leastMapped) {
        std::free(static_cast<char*>(block) - line);
    } else {
        munmap(static_cast<char*>(block) - reinterpret_cast<std::uintptr_t>(block) % page, bytes + page + line);
    }
}

}  // namespace tessera
