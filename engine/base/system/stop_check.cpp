#include "engine/base/system/stop_check.h"

#include <utility>

namespace tessera {

namespace {

thread_local StopCheck* innermostCheck = nullptr;

}  // namespace

StopCheck::StopCheck(std::function<void()> check)
    : check_(std::move(check)), outer_(std::exchange(innermostCheck, this)) {}

StopCheck StopCheck::when(std::function<bool()> wanted) {
    return StopCheck([wanted = std::move(wanted)] {
        if (wanted()) {
            throw Stopped();
        }
    });
}

StopCheck::~StopCheck() {
    innermostCheck = outer_;
}

void StopCheck::beginRound(bool stoppable) {
    if (innermostCheck != nullptr) {
        using Moment = std::chrono::steady_clock::time_point;
        innermostCheck->due_ = stoppable ? Moment() : Moment::max();
    }
}

void StopCheck::checkNow() {
    if (innermostCheck != nullptr) {
        innermostCheck->check_();
    }
}

void StopCheck::poll() {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::milliseconds firstPause{250};
    constexpr std::chrono::milliseconds pause{50};
    StopCheck* self = innermostCheck;
    if (self == nullptr) {
        return;
    }
    if (self->due_ == Clock::time_point()) {
        self->due_ = Clock::now() + firstPause;
    } else if (Clock::now() >= self->due_) {
        self->due_ = Clock::now() + pause;
        self->check_();
    }
}

}  // namespace tessera
