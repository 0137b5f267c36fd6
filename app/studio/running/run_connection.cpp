#include "app/studio/running/run_connection.h"

#include <QElapsedTimer>
#include <QTimer>

#include "engine/remote/remote_site.h"

namespace tessera::studio {

void RunConnection::start(const std::shared_ptr<const recording::RunOrigin>& origin,
                          const std::optional<remote::Host>& host) {
    ++run_;
    if (const auto wanted = origin && origin->isRecording() ? std::nullopt : host; !site_ || wanted != host_ || lost_) {
        // The connection to a host is made only when there is something to run.
        replaceSite(origin ? wanted : std::nullopt);
    }
    site_->start(run_, origin);
}

void RunConnection::replaceSite(const std::optional<remote::Host>& host) {
    site_.reset();
    lost_ = false;
    host_ = host;
    const auto publish = [this, site = ++sites_](Snapshot snapshot) {
        QMetaObject::invokeMethod(
            this,
            [this, site, snapshot = std::move(snapshot)] {
                if (site == sites_) {
                    take(snapshot);
                }
            },
            Qt::QueuedConnection);
    };
    site_ = host_ ? std::make_unique<remote::RemoteSite>(host_->name, host_->sshCommand(), publish)
                  : live::makeLocalSite(publish);
}

void RunConnection::send(live::Order order) {
    if (site_) {
        site_->send(++posted_, std::move(order));
    }
}

decltype(RunChanged::fetch) RunConnection::fetcher() {
    if (!host_) {
        return {};
    }
    return [this](Time end, const std::filesystem::path& path) {
        return dynamic_cast<remote::RemoteSite&>(*site_).fetch(end, path);
    };
}

void RunConnection::take(Snapshot snapshot) {
    snapshot.settled = snapshot.settled && isAnswered(snapshot);
    lost_ = snapshot.lost;
    QElapsedTimer busy;
    busy.start();
    if (snapshot.run == run_ && setUpAt_ && snapshot.command >= *setUpAt_) {
        receive_(snapshot);
    }
    // Painting happens before this timer fires. A pause after each frame leaves the window time for input. The pause is
    // as long as the frame took, but no longer than 25 frames a second allow, and at least a fifth of the frame's time.
    // If the run is idle, the next frame answers user input, and need not wait.
    const bool still =
        snapshot.settled && isAnswered(snapshot) && snapshot.state != RunState::Running && !snapshot.indexing;
    QTimer::singleShot(1, this, [this, busy, still, site = sites_] {
        constexpr qint64 usualRestMilliseconds = 12;
        constexpr qint64 frameMilliseconds = 40;
        constexpr qint64 mostRestMilliseconds = 500;
        const qint64 took = busy.elapsed();
        const qint64 rest =
            std::max(took / 5, std::min(std::max(took, usualRestMilliseconds), frameMilliseconds - took));
        QTimer::singleShot(still ? 0 : static_cast<int>(std::min(rest, mostRestMilliseconds)), this, [this, site] {
            if (site == sites_) {
                site_->requestSnapshot();
            }
        });
    });
}

}  // namespace tessera::studio
