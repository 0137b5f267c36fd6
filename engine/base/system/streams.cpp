#include "engine/base/system/streams.h"

#include <cerrno>
#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>
#include <vector>

namespace tessera {

namespace {

std::optional<std::size_t> bytesMoved(ssize_t result) {
    if (result >= 0) {
        return result;
    }
    return errno == EAGAIN || errno == EINTR ? std::optional<std::size_t>(0) : std::nullopt;
}

pollfd requestFor(const StreamWaiter::Watch& watch) {
    return {watch.stream, static_cast<short>(watch.forWriting ? POLLOUT : POLLIN), 0};
}

}  // namespace

void stopBlocking(int stream) {
    fcntl(stream, F_SETFL, fcntl(stream, F_GETFL) | O_NONBLOCK);
}

void surviveBrokenPipes() {
    sigset_t brokenPipe;
    sigemptyset(&brokenPipe);
    sigaddset(&brokenPipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &brokenPipe, nullptr);
}

std::optional<std::size_t> readSome(int stream, std::span<char> room) {
    const ssize_t size = read(stream, room.data(), room.size());
    return size == 0 ? std::nullopt : bytesMoved(size);
}

std::optional<std::size_t> writeSome(int stream, std::string_view bytes) {
    return bytesMoved(write(stream, bytes.data(), bytes.size()));
}

StreamWaiter::StreamWaiter() : wakeUp_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {}

StreamWaiter::~StreamWaiter() {
    close(wakeUp_);
}

void StreamWaiter::wait(std::span<Watch> watches, std::optional<std::chrono::milliseconds> limit) const {
    std::vector<pollfd> requests{requestFor({wakeUp_})};
    for (const Watch& watch : watches) {
        requests.push_back(requestFor(watch));
    }
    poll(requests.data(), requests.size(), limit ? static_cast<int>(limit->count()) : -1);
    eventfd_t ignored = 0;
    eventfd_read(wakeUp_, &ignored);
    for (std::size_t i = 0; i < watches.size(); ++i) {
        watches[i].isReady = requests[i + 1].revents != 0;
    }
}

void StreamWaiter::wake() const {
    eventfd_write(wakeUp_, 1);
}

void waitFor(StreamWaiter::Watch watch, std::chrono::milliseconds limit) {
    pollfd request = requestFor(watch);
    poll(&request, 1, static_cast<int>(limit.count()));
}

}  // namespace tessera
