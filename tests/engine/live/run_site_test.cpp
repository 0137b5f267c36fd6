#include "engine/live/run_site.h"

#include <condition_variable>
#include <mutex>

#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/slow_models.h"

namespace tessera::test {

namespace {

/// A local site, and the snapshots that it publishes.
class WatchedSite {
public:
    void start(std::uint64_t number, const std::string& text) {
        const model::LoadResult loaded = load({{"m.ma", text}});
        site->start(number, std::make_shared<recording::RunOrigin>(recording::RunOrigin::ofModel(
                                {loaded.model->text->modelFile().path(), loaded.files, {}}, loaded.model)));
    }

    /// False if no snapshot of this run and state comes within 30 s.
    bool reaches(std::uint64_t run, live::RunState state) {
        std::unique_lock lock(mutex_);
        return arrival_.wait_for(lock, std::chrono::seconds(30), [&] {
            site->requestSnapshot();
            return latest_.run == run && latest_.state == state;
        });
    }

private:
    std::mutex mutex_;
    std::condition_variable arrival_;
    live::Snapshot latest_;

public:
    std::unique_ptr<live::RunSite> site = live::makeLocalSite([this](live::Snapshot snapshot) {
        const std::scoped_lock lock(mutex_);
        latest_ = std::move(snapshot);
        arrival_.notify_all();
    });
};

}  // namespace

TEST_CASE("a live run can be paused, replaced and closed within a round that would take over a minute") {
    WatchedSite watched;
    watched.start(1, slowToCompile("(2000,2000)"));
    REQUIRE(watched.reaches(1, live::RunState::Ready));
    watched.site->requestSnapshot();
    watched.site->send(1, live::order::Play{});
    REQUIRE(watched.reaches(1, live::RunState::Running));
    watched.site->send(2, live::order::Pause{});
    CHECK(watched.reaches(1, live::RunState::Paused));

    watched.start(2, cellModel("", "rule : 1 10 { t }"));
    watched.site->send(3, live::order::Play{});
    CHECK(watched.reaches(2, live::RunState::Finished));

    watched.start(3, slowToCompile("(2000,2000)"));
    watched.site->send(4, live::order::StepRound{});
}

}  // namespace tessera::test
