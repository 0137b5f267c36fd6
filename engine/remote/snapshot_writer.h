#pragma once

#include "engine/remote/subscription_keys.h"

namespace tessera::remote {

/// Encodes a server's snapshots for the window, small enough for a slow link. What has not changed since the last is
/// left out. If the rest is too large, frames keep only every nth row and column, and series fewer samples.
class SnapshotWriter {
public:
    /// Encodes a snapshot as a message of at most about `budget` bytes or, without a budget, in as much detail as fits
    /// a message.
    std::string encode(live::Snapshot snapshot, const SubscriptionKeys& keys, std::optional<std::size_t> budget);
    /// True if the last snapshot was sent coarser than it could be.
    [[nodiscard]] bool thinned() const { return thinned_; }

private:
    /// Something that the window already has, and how coarsely it was sent.
    struct Sent {
        std::shared_ptr<const void> item;
        int stride = 1;
    };
    using Record = std::map<std::uint64_t, Sent>;

    /// Encodes a snapshot at one stride. `sent` is set to what the window will have afterwards.
    std::string write(live::Snapshot& snapshot, const SubscriptionKeys& keys, int stride, int finest,
                      Record& sent) const;

    Record sent_;
    int stride_ = 1;
    bool thinned_ = false;
};

}  // namespace tessera::remote
