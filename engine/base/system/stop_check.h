#pragma once

#include <chrono>
#include <exception>
#include <functional>

namespace tessera {

/// The exception that a StopCheck throws when it has no more specific one.
class Stopped : public std::exception {
public:
    [[nodiscard]] const char* what() const noexcept override { return "the run was stopped"; }
};

/// Lets the user stop a run within a round that takes long, such as one that waits for the compiler. While this object
/// lives, each round of its thread that has lasted a quarter of a second calls `check` twenty times a second. `check`
/// may throw, which leaves the simulation unable to go on. Shorter rounds are never broken off, so callers also look
/// for a stop between rounds.
class StopCheck {
public:
    explicit StopCheck(std::function<void()> check);
    /// Throws Stopped once `wanted` gives true.
    static StopCheck when(std::function<bool()> wanted);
    ~StopCheck();
    StopCheck(const StopCheck&) = delete;
    StopCheck& operator=(const StopCheck&) = delete;

    /// Marks the start of a round on this thread. One that is not `stoppable` is never broken off.
    static void beginRound(bool stoppable = true);
    /// Long work calls this wherever it can be given up, at least every few milliseconds.
    static void poll();
    /// Checks at once. This is for work that plays many rounds by itself, with no caller to look between them.
    static void checkNow();

private:
    std::function<void()> check_;
    StopCheck* outer_;
    /// The time of the next check, or the clock's epoch until the round first polls.
    std::chrono::steady_clock::time_point due_;
};

}  // namespace tessera
