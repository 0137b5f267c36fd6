#pragma once

#include <chrono>
#include <optional>
#include <span>
#include <string_view>

// Reads and writes pipes and other streams, by their file descriptors, without ever blocking on one of them.
namespace tessera {

/// Makes reading and writing this stream return at once.
void stopBlocking(int stream);
/// Makes writing to a closed pipe on the calling thread fail, where it would otherwise end the process.
void surviveBrokenPipes();

/// Both give the number of bytes, which is 0 if the stream is not ready. They give nothing if it has ended or failed.
std::optional<std::size_t> readSome(int stream, std::span<char> room);
std::optional<std::size_t> writeSome(int stream, std::string_view bytes);

/// Lets one thread wait until a stream is ready, or until another thread wakes it.
class StreamWaiter {
public:
    /// A stream to wait for. One with a negative descriptor is never ready.
    struct Watch {
        int stream = -1;
        bool forWriting = false;
        bool isReady = false;
    };

    StreamWaiter();
    ~StreamWaiter();
    StreamWaiter(const StreamWaiter&) = delete;
    StreamWaiter& operator=(const StreamWaiter&) = delete;

    /// Sets `isReady` in each watch. Without a limit, it may wait for ever.
    void wait(std::span<Watch> watches, std::optional<std::chrono::milliseconds> limit) const;
    /// Ends the current wait, or else the next one. Any thread may call it.
    void wake() const;

private:
    int wakeUp_;
};

/// Waits for one stream, and cannot be woken.
void waitFor(StreamWaiter::Watch watch, std::chrono::milliseconds limit);

}  // namespace tessera
