#include "engine/analysis/frames/change_journal.h"

#include "engine/analysis/frames/tracker.h"
#include "tests/support/catch.h"
#include "tests/support/examples.h"

namespace tessera::test {

TEST_CASE("a journal gives the exact state at each time that it covers, and stops at its size") {
    const recording::RunSource source = example("life-3d", "-t2s");
    recording::Replay head(source);
    analysis::ChangeJournal journal(9000);
    while (head.hasInstantBy(head.end())) {
        head.proceed();
        journal.follow(head);
    }
    CHECK((journal.covers(Time::fromMilliseconds(150)) && !journal.covers(head.now())));
    recording::Replay plain(source);
    const recording::Layer layer{.plane = {2}, .axes = {1, 2}};
    for (Time time; journal.covers(time); time = time + Time::fromMilliseconds(50)) {
        std::vector<double> values;
        journal.copyLayer(layer, head.spaces()[0].shape, time, values);
        CHECK(values == valuesAt(plain, {{2, 0, 0}, {2, 6, 2}}, time.milliseconds()));
    }
}

TEST_CASE("a journal and the charts get from long strides what they get from single rounds") {
    using Kind = analysis::Probe::Kind;
    const recording::RunSource source = example("fire", "-t02:00:00:000");
    struct Followed {
        std::size_t moves = 0;
        analysis::ChangeJournal journal;
        std::vector<analysis::Tracker> trackers;
    };
    const auto follow = [&](bool inStrides) {
        recording::Replay run(source);
        Followed followed;
        std::vector<CellIndex> cells(run.spaces()[0].shape.cellCount());
        std::ranges::generate(cells, [cell = std::size_t{0}]() mutable { return CellIndex{cell++}; });
        for (const Kind kind : {Kind::Cells, Kind::Sum, Kind::Outputs, Kind::Activity}) {
            followed.trackers.emplace_back(run, analysis::Probe{.kind = kind, .cells = cells});
        }
        for (; run.hasInstantBy(run.end()); ++followed.moves) {
            run.proceedTo(inStrides ? followed.trackers[0].nextWanted() : Time());
            followed.journal.follow(run);
            std::ranges::for_each(followed.trackers, [&](analysis::Tracker& tracker) { tracker.follow(run); });
        }
        return followed;
    };
    const Followed single = follow(false);
    const Followed strides = follow(true);
    REQUIRE(strides.moves * 10 < single.moves);

    const auto samplesOf = [](const analysis::Tracker& tracker) {
        std::vector<std::pair<Time, double>> all;
        for (const recording::Series& series : tracker.traces().series) {
            for (const auto& [time, value] : series.samples()) {
                all.emplace_back(time, value);
            }
        }
        return all;
    };
    for (std::size_t i = 0; i < single.trackers.size(); ++i) {
        CHECK(samplesOf(strides.trackers[i]) == samplesOf(single.trackers[i]));
    }
    const Shape shape = recording::Replay(source).spaces()[0].shape;
    for (const auto& [time, outputs] : samplesOf(single.trackers[2])) {
        std::array<std::vector<double>, 2> values;
        REQUIRE(strides.journal.covers(time));
        single.journal.copyLayer({}, shape, time, values[0]);
        strides.journal.copyLayer({}, shape, time, values[1]);
        CHECK(values[0] == values[1]);
    }
}

}  // namespace tessera::test
