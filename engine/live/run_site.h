#pragma once

#include "engine/live/order.h"
#include "engine/recording/run_origin.h"

namespace tessera::live {

/// A place where the window's runs are carried out, one at a time: a thread here, or a server on another machine. No
/// call waits for the run. Snapshots come on a thread of the site's own.
class RunSite {
public:
    using Publish = std::function<void(Snapshot)>;

    /// Nothing is published after the site has been destroyed.
    virtual ~RunSite() = default;

    /// Replaces the run with a new one, or with none if `origin` is null. The new run's snapshots carry `number`.
    virtual void start(std::uint64_t number, std::shared_ptr<const recording::RunOrigin> origin) = 0;
    virtual void send(std::uint64_t number, Order order) = 0;
    /// Asks for one snapshot, as soon as there is something new. The first comes unasked.
    virtual void requestSnapshot() = 0;
};

/// Makes a site that is a thread of this process.
std::unique_ptr<RunSite> makeLocalSite(RunSite::Publish publish);

}  // namespace tessera::live
