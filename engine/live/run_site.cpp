#include "engine/live/run_site.h"

#include <thread>

#include "engine/live/live_run.h"
#include "engine/live/run_loop.h"

namespace tessera::live {

namespace {

/// Carries out the window's runs on a thread of this process.
class LocalSite final : public RunSite {
public:
    explicit LocalSite(Publish publish) : loop_(std::move(publish)) {}
    ~LocalSite() override { loop_.quit(); }

    void start(std::uint64_t number, std::shared_ptr<const recording::RunOrigin> origin) override {
        loop_.postReplacement([number, origin = std::move(origin)](std::unique_ptr<LiveRun>& run) {
            run.reset();  // Two large runs need not fit in memory at once.
            run = origin ? std::make_unique<LiveRun>(number, origin) : nullptr;
        });
    }

    void send(std::uint64_t number, Order order) override {
        loop_.postOrder(number, order, [number, order](const std::unique_ptr<LiveRun>& run) {
            if (run) {
                run->obey(number, order);
            }
        });
    }

    void requestSnapshot() override { loop_.requestSnapshot(); }

private:
    RunLoop loop_;
    std::jthread thread_{[this] { loop_.run(); }};
};

}  // namespace

std::unique_ptr<RunSite> makeLocalSite(RunSite::Publish publish) {
    return std::make_unique<LocalSite>(std::move(publish));
}

}  // namespace tessera::live
