#include "engine/remote/server.h"

#include <atomic>

#include "engine/live/live_run.h"
#include "engine/live/run_loop.h"
#include "engine/remote/link.h"
#include "engine/remote/mpi_workers.h"
#include "engine/remote/snapshot_writer.h"
#include "engine/remote/upload.h"
#include "engine/remote/wire.h"

namespace tessera::remote {

namespace {

using live::LiveRun;
using RunPointer = std::unique_ptr<LiveRun>;

/// Obeys the window's messages, and sends it snapshots and saved runs. The run stays on the calling thread, which is
/// the only one that may use MPI.
class Server final : private Link::Listener {
public:
    explicit Server(const ServerOptions& options) : options_(options) {
        if (options.peers != nullptr) {
            mpiWorkers_.emplace(*options.peers);
        }
    }

    void run() {
        link_.later([this] { link_.send({Kind::Welcome, pack(keptRun())}); });
        link_.open();
        RunPointer run;
        try {
            run = loop_.run();
        } catch (const std::exception& error) {
            link_.later([this, cause = std::string(error.what())] { link_.send({Kind::Failure, pack(cause)}); });
            throw FileError(error.what());
        }
        if (!farewell_ && run && run->hasPlayed()) {
            run->save(keptRun());
            failure_ += "; the run so far is in " + keptRun().string();
        }
        run.reset();
        workers_.reset();
        if (!farewell_) {
            throw FileError(failure_);
        }
        if (mpiWorkers_) {
            mpiWorkers_->dismiss();
        }
    }

private:
    [[nodiscard]] std::filesystem::path keptRun() const { return options_.scratch / "run.tsr"; }

    // This function and those down to stop() run on the link's thread.

    void receive(Message message, std::size_t /*size*/, Link::Clock::duration /*took*/) override {
        std::uint64_t number = 0;
        if (message.kind == Kind::Start) {
            std::optional<recording::RunSource> source;
            unpack(message.body, number, source);
            loop_.postReplacement([=, this](RunPointer& run) { start(run, number, source); });
        } else if (message.kind == Kind::Order) {
            live::Order order;
            std::vector<std::uint64_t> keys;
            unpack(message.body, number, order, keys);
            loop_.postOrder(number, order, [=, this](const RunPointer& run) { obey(run.get(), number, order, keys); });
        } else if (message.kind == Kind::SnapshotWanted) {
            unpack(message.body, budget_);
            answerSubscription();
        } else if (message.kind == Kind::Fetch) {
            std::optional<Time> end;
            unpack(message.body, number, end);
            upload_.reset();
            if (end) {
                loop_.post([=, this](const RunPointer& run) { fetch(run.get(), number, *end); });
            }
        } else if (message.kind == Kind::Assign) {
            analysis::Assignment assignment;
            unpack(message.body, assignment);
            loop_.post([=, this](const RunPointer& run) { assign(run.get(), assignment); });
        } else if (message.kind == Kind::Batch) {
            std::vector<simulation::RunFlags> runs;
            unpack(message.body, runs);
            loop_.post([=, this](const RunPointer&) { runBatch(runs); });
        } else if (message.kind == Kind::Goodbye) {
            stop(true, {});
        } else {
            throw ProtocolError("a message is not one for a server");
        }
    }

    /// Asks the loop for a snapshot. A run at rest whose last snapshot was thinned sends one more, in full detail.
    void answerSubscription() {
        if (unrefined_) {
            loop_.post(
                [this, before = *std::exchange(unrefined_, std::nullopt)](const RunPointer&) { refining_ = before; });
        }
        loop_.requestSnapshot();
    }

    void drained() override {
        if (upload_) {
            const Message message = upload_->next();
            link_.send(message);
            if (message.kind == Kind::FileEnd) {
                upload_.reset();
            }
        }
    }

    void ended(const std::string& cause, const std::string& /*said*/) override {
        if (!cause.empty()) {
            link_.send({Kind::Failure, pack(cause)});
        }
        stop(false, cause.empty() ? "the link has ended" : cause);
    }

    void stop(bool farewell, const std::string& failure) {
        if (!stopped_.exchange(true)) {
            farewell_ = farewell;
            failure_ = failure;
            loop_.quit();
        }
    }

    // This function and those down to publish() run on the run's thread.

    void start(RunPointer& run, std::uint64_t number, std::optional<recording::RunSource> source) {
        run.reset();
        workers_.reset();
        keys_ = {};
        if (!source) {
            return;
        }
        source->extensions = options_.extensions;
        origin_ = std::make_shared<recording::RunOrigin>(recording::RunOrigin::ofModel(*source, source->load()));
        if (mpiWorkers_) {
            mpiWorkers_->share(*source);
        }
        run = std::make_unique<LiveRun>(number, origin_,
                                        [this](const auto* variant, auto spread) { return open(variant, spread); });
    }

    std::unique_ptr<recording::Playback> open(const simulation::RunFlags* variant,
                                              analysis::RunLibrary::Spread spread) {
        const recording::RunSource source =
            variant != nullptr ? origin_->source->with(recording::openEnded(*variant)) : *origin_->source;
        auto model = variant != nullptr ? source.load() : origin_->model;
        if (mpiWorkers_ && spread == analysis::RunLibrary::Spread::Allowed) {
            return mpiWorkers_->open(source.flags, std::move(model));
        }
        simulation::RunSpec spec = source.flags.spec();
        spec.settings.measureActivity = variant == nullptr;  // The run's checkpoints may go into a recording.
        return std::make_unique<recording::Replay>(std::move(model), std::move(spec));
    }

    void obey(LiveRun* run, std::uint64_t number, live::Order order, const std::vector<std::uint64_t>& keys) {
        if (run != nullptr) {
            admit(order, keys, keys_, *origin_->model);
            run->obey(number, order);
        }
    }

    void fetch(LiveRun* run, std::uint64_t ticket, Time end) {
        const std::filesystem::path path = options_.scratch / "fetched.tsr";
        try {
            if (run == nullptr) {
                throw FileError("there is no run");
            }
            run->save(path, end);
            link_.later([this, upload = std::make_shared<Upload>(ticket, path)] { upload_ = upload; });
        } catch (const FileError& error) {
            link_.later([this, ticket, cause = std::string(error.what())] {
                link_.send({Kind::FileEnd, pack(ticket, cause)});
            });
        }
    }

    /// A link serves either runs to look at or one study.
    void assign(const LiveRun* run, analysis::Assignment assignment) {
        if (run != nullptr || workers_) {
            throw ProtocolError("a study needs a link of its own");
        }
        assignment.source.extensions = options_.extensions;
        workers_ =
            mpiWorkers_ ? mpiWorkers_->workers(assignment) : analysis::Workers::here(assignment, options_.threads);
        link_.later([this, width = workers_->width()] { link_.send({Kind::Width, pack(width)}); });
    }

    void runBatch(const std::vector<simulation::RunFlags>& runs) {
        if (!workers_ || runs.empty()) {
            throw ProtocolError("a batch has no runs, or no study");
        }
        const auto send = [this](std::size_t index, analysis::Outcome outcome) {
            link_.later([this, body = pack(index, std::move(outcome))] { link_.send({Kind::Outcome, body}); });
        };
        workers_->runBatch(runs, send, [this] { return !stopped_; });
    }

    void publish(live::Snapshot snapshot) {
        const Moment moment{snapshot.run, snapshot.command, snapshot.time};
        const bool whole = std::exchange(refining_, std::nullopt) == moment;
        link_.later([this, snapshot = std::move(snapshot), keys = keys_, moment, whole] {
            link_.sendEncoded(writer_.encode(snapshot, keys, whole ? std::nullopt : std::optional(budget_)));
            const bool atRest = snapshot.state != live::RunState::Running && snapshot.settled;
            unrefined_ = writer_.thinned() && atRest ? std::optional(moment) : std::nullopt;
        });
    }

    /// The number of the run, the number of its last order, and the time shown.
    using Moment = std::tuple<std::uint64_t, std::uint64_t, Time>;

    const ServerOptions& options_;
    std::optional<MpiWorkers> mpiWorkers_;
    std::unique_ptr<analysis::Workers> workers_;
    std::shared_ptr<const recording::RunOrigin> origin_;
    SubscriptionKeys keys_;
    std::optional<Moment> refining_;
    live::RunLoop loop_{[this](live::Snapshot snapshot) { publish(std::move(snapshot)); }};

    SnapshotWriter writer_;
    std::size_t budget_ = firstBudget;
    std::optional<Moment> unrefined_;
    std::shared_ptr<Upload> upload_;
    /// `farewell_` and `failure_` are set before the loop is told to quit, and then left to the run's thread.
    std::atomic<bool> stopped_ = false;
    bool farewell_ = false;
    std::string failure_;
    Link link_{{options_.in, options_.out}, *this};
};

}  // namespace

void serve(const ServerOptions& options) {
    Server(options).run();
}

}  // namespace tessera::remote
