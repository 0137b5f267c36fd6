#pragma once

#include "engine/base/system/child_process.h"
#include "engine/live/run_site.h"
#include "engine/remote/download.h"
#include "engine/remote/link.h"
#include "engine/remote/snapshot_reader.h"

namespace tessera::remote {

/// Has the window's runs carried out by `tessera serve`, at the other end of a program such as ssh. When the link
/// breaks, the run fails with a snapshot that is `lost`, and so does every later one.
class RemoteSite final : public live::RunSite, private Link::Listener {
public:
    /// `name` is what messages call the other end. Throws FileError if the command cannot be started.
    RemoteSite(std::string name, const std::vector<std::string>& command, Publish publish);
    ~RemoteSite() override;

    /// `origin` must be that of a model, not of a recording.
    void start(std::uint64_t number, std::shared_ptr<const recording::RunOrigin> origin) override;
    void send(std::uint64_t number, live::Order order) override;
    void requestSnapshot() override;

    /// Saves the run up to `end` as a recording on this machine. If the run is lost, the recording has no checkpoints.
    std::shared_ptr<const Download> fetch(Time end, const std::filesystem::path& path);

private:
    // All the members below belong to the link's thread.
    void receive(Message message, std::size_t size, Link::Clock::duration took) override;
    void ended(const std::string& cause, const std::string& said) override;
    void measure(std::size_t size, Link::Clock::duration took);
    void reportLoss();
    void takePart(const Message& message);
    /// If `step` throws FileError, or returns true, the download is over.
    void advanceDownload(const std::function<bool(Download&)>& step);

    std::string name_;
    Publish publish_;
    std::shared_ptr<const recording::RunOrigin> origin_;
    SnapshotReader reader_{0, nullptr};
    SubscriptionKeys keys_;
    std::uint64_t lastKey_ = 0;
    std::size_t budget_ = firstBudget;
    /// The last snapshot that came for this run.
    live::Snapshot last_;
    std::string keptRun_;
    std::optional<language::Diagnostic> loss_;
    bool wanted_ = true;
    bool holdsSnapshot_ = false;

    std::weak_ptr<Download> download_;
    std::uint64_t ticket_ = 0;
    std::optional<OutputFile> file_;
    std::uint64_t received_ = 0;

    ChildProcess process_;
    Link link_;
};

}  // namespace tessera::remote
