#include "engine/base/system/large_array.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <map>
#include <memory>
#include <mutex>
#include <new>
#include <sys/mman.h>
#include <unistd.h>

namespace tessera {

namespace {

constexpr std::size_t line = 64;
constexpr std::size_t page = 4096;
constexpr std::size_t hugePage = std::size_t{1} << 21;
constexpr std::size_t leastMapped = std::size_t{1} << 18;

/// The descriptor of a file in memory that holds one huge page of this number, or -1. Files are made only for the first
/// few numbers, and are kept for good.
int fileFilledWith(double value) {
    constexpr std::size_t mostFiles = 8;
    static std::mutex mutex;
    static std::map<std::uint64_t, int> files;
    const std::scoped_lock lock(mutex);
    const auto bits = std::bit_cast<std::uint64_t>(value);
    if (!files.contains(bits) && files.size() < mostFiles) {
        const std::vector numbers(hugePage / sizeof(double), value);
        const int file = memfd_create("tessera-cells", MFD_CLOEXEC);
        files[bits] = file >= 0 && write(file, numbers.data(), hugePage) == hugePage ? file : -1;
    }
    return files.contains(bits) ? files[bits] : -1;
}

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
    // Only the parts of a block that lie between multiples of a huge page can get such pages.
    const std::size_t size = (bytes + page + line + page - 1) / page * page;
    const std::size_t spare = size >= hugePage ? hugePage : 0;
    void* mapped = mmap(nullptr, size + spare, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) {
        throw std::bad_alloc();
    }
    const std::size_t skipped = spare > 0 ? -reinterpret_cast<std::uintptr_t>(mapped) % hugePage : 0;
    char* block = static_cast<char*>(mapped) + skipped;
    for (const auto& [start, length] : {std::pair{block - skipped, skipped}, {block + size, spare - skipped}}) {
        if (length > 0) {
            munmap(start, length);
        }
    }
#ifdef MADV_HUGEPAGE
    madvise(block, size, MADV_HUGEPAGE);
#endif
    // Arrays that are walked together should not start at the same place in a page, or they compete for cache sets.
    constexpr std::size_t staggerLines = 11;
    static std::atomic<std::size_t> made = 0;
    return block + line * (1 + made++ * staggerLines % (page / line - 1));
}

void fillSparsely(std::span<double> block, double value) {
    void* start = block.data();
    std::size_t room = block.size_bytes();
    const int file = room >= leastMapped && std::align(page, page, start, room) != nullptr ? fileFilledWith(value) : -1;
    std::size_t mapped = 0;
    for (std::size_t size = 0; file >= 0 && (size = std::min(hugePage, (room - mapped) / page * page)) > 0;
         mapped += size) {
        if (mmap(static_cast<char*>(start) + mapped, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_FIXED, file, 0) ==
            MAP_FAILED) {
            throw std::bad_alloc();
        }
    }
    const std::size_t before = mapped > 0 ? static_cast<double*>(start) - block.data() : 0;
    std::ranges::fill(block.first(before), value);
    std::ranges::fill(block.subspan(before + mapped / sizeof(double)), value);
}

void freeLarge(void* block, std::size_t bytes) noexcept {
    if (bytes < leastMapped) {
        std::free(static_cast<char*>(block) - line);
    } else {
        munmap(static_cast<char*>(block) - reinterpret_cast<std::uintptr_t>(block) % page, bytes + page + line);
    }
}

}  // namespace tessera
