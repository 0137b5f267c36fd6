#include "engine/simulation/timers/cell_timers.h"

#include <random>
#include <set>

#include "tests/support/catch.h"

namespace tessera::test {

TEST_CASE("timers expire in order, however many there are and however they are moved") {
    // With these numbers of cells, the timers fit the heap, outgrow it now and then, or are mostly outside it.
    const rules::Slot cells = GENERATE(500, 2200, 60'000);
    simulation::CellTimers timers(cells);
    std::set<std::pair<Time, rules::Slot>> expected;
    std::vector<Time> dues(cells, Time::infinity());
    std::mt19937 random(GENERATE(1, 2));
    Time now;
    const auto start = [&](rules::Slot cell) {
        expected.erase({dues[cell], cell});
        dues[cell] = random() % 20 == 0 ? Time::infinity()
                                        : now + Time::fromTicks(1 + random() % (random() % 2 == 0 ? 100 : 1'000'000));
        timers.start(cell, dues[cell]);
        if (!dues[cell].isInfinite()) {
            expected.emplace(dues[cell], cell);
        }
    };
    for (rules::Slot cell = 0; cell < cells; ++cell) {
        start(cell);
    }
    bool right = true;
    std::vector<rules::Slot> due;
    for (int round = 0; right && !expected.empty(); ++round) {
        now = expected.begin()->first;
        const rules::Slot any = random() % cells;
        right = timers.nextTime() == now && timers.runningCount() == expected.size() && timers.dueOf(any) == dues[any];
        if (round % 1000 == 0) {
            Bits running(cells);
            timers.addRunning(running);
            right = right && running.count() == expected.size() && running.has(any) != dues[any].isInfinite();
        }
        timers.expire(due);
        for (const rules::Slot cell : due) {
            right = right && expected.erase({now, cell}) == 1;
            dues[cell] = Time::infinity();
        }
        for (int moved = 0; round < 100'000 && moved < 3; ++moved) {
            start(random() % cells);
        }
    }
    CHECK(right);
    CHECK(timers.nextTime().isInfinite());
}

}  // namespace tessera::test
