#pragma once

#include <chrono>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

#include "engine/base/system/streams.h"
#include "engine/remote/protocol.h"

namespace tessera::remote {

/// One end of the connection between the window and a server, on file descriptors that it does not own. All reading,
/// writing and compressing happens on the link's thread, so no other ever waits for the network.
class Link {
public:
    using Clock = std::chrono::steady_clock;

    /// An object that is told of arriving messages and of the link's end, on the link's thread. An exception from
    /// receive() or from a job ends the link.
    class Listener {
    public:
        virtual ~Listener() = default;
        /// Called for each message. `size` is its number of bytes on the link, and `took` the time from the first to
        /// the last.
        virtual void receive(Message message, std::size_t size, Clock::duration took) = 0;
        /// Called when all that was sent has been written.
        virtual void drained() {}
        /// Called once. `cause` is empty if the other end has closed the link; `said` is its last error output.
        virtual void ended(const std::string& cause, const std::string& said) = 0;
    };

    /// The file descriptors that lead to the other side, and how long it may be silent.
    struct Ends {
        int in = -1;
        int out = -1;
        int errors = -1;
        /// If set, a link that has had its greeting and then receives nothing for this long counts as dead.
        std::optional<Clock::duration> patience{};
    };

    Link(Ends ends, Listener& listener);
    /// Does the jobs that are left, and tries for a moment to write what they send.
    ~Link();

    /// Starts the link's thread. Nothing is read or written before this call.
    void open();
    /// Has the link's thread call `job`, even if the link has ended. Any thread may call it.
    void later(std::function<void()> job);

    // Queues a message. Only jobs and the listener may call this, since they run on the link's thread.
    void send(const Message& message) { sendEncoded(encode(message)); }
    void sendEncoded(std::string bytes);
    [[nodiscard]] bool greeted() const { return decoder_.greeted(); }

private:
    void loop();
    template <typename Action>
    void guarded(const Action& action);
    void exchange();
    void read();
    void write();
    bool readErrors();
    void end(const std::string& cause);

    Ends ends_;
    Listener& listener_;
    MessageDecoder decoder_;
    std::deque<std::string> outgoing_{greeting()};
    std::size_t written_ = 0;
    std::string said_;
    bool ended_ = false;
    Clock::time_point lastHeard_;
    Clock::time_point lastSent_ = Clock::now();
    Clock::time_point messageBegan_;
    std::size_t messageSize_ = 0;

    StreamWaiter waiter_;
    std::mutex mutex_;
    std::deque<std::function<void()>> jobs_;
    bool closing_ = false;
    std::thread thread_;
};

}  // namespace tessera::remote
