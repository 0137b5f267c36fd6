#include "engine/analysis/workers/workers.h"

#include "engine/analysis/workers/run_maker.h"
#include "engine/base/packet.h"
#include "engine/base/system/parallel.h"

namespace tessera::analysis {

namespace {

using simulation::RunFlags;

/// Makes each run on one thread of this process.
class Threads final : public Workers {
public:
    Threads(Assignment assignment, unsigned threads) : maker_(std::move(assignment)), threads_(threads) {}

    [[nodiscard]] std::size_t width() const override { return threads_ > 0 ? threads_ : allowedCores(); }

    void runBatch(const std::vector<RunFlags>& runs, const Take& take, const GoOn& goOn) override {
        std::mutex mutex;
        inParallel(runs.size(), threads_, [&](std::size_t index) {
            if (Outcome outcome = goOn() ? maker_.run(runs[index], goOn) : Outcome(); outcome.complete) {
                const std::scoped_lock lock(mutex);
                take(index, std::move(outcome));
            }
        });
    }

private:
    RunMaker maker_;
    unsigned threads_;
};

/// Has the ranks take turns at the runs. The root broadcasts each batch, and an empty batch at the end.
class Ranks final : public Workers {
public:
    Ranks(Assignment assignment, unsigned threads, Peers& peers)
        : maker_(std::move(assignment)), threads_(std::max(threads, 1U)), peers_(peers) {}
    Ranks(const Ranks&) = delete;
    Ranks& operator=(const Ranks&) = delete;

    ~Ranks() override {
        // After an exception the ranks may be out of step, and the root ends them all.
        if (peers_.isRoot() && std::uncaught_exceptions() == 0) {
            peers_.broadcast({});
        }
    }

    [[nodiscard]] std::size_t width() const override { return peers_.size(); }

    void runBatch(const std::vector<RunFlags>& runs, const Take& take, const GoOn& goOn) override {
        PacketWriter batch;
        for (RunFlags flags : runs) {
            flags.transfer(batch);
        }
        work(peers_.broadcast(batch.packet), take, goOn);
    }

    /// Makes this rank's share of a batch. Returns false if the batch is empty.
    bool work(const std::string& batch, const Take& take, const GoOn& goOn) {
        std::vector<RunFlags> runs;
        for (PacketReader reader(batch); !reader.atEnd();) {
            runs.emplace_back().transfer(reader);
        }
        const auto make = [&](std::size_t index) {
            PacketWriter result;
            maker_.run(runs[index], goOn).transfer(result);
            return result.packet;
        };
        const auto receive = [&](std::size_t index, const std::string& packet) {
            PacketReader reader(packet);
            Outcome outcome;
            outcome.transfer(reader);
            if (outcome.complete) {
                take(index, std::move(outcome));
            }
        };
        withThreads(threads_, [&] { peers_.spread(runs.size(), make, receive, [&] { return !goOn(); }); });
        return !runs.empty();
    }

private:
    RunMaker maker_;
    unsigned threads_;
    Peers& peers_;
};

}  // namespace

std::unique_ptr<Workers> Workers::here(Assignment assignment, unsigned threads, Peers* peers) {
    if (peers != nullptr) {
        return std::make_unique<Ranks>(std::move(assignment), threads, *peers);
    }
    return std::make_unique<Threads>(std::move(assignment), threads);
}

void Workers::follow(Assignment assignment, unsigned threads, Peers& peers, const GoOn& goOn) {
    Ranks ranks(std::move(assignment), threads, peers);
    while (ranks.work(peers.broadcast({}), {}, goOn)) {
    }
}

bool Workers::run(std::size_t count, const FlagsOf& flagsOf, const Take& take, const GoOn& goOn) {
    // Workers wait for each other at the end of a batch, so it is as large as the memory for its outcomes allows.
    constexpr std::size_t mostWaitingValues = 8 << 20;
    constexpr std::size_t mostRunsPerWorker = 256;
    constexpr std::size_t leastRunsPerWorker = 4;
    std::size_t values = mostWaitingValues;
    for (std::size_t first = 0; first < count;) {
        const std::size_t size =
            std::clamp(mostWaitingValues / values, leastRunsPerWorker * width(), mostRunsPerWorker * width());
        std::vector<RunFlags> batch;
        while (batch.size() < std::min(size, count - first)) {
            batch.push_back(flagsOf(first + batch.size()));
        }
        std::size_t taken = 0;
        values = 1;
        const auto note = [&](std::size_t index, Outcome outcome) {
            ++taken;
            values = std::max(values, outcome.plane.size() + outcome.series.size());
            take(first + index, std::move(outcome));
        };
        runBatch(batch, note, goOn);
        if (taken < batch.size()) {
            return false;
        }
        first += taken;
    }
    return true;
}

bool Workers::runInOrder(std::size_t count, const FlagsOf& flagsOf, const Take& take, const GoOn& goOn) {
    std::map<std::size_t, Outcome> waiting;
    std::size_t next = 0;
    const auto queue = [&](std::size_t index, Outcome outcome) {
        waiting.emplace(index, std::move(outcome));
        for (; waiting.contains(next); ++next) {
            take(next, std::move(waiting.extract(next).mapped()));
        }
    };
    return run(count, flagsOf, queue, goOn);
}

}  // namespace tessera::analysis
