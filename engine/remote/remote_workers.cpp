#include "engine/remote/remote_workers.h"

#include "engine/remote/server_ends.h"
#include "engine/remote/wire.h"

namespace tessera::remote {

RemoteWorkers::RemoteWorkers(std::string name, const std::vector<std::string>& command,
                             const analysis::Assignment& assignment)
    : name_(std::move(name)),
      process_(command),
      link_({process_.stream(1), process_.stream(0), process_.stream(2), longestServerSilence}, *this) {
    link_.later([this, assignment] { link_.send({Kind::Assign, pack(assignment)}); });
    link_.open();
}

RemoteWorkers::~RemoteWorkers() {
    link_.later([this] { link_.send({Kind::Goodbye}); });
}

void RemoteWorkers::runBatch(const std::vector<simulation::RunFlags>& runs, const Take& take, const GoOn& goOn) {
    constexpr std::chrono::milliseconds betweenQuestions{50};
    {
        const std::scoped_lock lock(mutex_);
        for (std::size_t index = 0; index < runs.size(); ++index) {
            awaited_.insert(index);
        }
    }
    link_.later([this, runs] { link_.send({Kind::Batch, pack(runs)}); });
    for (std::size_t left = runs.size(); left > 0 && goOn();) {
        std::unique_lock lock(mutex_);
        arrival_.wait_for(lock, betweenQuestions, [this] { return !arrived_.empty() || !loss_.empty(); });
        if (arrived_.empty() && !loss_.empty()) {
            throw FileError(loss_);
        }
        auto outcomes = std::exchange(arrived_, {});
        lock.unlock();
        left -= outcomes.size();
        for (auto& [index, outcome] : outcomes) {
            take(index, std::move(outcome));
        }
    }
}

void RemoteWorkers::receive(Message message, std::size_t /*size*/, Link::Clock::duration /*took*/) {
    std::size_t number = 0;
    if (message.kind == Kind::Outcome) {
        analysis::Outcome outcome;
        unpack(message.body, number, outcome);
        const std::scoped_lock lock(mutex_);
        if (awaited_.erase(number) == 0) {
            throw ProtocolError("a run was not asked for");
        }
        arrived_.emplace_back(number, std::move(outcome));
        arrival_.notify_one();
    } else if (message.kind == Kind::Width) {
        constexpr std::size_t mostWorkers = 1 << 16;
        unpack(message.body, number);
        width_ = std::clamp<std::size_t>(number, 1, mostWorkers);
    } else if (message.kind == Kind::Failure) {
        throwFailure(message);
    } else if (message.kind != Kind::Welcome && message.kind != Kind::Snapshot) {
        throw ProtocolError("a message was not asked for");
    }
}

void RemoteWorkers::ended(const std::string& cause, const std::string& said) {
    const std::scoped_lock lock(mutex_);
    loss_ = describeLoss(link_.greeted() ? "lost the study on" : "cannot start Tessera on", name_, cause, said);
    arrival_.notify_one();
}

}  // namespace tessera::remote
