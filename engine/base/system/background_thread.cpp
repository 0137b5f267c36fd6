#include "engine/base/system/background_thread.h"

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <deque>
#include <mutex>
#include <sys/syscall.h>
#include <thread>
#include <ucontext.h>
#include <unistd.h>

namespace tessera::background {
namespace {

/// The work that waits, and the thread, which runs only while there is some.
struct WorkQueue {
    std::mutex mutex;
    std::deque<std::pair<std::weak_ptr<const void>, std::function<void()>>> waiting;
    /// The process in which the thread runs, or 0. A child of fork() has no such thread.
    pid_t runsIn = 0;
    pthread_t thread{};
    bool exiting = false;
    std::pair<std::uintptr_t, std::uintptr_t> haltingPlaces;
    std::atomic<bool> halted = false;

    /// The one queue. It is never destroyed, since the thread may outlive the program's other objects.
    static WorkQueue& get() {
        static auto& queue = *new WorkQueue;
        return queue;
    }
};

void serve(WorkQueue& queue) {
    std::unique_lock lock(queue.mutex);
    while (!queue.waiting.empty() && !queue.exiting) {
        auto [wanted, work] = std::move(queue.waiting.front());
        queue.waiting.pop_front();
        lock.unlock();
        if (!wanted.expired()) {
            work();
        }
        work = nullptr;
        lock.lock();
    }
    queue.runsIn = 0;
}

/// The address of the instruction that a signal interrupted. On processors other than these two it is 0, and an exit
/// then waits until the work is done.
std::uintptr_t interruptedAt([[maybe_unused]] const ucontext_t& context) {
#if defined(__x86_64__)
    return context.uc_mcontext.gregs[REG_RIP];
#elif defined(__aarch64__)
    return context.uc_mcontext.pc;
#else
    return 0;
#endif
}

void haltIfWithinLibrary(int /*signal*/, siginfo_t* /*info*/, void* context) {
    WorkQueue& queue = WorkQueue::get();
    const std::uintptr_t place = interruptedAt(*static_cast<ucontext_t*>(context));
    if (pthread_equal(pthread_self(), queue.thread) != 0 && place >= queue.haltingPlaces.first &&
        place < queue.haltingPlaces.second) {
        for (queue.halted = true;;) {
            pause();
        }
    }
}

void haltThread() {
    WorkQueue& queue = WorkQueue::get();
    std::unique_lock lock(queue.mutex);
    queue.exiting = true;
    while (queue.runsIn == getpid() && !queue.halted) {
        struct sigaction action{};
        action.sa_sigaction = haltIfWithinLibrary;
        action.sa_flags = SA_SIGINFO | SA_RESTART;
        sigaction(SIGURG, &action, nullptr);
        pthread_kill(queue.thread, SIGURG);
        lock.unlock();
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
        lock.lock();
    }
}

/// Halts the background thread when the main thread exits. A thread that exits the program destroys its thread-local
/// objects before any global one, even a global that the library has only just made, so this guard runs in time.
struct MainThreadGuard {
    MainThreadGuard() = default;
    MainThreadGuard(const MainThreadGuard&) = delete;
    MainThreadGuard& operator=(const MainThreadGuard&) = delete;
    ~MainThreadGuard() {
        if (syscall(SYS_gettid) == getpid()) {
            haltThread();
        }
    }
};

[[maybe_unused]] const bool guardsExit = [] {
    thread_local const MainThreadGuard guard;
    return true;
}();

}  // namespace

void post(std::weak_ptr<const void> wanted, std::function<void()> work) {
    WorkQueue& queue = WorkQueue::get();
    const std::scoped_lock lock(queue.mutex);
    std::erase_if(queue.waiting, [](const auto& entry) { return entry.first.expired(); });
    queue.waiting.emplace_back(std::move(wanted), std::move(work));
    if (queue.runsIn != getpid()) {
        std::thread thread(serve, std::ref(queue));
        queue.runsIn = getpid();
        queue.thread = thread.native_handle();
        thread.detach();
    }
}

void haltAtExit(const SharedLibrary& library) {
    WorkQueue& queue = WorkQueue::get();
    const auto places = library.code();
    const std::scoped_lock lock(queue.mutex);
    queue.haltingPlaces = places;
    static_cast<void>(std::atexit(haltThread));
}

}  // namespace tessera::background
