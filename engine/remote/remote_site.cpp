#include "engine/remote/remote_site.h"

#include <fmt/format.h>

#include "engine/recording/saved/saved_run.h"
#include "engine/remote/server_ends.h"
#include "engine/remote/wire.h"

namespace tessera::remote {

namespace {

using namespace std::chrono_literals;

}  // namespace

RemoteSite::RemoteSite(std::string name, const std::vector<std::string>& command, Publish publish)
    : name_(std::move(name)),
      publish_(std::move(publish)),
      process_(command),
      link_({process_.stream(1), process_.stream(0), process_.stream(2), longestServerSilence}, *this) {
    link_.open();
}

RemoteSite::~RemoteSite() {
    link_.later([this] {
        advanceDownload([](Download&) -> bool { throw FileError("the run was replaced meanwhile"); });
        if (!loss_) {
            link_.send({Kind::Goodbye});
        }
    });
}

void RemoteSite::start(std::uint64_t number, std::shared_ptr<const recording::RunOrigin> origin) {
    link_.later([this, number, origin = std::move(origin)] {
        origin_ = origin;
        reader_ = {number, origin};
        keys_ = {};
        last_ = {};
        last_.run = number;
        if (loss_) {
            reportLoss();
        } else {
            link_.send({Kind::Start, pack(number, origin ? origin->source : std::nullopt)});
        }
    });
}

void RemoteSite::send(std::uint64_t number, live::Order order) {
    link_.later([this, number, order = std::move(order)] {
        last_.command = number;
        const auto* want = std::get_if<live::order::Want>(&order);
        if (loss_) {
            reportLoss();
        } else {
            link_.send(
                {Kind::Order,
                 pack(number, order, want != nullptr ? keys_.assign(*want, lastKey_) : std::vector<std::uint64_t>())});
        }
    });
}

void RemoteSite::requestSnapshot() {
    link_.later([this] {
        wanted_ = true;
        if (!loss_) {
            link_.send({Kind::SnapshotWanted, pack(budget_)});
        } else if (holdsSnapshot_) {
            reportLoss();
        }
    });
}

void RemoteSite::receive(Message message, std::size_t size, Link::Clock::duration took) {
    if (message.kind == Kind::Snapshot && wanted_) {
        measure(size, took);
        live::Snapshot snapshot = reader_.read(message.body, keys_);
        if (snapshot.run == last_.run) {
            const std::uint64_t lastOrder = last_.command;
            last_ = snapshot;
            last_.command = lastOrder;
        }
        wanted_ = false;
        publish_(std::move(snapshot));
    } else if (message.kind == Kind::Welcome) {
        unpack(message.body, keptRun_);
    } else if (message.kind == Kind::FilePart || message.kind == Kind::FileEnd) {
        takePart(message);
    } else if (message.kind == Kind::Failure) {
        keptRun_.clear();
        throwFailure(message);
    } else {
        throw ProtocolError("a message was not asked for");
    }
}

/// Sets the size budget so that a snapshot takes a tenth of a second on the link. A snapshot that came too quickly to
/// time only shows that there is room for more.
void RemoteSite::measure(std::size_t size, Link::Clock::duration took) {
    constexpr std::size_t leastBudget = 16 << 10;
    constexpr double secondsPerSnapshot = 0.1;
    constexpr auto shortestMeasurable = 25ms;
    const double fitting =
        static_cast<double>(size) * secondsPerSnapshot /
        std::chrono::duration<double>(std::max<Link::Clock::duration>(took, shortestMeasurable)).count();
    budget_ = std::max(took > shortestMeasurable ? leastBudget : budget_, static_cast<std::size_t>(fitting));
}

void RemoteSite::ended(const std::string& cause, const std::string& said) {
    language::Diagnostic& loss = loss_.emplace();
    loss.message = describeLoss(link_.greeted() ? "lost the run on" : "cannot start Tessera on", name_, cause, said);
    if (last_.reached > Time()) {
        loss.notes.push_back({loss.location, "Run connects again and goes on from here; Export saves the run so far"});
        if (!keptRun_.empty()) {
            loss.notes.push_back({loss.location, "if only the link broke, the host also keeps it as " + keptRun_});
        }
    }
    advanceDownload([](Download&) -> bool { throw FileError("the link broke meanwhile"); });
    reportLoss();
}

void RemoteSite::reportLoss() {
    holdsSnapshot_ = !std::exchange(wanted_, false);
    if (holdsSnapshot_) {
        return;
    }
    live::Snapshot snapshot = last_;
    snapshot.state = live::RunState::Failed;
    snapshot.lost = snapshot.settled = true;
    snapshot.diagnostics.push_back(*loss_);
    publish_(std::move(snapshot));
}

std::shared_ptr<const Download> RemoteSite::fetch(Time end, const std::filesystem::path& path) {
    auto download = std::make_shared<Download>();
    link_.later([this, end, path, weak = std::weak_ptr(download)] {
        advanceDownload([](Download&) -> bool { throw FileError("another recording is being fetched"); });
        download_ = weak;
        received_ = 0;
        advanceDownload([&](Download&) {
            if (loss_ && origin_) {
                const Time last = std::min(end, last_.reached);
                recording::SavedRun::stage(path, origin_->source->until(last, last_.interventions))->setEnd(last);
                return true;
            }
            file_.emplace(path);
            link_.send({Kind::Fetch, pack(++ticket_, std::optional(end))});
            return false;
        });
    });
    return download;
}

void RemoteSite::takePart(const Message& message) {
    std::uint64_t ticket = 0;
    std::uint64_t size = 0;
    std::string bytes;
    message.kind == Kind::FilePart ? unpack(message.body, ticket, size, bytes) : unpack(message.body, ticket, bytes);
    if (ticket != ticket_ || !file_) {
        return;
    }
    advanceDownload([&](Download& download) {
        if (message.kind == Kind::FilePart) {
            file_->write(bytes);
            received_ += bytes.size();
            download.part =
                static_cast<double>(received_) / static_cast<double>(std::max({size, received_, std::uint64_t{1}}));
            return false;
        }
        if (!bytes.empty()) {
            throw FileError(name_ + ": " + bytes);
        }
        file_->commit();
        return true;
    });
    if (!file_ && message.kind == Kind::FilePart) {
        link_.send({Kind::Fetch, pack(ticket_, std::optional<Time>())});
    }
}

void RemoteSite::advanceDownload(const std::function<bool(Download&)>& step) {
    const std::shared_ptr<Download> download = download_.lock();
    try {
        if (download && !step(*download)) {
            return;
        }
    } catch (const FileError& error) {
        download->error = error.what();
    }
    file_.reset();
    download_.reset();
    if (download) {
        download->over = true;
    }
}

}  // namespace tessera::remote
