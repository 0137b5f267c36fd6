#include "engine/live/run_loop.h"

#include "engine/base/system/stop_check.h"
#include "engine/live/live_run.h"

namespace tessera::live {

void RunLoop::quit() {
    {
        const std::scoped_lock lock(mutex_);
        quitting_ = true;
    }
    wakeUp_.notify_one();
}

void RunLoop::post(Command command) {
    add({std::move(command)});
}

void RunLoop::postReplacement(Command command) {
    add({std::move(command), true});
}

void RunLoop::postOrder(std::uint64_t number, const Order& order, Command command) {
    add({std::move(command), false,
         std::holds_alternative<order::Pause>(order) ? std::optional(number) : std::nullopt});
}

void RunLoop::add(Posted posted) {
    {
        const std::scoped_lock lock(mutex_);
        commands_.push_back(std::move(posted));
    }
    wakeUp_.notify_one();
}

void RunLoop::requestSnapshot() {
    {
        const std::scoped_lock lock(mutex_);
        snapshotWanted_ = true;
    }
    wakeUp_.notify_one();
}

void RunLoop::attend() {
    std::unique_lock lock(mutex_);
    const auto holds = [this] { return !quitting_ && !commands_.empty() && commands_.back().pause && published_; };
    const auto isUnwanted = [this] { return quitting_ || std::ranges::any_of(commands_, &Posted::replaces); };
    while (!isUnwanted() && holds()) {
        if (!snapshotWanted_ || published_->command == commands_.back().pause) {
            wakeUp_.wait(lock);
            continue;
        }
        snapshotWanted_ = false;
        published_->command = commands_.back().pause.value_or(0);
        published_->state = RunState::Paused;
        published_->settled = published_->rushing = false;
        lock.unlock();
        publish_(*published_);
        lock.lock();
    }
    if (isUnwanted()) {
        throw Stopped();
    }
}

void RunLoop::obey(std::size_t count, std::unique_ptr<LiveRun>& run) {
    for (; count > 0; --count) {
        std::unique_lock lock(mutex_);
        const Posted posted = std::move(commands_.front());
        commands_.pop_front();
        lock.unlock();
        if (posted.replaces) {
            published_.reset();
        }
        posted.command(run);
    }
}

std::unique_ptr<LiveRun> RunLoop::run() {
    constexpr std::chrono::milliseconds waitForPace{4};
    constexpr std::chrono::milliseconds longestWaitForFrames{250};
    const StopCheck stopCheck([this] { attend(); });
    std::unique_ptr<LiveRun> run;
    bool unpublished = false;
    bool worked = false;
    auto lastPublished = std::chrono::steady_clock::now();
    while (true) {
        std::unique_lock lock(mutex_);
        const auto needed = [&] { return quitting_ || !commands_.empty() || (unpublished && snapshotWanted_); };
        if (!run || !run->busy()) {
            wakeUp_.wait(lock, needed);
        } else if (!worked) {
            wakeUp_.wait_for(lock, waitForPace, needed);
        }
        if (quitting_) {
            return run;
        }
        const std::size_t commands = commands_.size();
        const bool wanted = snapshotWanted_;
        lock.unlock();

        try {
            obey(commands, run);
            // A snapshot waits a moment for its frames, so that they are of its time.
            const auto now = std::chrono::steady_clock::now();
            const bool publishing = wanted && (unpublished || commands > 0) &&
                                    (!run || run->framesReady() || now > lastPublished + longestWaitForFrames);
            if (publishing) {
                published_ = run ? run->snapshot() : Snapshot();
                lock.lock();
                snapshotWanted_ = false;
                lock.unlock();
                lastPublished = now;
                publish_(*published_);
            }
            worked = run && run->busy() && run->work();
            unpublished =
                worked || (run && run->busy() && run->moves()) || (!publishing && (unpublished || commands > 0));
        } catch (const Stopped&) {
            // The run cannot go on, and is about to be replaced unless the loop ends.
            lock.lock();
            if (quitting_) {
                return run;
            }
            lock.unlock();
            run.reset();
        }
    }
}

}  // namespace tessera::live
