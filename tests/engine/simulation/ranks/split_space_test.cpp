#include <condition_variable>
#include <deque>
#include <thread>

#include "engine/recording/run_origin.h"
#include "engine/simulation/flags/run_file.h"
#include "engine/simulation/simulation.h"
#include "tests/support/catch.h"
#include "tests/support/digest.h"
#include "tests/support/examples.h"
#include "tests/support/graphs.h"
#include "tests/support/models.h"
#include "tests/support/random_models.h"
#include "tests/support/scratch.h"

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

/// As the root saw it, for at most so many rounds.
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
                                                counts.outputs, counts.evaluations, counts.rounds, counts.wakeUps);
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

}  // namespace

TEST_CASE("generated models run the same on any number of ranks", "[ranks]") {
    for (unsigned seed = 1000; seed < 1230; ++seed) {
        RandomModels source(seed, seed >= 1150);
        const std::string text = source.model();
        const std::string flags = source.flags();
        simulation::RunSettings settings = settingsOf(flags);
        settings.engine = seed % 4 == 0 ? rules::Engine::Native : rules::Engine::Interpreter;
        const auto model = loadValid(RandomModels::filesOf(text));
        const int ranks = std::array{2, 3, 4, 5, 7}[seed % 5];
        INFO("seed " << seed << " on " << ranks << ", " << flags << '\n' << text);
        if (settings.integration.method != simulation::Integrator::Liqss1 || model->spaces[0].integrated.size() == 1) {
            CHECK(courseOn(ranks, model, settings, Time::fromMilliseconds(120), 300) ==
                  courseOn(1, model, settings, Time::fromMilliseconds(120), 300));
        }
    }
}

TEST_CASE("generated graphs run the same on two and three ranks", "[ranks][graphs]") {
    for (unsigned seed = 500; seed < 560; ++seed) {
        const RandomGraph source(seed);
        Scratch scratch;
        simulation::RunSettings settings = settingsOf(source.flags);
        settings.engine = seed % 3 == 0 ? rules::Engine::Native : rules::Engine::Interpreter;
        const auto model = loadValid(onDisk(scratch, source.model, source.files));
        INFO("seed " << seed << ", " << source.flags << '\n' << source.model);
        const std::string expected = courseOn(1, model, settings, Time::fromMilliseconds(120), 300);
        CHECK_THAT(expected, !has("fails"));
        for (const int ranks : {2, 3}) {
            CHECK(courseOn(ranks, model, settings, Time::fromMilliseconds(120), 300) == expected);
        }
    }
}

TEST_CASE("every example runs the same on 1, 2, 3 and 4 ranks", "[ranks]") {
    forEachExample([](const std::filesystem::path& path, const simulation::RunFile& kept) {
        const simulation::RunSpec spec = recording::openEnded(kept.flags).spec();
        const auto model = model::loadModel(path, spec.load).model;
        const std::string expected = courseOn(1, model, spec.settings, kept.until, 300);
        for (const int ranks : {2, 3, 4}) {
            CHECK(courseOn(ranks, model, spec.settings, kept.until, 300) == expected);
        }
    });
}

}  // namespace tessera::test
