#include <thread>

#include "engine/recording/saved/replay.h"
#include "tests/support/catch.h"
#include "tests/support/examples.h"

namespace tessera::test {

TEST_CASE("a seek by another replay's checkpoint gives exactly the state of that time") {
    const recording::RunSource source = example("lagoon", "-t1h");
    const auto memory = std::make_shared<recording::RunMemory>();
    recording::Replay head(source);
    head.useMemory(memory);
    head.seek(Time::fromSeconds(1200));
    while (!memory->checkpointBy(head.now())) {
        REQUIRE(head.hasInstantBy(head.end()));
        std::this_thread::sleep_for(std::chrono::milliseconds(60));
        head.proceed();
    }
    recording::Replay seeker(source);
    seeker.useMemory(memory);
    seeker.approach(Time::fromSeconds(3000));
    CHECK(seeker.now() == head.now());
    recording::Replay plain(source);
    CHECK(valuesAt(seeker, {{8, 4}, {16, 18}}, 3e6) == valuesAt(plain, {{8, 4}, {16, 18}}, 3e6));
}

}  // namespace tessera::test
