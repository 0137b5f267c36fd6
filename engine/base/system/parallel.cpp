#include "engine/base/system/parallel.h"

#include <atomic>
#include <optional>
#include <utility>

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "engine/base/system/stop_check.h"

// The thread sanitizer cannot see into oneTBB. So this file is compiled without it, and tells it what the library
// guarantees: that tasks come after their start and before their end, in no order among themselves.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" [[gnu::weak]] void __tsan_acquire(void* token);
extern "C" [[gnu::weak]] void __tsan_release(void* token);
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

namespace tessera {

namespace {

/// True while parallelFor is limited to one thread, which spares such a run the start of oneTBB.
thread_local bool alone = false;

void tellSanitizer(void (*tell)(void*), void* token) {
    if (tell != nullptr) {
        tell(token);
    }
}

}  // namespace

unsigned allowedCores() {
    return static_cast<unsigned>(tbb::info::default_concurrency());
}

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
    if (threads > allowedCores()) {
        beyondCores.emplace(tbb::global_control::max_allowed_parallelism, threads);
    }
    tbb::task_arena(static_cast<int>(threads)).execute(work);
}

unsigned threadsAtHand() {
    return alone ? 1 : static_cast<unsigned>(tbb::this_task_arena::max_concurrency());
}

void parallelFor(std::size_t count, const std::function<void(std::size_t)>& work) {
    if (alone || count < 2) {
        for (std::size_t index = 0; index < count; ++index) {
            if (index > 0) {
                StopCheck::poll();
            }
            work(index);
        }
        return;
    }
    std::exception_ptr stop;
    std::atomic<bool> stopped = false;
    char started = 0;
    char finished = 0;
    tellSanitizer(__tsan_release, &started);
    static thread_local tbb::affinity_partitioner sameCores;
    tbb::parallel_for(
        std::size_t{0}, count,
        [&](std::size_t index) {
            tellSanitizer(__tsan_acquire, &started);
            try {
                if (!stopped.load(std::memory_order_relaxed)) {
                    StopCheck::poll();
                    work(index);
                }
            } catch (...) {
                if (!stopped.exchange(true)) {
                    stop = std::current_exception();
                }
            }
            tellSanitizer(__tsan_release, &finished);
        },
        sameCores);
    tellSanitizer(__tsan_acquire, &finished);
    if (stop) {
        std::rethrow_exception(stop);
    }
}

}  // namespace tessera
