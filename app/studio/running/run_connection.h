#pragma once

#include <QObject>

#include "app/studio/bus/events.h"
#include "engine/live/run_site.h"

namespace tessera::studio {

/// The window's end of the link to the site where a model's runs are carried out: a thread, or a host. It numbers the
/// orders, and passes on the snapshots of the present run at a rate that leaves the window time for input.
class RunConnection final : public QObject {
public:
    /// `receive` is called on the window's thread.
    explicit RunConnection(std::function<void(const Snapshot&)> receive) : receive_(std::move(receive)) {}

    /// Replaces the run; with a null origin, by none. A model runs on `host`, or here without one, and a recording
    /// always plays here. Throws std::runtime_error if the site cannot be made.
    void start(const std::shared_ptr<const recording::RunOrigin>& origin, const std::optional<remote::Host>& host);
    /// Passes on no further snapshot of the present run.
    void dismissRun() { ++run_; }
    void send(live::Order order);

    /// The orders between these two calls set the run up. A snapshot from before the last of them lacks the run's stop
    /// time or its frames, and is not passed on.
    void beginSetUp() { setUpAt_.reset(); }
    void endSetUp() { setUpAt_ = posted_; }
    [[nodiscard]] bool isSettingUp() const { return !setUpAt_; }

    /// Whether the run had obeyed every order so far when it made this snapshot.
    [[nodiscard]] bool isAnswered(const Snapshot& snapshot) const { return snapshot.command == posted_; }
    /// Whether the link to the host has broken. The next start() makes a new link.
    [[nodiscard]] bool isLost() const { return lost_; }
    /// The host on which the runs are carried out; empty for this machine.
    [[nodiscard]] const std::optional<remote::Host>& host() const { return host_; }
    /// The function for RunChanged::fetch, which is empty unless the site is a host.
    [[nodiscard]] decltype(RunChanged::fetch) fetcher();

private:
    void replaceSite(const std::optional<remote::Host>& host);
    void take(Snapshot snapshot);

    std::function<void(const Snapshot&)> receive_;
    std::optional<remote::Host> host_;
    bool lost_ = false;
    /// The numbers of the present site, of its present run, and of the last order.
    std::uint64_t sites_ = 0;
    std::uint64_t run_ = 0;
    std::uint64_t posted_ = 0;
    std::optional<std::uint64_t> setUpAt_ = 0;
    std::unique_ptr<live::RunSite> site_;
};

}  // namespace tessera::studio
