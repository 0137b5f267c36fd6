#include <fmt/format.h>

#include "engine/simulation/grid/cell_space.h"
#include "tests/support/catch.h"
#include "tests/support/engines.h"
#include "tests/support/models.h"

namespace tessera::test {

TEST_CASE("values at the edge of a region are quantized in rows as in the interpreter", "[native]") {
    const double quantum = GENERATE(0.1, 0.003, 1.0, 20.0, 3e-8);
    const std::string method = GENERATE("-q{0}", "-Q{0}", "-q{0} -y0.5", "-q{0} -d0", "-q{0} --hysteresis {0}");
    // Each row has three boundaries of its own. Few values are close to one, so that most groups have just one such.
    const auto model = loadValid({{"m.ma", cellModel("dim : (8,62) arithmetic : standard", fmt::format(R"(
        let : row {{ cellPos(0) }}
        let : middle {{ if(row < 2, 0, if(row < 4, 7, if(row < 6, 100000, 1048574))) * if(odd(row), -1, 1) }}
        let : hair {{ (trunc(uniform(-14, 15)) / 4 + if(random < 0.5, 0, uniform(-0.02, 0.02))) * 1e-8 }}
        let : kind {{ random }}
        rule : ? 10 {{ kind < 0.002 }}
        rule : {{ if(random < 0.5, -inf, 1e18) }} 10 {{ kind < 0.004 }}
        rule : {{ (middle + trunc(uniform(-1, 2))) * {0} + if(kind < 0.12, hair, {0} * random) }} 10 {{ t }})",
                                                                                                       quantum))}});
    const std::string flags = fmt::format(fmt::runtime(method), quantum) + " -c10ms";
    INFO(flags);
    CHECK_FALSE(checkEngines(model, settingsOf(flags), Time::fromSeconds(6)).firings.empty());
}

TEST_CASE("changes of about the tolerance are emitted in rows as in the interpreter", "[native]") {
    // Near 2^26 the tolerance is a little over half the last place. So few cells change little that the others go on
    // taking the short cut.
    const auto model = loadValid({{"m.ma", cellModel("dim : (4,500) arithmetic : standard neighbors : vonNeumann", R"(
        let : kind { random }
        rule : ? 10 { kind < 0.0005 or (self = ? and kind < 0.5) }
        rule : { self + trunc(uniform(-10, 11)) * 0.25e-8 } 10 { kind < 0.004 }
        rule : { if(odd(cellPos(0)), 67108864, 0) + random } 10 { t })")}});
    CHECK_FALSE(checkEngines(model, {}, Time::fromSeconds(3)).firings.empty());
}

TEST_CASE("cells of one row that take different draws each get their own", "[native]") {
    // The guess of a cell's draw is right, wrong, or of no use since it needs several.
    const auto model =
        loadValid({{"m.ma", cellModel("dim : (9,37) arithmetic : standard zone : z { (4,3)..(6,20) }", R"(
        let : luck { random }
        rule : { trunc(4 * random) } 10 { self = 0 and luck < 0.7 }
        rule : { trunc(2 * random + 2 * uniform(0, 1)) } 10 { self = 1 and time > 30 }
        rule : { if(cellPos(1) > 9 and random < 0.5, 3, trunc(4 * luck)) } 10 { self <= 2 }
        rule : { trunc(4 * random) } 10 { random < 0.8 or self = 2 }
        rule : 0 10 { t }
        [z] rule : { trunc(4 * random) } 10 { t })")}});
    const EvaluationTrace course = checkEngines(model, settingsOf("-c10ms"), Time::fromSeconds(1));
    CHECK(course.firings.size() == 6);
    CHECK(std::ranges::count(course.firings, 0) == 0);
}

TEST_CASE("a threshold stays the last value let through when an earlier one is emitted after it", "[native]") {
    // In column 0, 5 is let through at 10 ms and emitted at 35 ms, after the 9 that followed it. So 9.5 does not count
    // as a changed output.
    const auto model =
        loadValid({{"m.ma", cellModel("dim : (20,20) arithmetic : standard dialect : 4 neighbors : (0,1)",
                                      "rule : { self + 1 } 10 { cellPos(1) > 0 }\n"
                                      "rule : 1 10 { time = 0 }\n"
                                      "rule : 5 25 { time = 10 }\n"
                                      "rule : 9 10 { time < 50 }\n"
                                      "rule : 9.5 10 { t }")}});
    simulation::RunSettings settings = settingsOf("-q1");
    settings.engine = GENERATE(rules::Engine::Interpreter, rules::Engine::Native);
    simulation::Simulation run(model, settings);
    run.runUntil(Time::fromMilliseconds(200));
    CHECK(run.value(0, 0, CellIndex{0}) == 5);
    CHECK(run.value(0, 0, CellIndex{1}) == 20);
}

TEST_CASE("a value that waits in rows is the one that its cell last let through", "[native]") {
    simulation::RunSettings settings = settingsOf("-q1 -c10ms");
    settings.engine = GENERATE(rules::Engine::Interpreter, rules::Engine::Native);
    simulation::Simulation run(loadValid({{"m.ma", cellModel("dim : (20,20)", "rule : { self + 0.75 } 10 { t }")}}),
                               settings);
    const auto lastLetThrough = [&](int milliseconds) {
        run.runUntil(Time::fromMilliseconds(milliseconds));
        return run.space(0).holdings(run.space(0).grid().layout.slotOf(CellIndex{42})).state.at(1).second;
    };
    CHECK(lastLetThrough(0) == 0);
    CHECK(lastLetThrough(10) == 1.5);
    CHECK(lastLetThrough(30) == 3);
    CHECK(lastLetThrough(40) == 3);
    CHECK(lastLetThrough(50) == 4.5);
}

}  // namespace tessera::test
