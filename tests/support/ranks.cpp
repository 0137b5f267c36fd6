#include "tests/support/ranks.h"

#include <condition_variable>
#include <deque>
#include <thread>

#include <fmt/ranges.h>

#include "tests/support/digest.h"

namespace tessera::test {

namespace {

/// Threads in place of processes: a queue for each pair.
struct Post {
    std::mutex mutex;
    std::condition_variable arrived;
    std::map<std::pair<int, int>, std::deque<std::string>> queues;
};

class ThreadPeers final : public Peers {
public:
    ThreadPeers(Post& post, int rank, int size) : post_(post), rank_(rank), size_(size) {}

    [[nodiscard]] int rank() const override { return rank_; }
    [[nodiscard]] int size() const override { return size_; }

    std::vector<std::string> share(const std::string& packet) override {
        std::map<int, std::string> packets;
        for (int rank = 0; rank < size_; ++rank) {
            packets[rank] = packet;
        }
        exchange(packets);
        std::vector<std::string> all;
        std::ranges::transform(packets, std::back_inserter(all), [](const auto& entry) { return entry.second; });
        return all;
    }

    std::vector<std::string> gather(const std::string& packet) override {
        std::vector<std::string> all = share(packet);
        all.resize(isRoot() ? size_ : 0);
        return all;
    }

    void exchange(std::map<int, std::string>& packets) override {
        std::unique_lock lock(post_.mutex);
        for (const auto& [rank, packet] : packets) {
            post_.queues[{rank_, rank}].push_back(packet);
        }
        post_.arrived.notify_all();
        for (auto& [rank, packet] : packets) {
            std::deque<std::string>& queue = post_.queues[{rank, rank_}];
            post_.arrived.wait(lock, [&] { return !queue.empty(); });
            packet = std::move(queue.front());
            queue.pop_front();
        }
    }

private:
    Post& post_;
    int rank_;
    int size_;
};

}  // namespace

std::string courseOn(int ranks, const std::shared_ptr<const model::Model>& model, const simulation::RunSettings& common,
                     Time stop, std::uint64_t rounds) {
    Post post;
    std::string summary;
    const auto play = [&](int rank) {
        ThreadPeers peers(post, rank, ranks);
        simulation::RunSettings settings = common;
        settings.peers = ranks > 1 ? &peers : nullptr;
        Digest digest;
        simulation::Simulation run(model, settings, std::vector<simulation::Observer*>(rank == 0 ? 1 : 0, &digest));
        while (run.hasRoundBy(stop) && run.statistics().rounds < rounds) {
            run.step();
        }
        const simulation::Statistics& counts = run.statistics();
        if (rank == 0) {
            summary = run.error() ? "fails at " + formatTime(run.now())
                                  : fmt::format("{:x}: {} outputs, {} evaluations, {} rounds, {} wake-ups", digest.sum,
                                                counts.outputs, counts.evaluations, counts.rounds, counts.wakeUps) +
                                        fmt::format(", measures {}", fmt::join(run.measures(), " "));
        }
    };
    {
        std::vector<std::jthread> threads;
        for (int rank = 0; rank < ranks; ++rank) {
            threads.emplace_back(play, rank);
        }
    }
    return summary;
}

}  // namespace tessera::test
