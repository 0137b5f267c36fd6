#include "engine/remote/link.h"

#include <utility>

#include <fmt/format.h>

namespace tessera::remote {

using namespace std::chrono_literals;

namespace {

/// How long a link that is ending goes on writing, or reading error output, and each wait within that.
constexpr auto linkClosingTime = 500ms;
constexpr auto linkClosingWait = 50ms;

}  // namespace

Link::Link(Ends ends, Listener& listener) : ends_(ends), listener_(listener) {
    for (const int descriptor : {ends.in, ends.out, ends.errors}) {
        stopBlocking(descriptor);
    }
}

Link::~Link() {
    later([this] { closing_ = true; });
    if (thread_.joinable()) {
        thread_.join();
    }
}

void Link::open() {
    thread_ = std::thread([this] { loop(); });
}

void Link::later(std::function<void()> job) {
    const std::scoped_lock lock(mutex_);
    jobs_.push_back(std::move(job));
    waiter_.wake();
}

void Link::sendEncoded(std::string bytes) {
    lastSent_ = Clock::now();
    if (ends_.out >= 0) {
        outgoing_.push_back(std::move(bytes));
    }
}

template <typename Action>
void Link::guarded(const Action& action) {
    try {
        action();
    } catch (const std::bad_alloc&) {
        end("out of memory");
    } catch (const std::exception& error) {
        end(error.what());
    }
}

void Link::loop() {
    surviveBrokenPipes();
    while (!closing_) {
        guarded([this] { exchange(); });
        std::unique_lock lock(mutex_);
        const auto jobs = std::exchange(jobs_, {});
        lock.unlock();
        for (const auto& job : jobs) {
            guarded(job);
        }
    }
    for (const auto deadline = Clock::now() + linkClosingTime; !outgoing_.empty() && Clock::now() < deadline; write()) {
        waitFor({ends_.out, true}, linkClosingWait);
    }
}

void Link::exchange() {
    constexpr auto longestWait = 500ms;  // So that pulses are sent, and silence is noticed.
    constexpr auto pulseInterval = 1s;
    std::array<StreamWaiter::Watch, 3> waits{
        {{ended_ ? -1 : ends_.in}, {outgoing_.empty() ? -1 : ends_.out, true}, {ends_.errors}}};
    waiter_.wait(waits, ended_ ? std::nullopt : std::optional(longestWait));
    if (waits[2].isReady) {
        readErrors();
    }
    if (waits[1].isReady) {
        write();
    }
    if (waits[0].isReady) {
        read();
    } else if (!ended_ && ends_.patience && greeted() && Clock::now() > lastHeard_ + *ends_.patience) {
        end(fmt::format("nothing has come for {} seconds", *ends_.patience / 1s));
    }
    if (!ended_ && outgoing_.empty()) {
        listener_.drained();
    }
    if (!ended_ && outgoing_.empty() && greeted() && Clock::now() > lastSent_ + pulseInterval) {
        send({Kind::Pulse});
    }
}

void Link::read() {
    constexpr std::size_t blockSize = 1 << 16;
    std::array<char, blockSize> block;
    const std::optional<std::size_t> size = readSome(ends_.in, block);
    if (!size) {
        end(decoder_.withinMessage() ? "it ended within a message" : "");
    }
    if (!size || *size == 0) {
        return;
    }
    lastHeard_ = Clock::now();
    if (!decoder_.withinMessage()) {
        messageBegan_ = lastHeard_;
        messageSize_ = 0;
    }
    messageSize_ += *size;
    decoder_.add({block.data(), *size});
    while (auto message = decoder_.next()) {
        if (message->kind != Kind::Pulse) {
            listener_.receive(std::move(*message), std::exchange(messageSize_, 0),
                              lastHeard_ - std::exchange(messageBegan_, lastHeard_));
        }
    }
}

/// A failure is left for the reading side to report, which may yet hear why.
void Link::write() {
    const std::string& bytes = outgoing_.front();
    const std::optional<std::size_t> size = writeSome(ends_.out, std::string_view(bytes).substr(written_));
    if (!size) {
        outgoing_.clear();
        ends_.out = -1;
    } else if (written_ += *size; written_ == bytes.size()) {
        outgoing_.pop_front();
        written_ = 0;
    }
}

/// Reads some of the other end's error output. Returns false once that has ended.
bool Link::readErrors() {
    constexpr std::size_t kept = 2000;
    std::array<char, kept> block;
    const std::optional<std::size_t> size = readSome(ends_.errors, block);
    if (!size) {
        ends_.errors = -1;
    }
    said_.append(block.data(), size.value_or(0));
    said_.erase(0, said_.size() - std::min(said_.size(), kept));
    return ends_.errors >= 0;
}

void Link::end(const std::string& cause) {
    if (std::exchange(ended_, true)) {
        return;
    }
    for (const auto deadline = Clock::now() + linkClosingTime;
         ends_.errors >= 0 && readErrors() && Clock::now() < deadline;) {
        waitFor({ends_.errors}, linkClosingWait);
    }
    listener_.ended(cause, said_);
}

}  // namespace tessera::remote
