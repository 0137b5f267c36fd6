#include "engine/remote/link.h"

#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>
#include <utility>

#include <fmt/format.h>

namespace tessera::remote {

using namespace std::chrono_literals;

namespace {

/// How long a link that is ending goes on writing, or reading error output, and each wait within that.
constexpr auto linkClosingTime = 500ms;
constexpr int linkClosingPollMilliseconds = 50;

}  // namespace

Link::Link(Ends ends, Listener& listener)
    : ends_(ends), listener_(listener), wakeUp_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {
    for (const int descriptor : {ends.in, ends.out, ends.errors}) {
        fcntl(descriptor, F_SETFL, fcntl(descriptor, F_GETFL) | O_NONBLOCK);
    }
}

Link::~Link() {
    later([this] { closing_ = true; });
    if (thread_.joinable()) {
        thread_.join();
    }
    close(wakeUp_);
}

void Link::open() {
    thread_ = std::thread([this] { loop(); });
}

void Link::later(std::function<void()> job) {
    const std::scoped_lock lock(mutex_);
    jobs_.push_back(std::move(job));
    eventfd_write(wakeUp_, 1);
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
    sigset_t brokenPipe;
    sigemptyset(&brokenPipe);
    sigaddset(&brokenPipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &brokenPipe, nullptr);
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
        pollfd room{ends_.out, POLLOUT, 0};
        poll(&room, 1, linkClosingPollMilliseconds);
    }
}

void Link::exchange() {
    constexpr int longestWaitMilliseconds = 500;  // So that pulses are sent, and silence is noticed.
    constexpr auto pulseInterval = 1s;
    std::array<pollfd, 4> waits{{{ended_ ? -1 : ends_.in, POLLIN, 0},
                                 {outgoing_.empty() ? -1 : ends_.out, POLLOUT, 0},
                                 {ends_.errors, POLLIN, 0},
                                 {wakeUp_, POLLIN, 0}}};
    poll(waits.data(), waits.size(), ended_ ? -1 : longestWaitMilliseconds);
    eventfd_t ignored = 0;
    eventfd_read(wakeUp_, &ignored);
    if (waits[2].revents != 0) {
        readErrors();
    }
    if (waits[1].revents != 0) {
        write();
    }
    if (waits[0].revents != 0) {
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
    const ssize_t size = ::read(ends_.in, block.data(), block.size());
    if (size <= 0) {
        if (size == 0 || (errno != EAGAIN && errno != EINTR)) {
            end(decoder_.withinMessage() ? "it ended within a message" : "");
        }
        return;
    }
    lastHeard_ = Clock::now();
    if (!decoder_.withinMessage()) {
        messageBegan_ = lastHeard_;
        messageSize_ = 0;
    }
    messageSize_ += size;
    decoder_.add({block.data(), static_cast<std::size_t>(size)});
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
    const ssize_t size = ::write(ends_.out, &bytes[written_], bytes.size() - written_);
    if (size < 0 && errno != EAGAIN && errno != EINTR) {
        outgoing_.clear();
        ends_.out = -1;
    } else if (written_ += std::max<ssize_t>(size, 0); written_ == bytes.size()) {
        outgoing_.pop_front();
        written_ = 0;
    }
}

/// Reads some of the other end's error output. Returns false once that has ended.
bool Link::readErrors() {
    constexpr std::size_t kept = 2000;
    std::array<char, kept> block;
    const ssize_t size = ::read(ends_.errors, block.data(), block.size());
    if (size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR)) {
        ends_.errors = -1;
    }
    said_.append(block.data(), std::max<ssize_t>(size, 0));
    said_.erase(0, said_.size() - std::min(said_.size(), kept));
    return ends_.errors >= 0;
}

void Link::end(const std::string& cause) {
    if (std::exchange(ended_, true)) {
        return;
    }
    for (const auto deadline = Clock::now() + linkClosingTime;
         ends_.errors >= 0 && readErrors() && Clock::now() < deadline;) {
        pollfd more{ends_.errors, POLLIN, 0};
        poll(&more, 1, linkClosingPollMilliseconds);
    }
    listener_.ended(cause, said_);
}

}  // namespace tessera::remote
