#include "engine/simulation/timers/agenda.h"

#include <random>
#include <set>

#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

TEST_CASE("an agenda finds the components that a search through all of them finds", "[property]") {
    constexpr std::size_t count = 37;
    std::mt19937 random(1);
    simulation::Agenda agenda;
    // The times are indexed by turn, which is the reverse of the components' order.
    std::vector<Time> times(count, Time::infinity());
    for (std::size_t component = 0; component < count; ++component) {
        agenda.add(count - 1 - component);
    }
    for (int change = 0; change < 3000; ++change) {
        const std::size_t turn = random() % count;
        times[turn] = random() % 4 == 0 ? Time::infinity() : Time::fromTicks(random() % 9);
        agenda.schedule(count - 1 - turn, times[turn]);

        const auto earliest = std::ranges::min_element(times);
        std::set<std::size_t> due;
        agenda.forEachAt(*earliest, [&](std::size_t component) { due.insert(count - 1 - component); });
        REQUIRE(agenda.nextTime() == *earliest);
        REQUIRE(agenda.first() == count - 1 - (earliest - times.begin()));
        REQUIRE(std::ssize(due) == std::ranges::count(times, *earliest));
        REQUIRE(std::ranges::all_of(due, [&](std::size_t each) { return times[each] == *earliest; }));
    }
}

TEST_CASE("one job passes a chain of queues in a round for each, under either timing") {
    constexpr int queues = 3000;
    // With `select`, the components take turns.
    std::string top = std::string("[top] in : i out : o link : i in@q0\n") + GENERATE("", "select : q1\n");
    std::string sections;
    for (int i = 0; i < queues; ++i) {
        top += fmt::format("components : q{0}@Queue link : out@q{0} {1}\n", i,
                           i + 1 < queues ? fmt::format("in@q{}", i + 1) : "o");
        sections += fmt::format("[q{}] preparation : 00:00:00:001\n", i);
    }
    const Outcome outcome = run({{"m.ma", top + sections}, {"m.ev", "00:00:00:005 i 7"}}, 10'000);
    CHECK(outcome.topOutputs == "3005 o 7");
    CHECK(outcome.statistics.rounds <= queues + 3);
}

}  // namespace tessera::test
