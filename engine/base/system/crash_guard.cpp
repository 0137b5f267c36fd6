#include "engine/base/system/crash_guard.h"

#include <array>
#include <csetjmp>
#include <csignal>
#include <utility>
#include <vector>

namespace tessera {
namespace {

thread_local sigjmp_buf* landing = nullptr;
std::array<struct sigaction, NSIG> earlierActions;

void onFault(int signal) {
    if (landing != nullptr) {
        siglongjmp(*landing, signal);
    }
    sigaction(signal, &earlierActions[signal], nullptr);
    static_cast<void>(raise(signal));
}

bool watchForFaults() {
    struct sigaction action{};
    action.sa_handler = onFault;
    action.sa_flags = SA_NODEFER | SA_ONSTACK;
    for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) {
        sigaction(signal, &action, &earlierActions[signal]);
    }
    return true;
}

/// Where the handler runs when the thread's own stack is used up.
class SpareStack {
public:
    SpareStack() {
        constexpr std::size_t bytes = 1U << 16;
        if (stack_t present{}; sigaltstack(nullptr, &present) == 0 && present.ss_flags == SS_DISABLE) {
            memory_.resize(bytes);
            const stack_t spare{.ss_sp = memory_.data(), .ss_flags = 0, .ss_size = bytes};
            sigaltstack(&spare, nullptr);
        }
    }
    ~SpareStack() {
        if (const stack_t none{.ss_sp = nullptr, .ss_flags = SS_DISABLE, .ss_size = 0}; !memory_.empty()) {
            sigaltstack(&none, nullptr);
        }
    }
    SpareStack(const SpareStack&) = delete;
    SpareStack& operator=(const SpareStack&) = delete;

private:
    std::vector<char> memory_;
};

}  // namespace

void guardAgainstCrash(const std::function<void()>& work) {
    [[maybe_unused]] static const bool watching = watchForFaults();
    thread_local const SpareStack spare;
    sigjmp_buf here;
    const struct Leave {
        sigjmp_buf* outer;
        ~Leave() { landing = outer; }
    } leave{std::exchange(landing, &here)};
    switch (sigsetjmp(here, 0)) {  // NOLINT(cert-err52-cpp): no exception can leave a signal handler.
        case 0: work(); break;
        case SIGFPE: throw Crash("crashes: it divides an integer by zero");
        case SIGILL: throw Crash("crashes: it reaches an instruction that cannot be run");
        default: throw Crash("crashes: it uses memory that is not its own, as through a null pointer or an empty list");
    }
}

}  // namespace tessera
