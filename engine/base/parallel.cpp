#include "engine/base/parallel.h"

#include <atomic>
#include <optional>

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace tessera {

namespace {

/// Spares a run on one thread the start of oneTBB.
thread_local bool alone = false;

}  // namespace

void withThreads(unsigned threads, const std::function<void()>& work) {
    struct Scope {
        bool before;
        ~Scope() { alone = before; }
    } const scope{std::exchange(alone, threads == 1)};
    if (threads <= 1) {
        work();
        return;
    }
    std::optional<tbb::global_control> beyondCores;
    if (static_cast<int>(threads) > tbb::info::default_concurrency()) {
        beyondCores.emplace(tbb::global_control::max_allowed_parallelism, threads);
    }
    tbb::task_arena(static_cast<int>(threads)).execute(work);
}

void parallelFor(std::size_t count, const std::function<void(std::size_t)>& work) {
    if (alone || count < 2) {
        for (std::size_t index = 0; index < count; ++index) {
            work(index);
        }
        return;
    }
    // oneTBB orders these calls with what comes before and after. The counter says so to the thread sanitizer, which
    // cannot see into the library.
    std::atomic<std::size_t> done;
    done.store(0, std::memory_order_release);
    static thread_local tbb::affinity_partitioner sameCores;
    tbb::parallel_for(
        std::size_t{0}, count,
        [&](std::size_t index) {
            static_cast<void>(done.load(std::memory_order_acquire));
            work(index);
            done.fetch_add(1, std::memory_order_release);
        },
        sameCores);
    static_cast<void>(done.load(std::memory_order_acquire));
}

}  // namespace tessera
