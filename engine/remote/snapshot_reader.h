#pragma once

#include "engine/recording/run_origin.h"
#include "engine/remote/subscription_keys.h"

namespace tessera::remote {

/// Decodes the snapshots of one run as they come from a server. It passes on nothing that does not fit the model, since
/// the panels rely on that.
class SnapshotReader {
public:
    /// `origin` is null if there is no run.
    SnapshotReader(std::uint64_t run, std::shared_ptr<const recording::RunOrigin> origin)
        : run_(run), origin_(std::move(origin)) {}

    /// Decodes a snapshot. A snapshot of another run comes out empty. Throws FileError or SettingError.
    live::Snapshot read(std::string_view body, const SubscriptionKeys& keys);

private:
    [[nodiscard]] std::shared_ptr<const recording::Frame> readFrame(std::string_view part,
                                                                    const recording::Layer& layer) const;
    [[nodiscard]] std::shared_ptr<const analysis::Explanation> readExplanation(std::string_view part) const;
    void check(const live::Snapshot& snapshot) const;

    std::uint64_t run_;
    std::shared_ptr<const recording::RunOrigin> origin_;
    live::Snapshot last_;
};

}  // namespace tessera::remote
