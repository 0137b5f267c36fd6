#include <fmt/format.h>

#include "engine/base/system/parallel.h"
#include "engine/simulation/simulation.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

using simulation::Simulation;

std::string stateAndCountsOf(const Simulation& run, Time time) {
    const simulation::Statistics& counts = run.statistics();
    std::string text = fmt::format("{:x} at {}, next {}: {} outputs, {} evaluations, {} rounds, {} wake-ups;",
                                   run.digest(time), formatTime(run.now()), formatTime(run.nextTime()), counts.outputs,
                                   counts.evaluations, counts.rounds, counts.wakeUps);
    std::ranges::for_each(run.firingCounts(), [&](std::uint64_t count) { text += fmt::format(" fired {}", count); });
    std::ranges::for_each(run.measures(time), [&](double value) { text += fmt::format(" measured {}", value); });
    return text;
}

/// Checks that strides give what the interpreter gives round by round. Returns the most rounds that one has taken.
std::uint64_t checkStrides(const std::string& text, const std::string& flags = "") {
    INFO(text);
    const auto model = loadValid({{"m.ma", text}, {"w.csv", "time (s),rain\n0,1\n0.013,5\n0.0295,0\n"}});
    simulation::RunSettings settings = settingsOf(flags);
    settings.engine = rules::Engine::Interpreter;
    const std::array stops{Time::fromMilliseconds(13.5), Time::fromMilliseconds(16), Time::fromMilliseconds(41)};
    std::vector<std::string> expected;
    for (Simulation single(model, settings); const Time stop : stops) {
        while (single.hasRoundBy(stop)) {
            single.step();
        }
        REQUIRE(!single.error());
        expected.push_back(stateAndCountsOf(single, stop));
    }
    settings.engine = rules::Engine::Native;
    std::uint64_t longest = 0;
    for (const unsigned threads : {1, 3}) {
        withThreads(threads, [&] {
            Simulation run(model, settings);
            for (std::size_t i = 0; i < stops.size(); ++i) {
                while (run.hasRoundBy(stops[i])) {
                    const std::uint64_t before = run.statistics().rounds;
                    run.stride(stops[i]);
                    longest = std::max(longest, run.statistics().rounds - before);
                }
                CHECK(stateAndCountsOf(run, stops[i]) == expected[i]);
            }
        });
    }
    return longest;
}

/// With this many cells a single round fills a stride, so a longer stride shows that there was a batch.
constexpr std::uint64_t fewestInBatch = 4;

}  // namespace

TEST_CASE("rounds that are taken together give the values and counts of single rounds", "[native][threads][vectors]") {
    const std::string space =
        GENERATE("dim : (400,130) neighbors : moore", "dim : (400,128) neighbors : moore(2) border : wrapped",
                 "dim : (300,134) lattice : hexagonal border : wrapped", "dim : (300,131) lattice : triangular",
                 "dim : (12,13,200) neighbors : vonNeumann border : wrapped",
                 "dim : (1,50000) neighbors : (0,-3) (0,0) (0,1) border : wrapped");
    const auto [keys, rules] = GENERATE(table<std::string, std::string>(
        {{"initialValue : { 100 * random }", "rule : { self + 0.03 * sum(n - self for n) } 1 { t }"},
         {"initialValue : { if(random < 0.4, 1, 0) } dialect : 4",
          "rule : 1 1 { count(n = 1 for n) = 2 or count(n = 1 for n) = 3 } rule : 0 1 { t }"},
         {"every : 1 generator : philox4x32 neighborPorts : mark stateVariables : age stateValues : 0",
          "next : { ~out := max(self, max(n for n)) * 0.9 + if(random < 0.2, 1, 0); ~mark := self~mark + time; } { "
          "$age := "
          "$age + self; }"}}));
    CHECK(checkStrides(cellModel(space + " arithmetic : standard " + keys, rules)) >= fewestInBatch);
}

TEST_CASE("a batch of rounds ends where the cells come to rest, and keeps to a patch that is awake",
          "[native][threads]") {
    const std::string border = GENERATE("wrapped", "nowrapped");
    const std::string patch = GENERATE("(0,0)..(200,149)", "(380,10)..(600,140)", "(800,0)..(999,149)");
    const auto [keys, rules] =
        GENERATE(table<std::string, std::string>({{"delay : inertial", "rule : { max(0, self - 0.5) } 1 { t }"},
                                                  {"every : 1", "next : { max(0, max(self, max(n for n)) - 0.35) }"}}));
    CHECK(checkStrides(cellModel("dim : (1000,150) neighbors : vonNeumann arithmetic : standard border : " + border +
                                     " initialRange : " + patch + " 12 " + keys,
                                 rules + "\n[measures]\nmeasure : total { sum(x for x in c) }")) >= fewestInBatch);
}

TEST_CASE("a batch of rounds stops for events, interventions and series, and keeps CD++'s cap on infinities",
          "[native][threads]") {
    const std::string space =
        "dim : (400,130) neighbors : vonNeumann border : wrapped initialValue : { 100 * random } ";
    const std::string heat = "rule : { (self + sum(n for n)) * 0.2 } 1 { t }";
    CHECK(checkStrides(cellModel(space, heat), "--intervene 9ms@c(5,5)=? --intervene 25.5ms@c(300,0)=7") >=
          fewestInBatch);
    CHECK(checkStrides(cellModel(space, "rule : { (self * 1000000000 * 100000 + (0,1)) / 3 - (1,0) } 1 { t }")) >=
          fewestInBatch);
    CHECK(checkStrides("[top] components : g@ConstGenerator link : out@g feed@c\n[g] frequency : 0:0:0:11\n" +
                       cellModel(space + "in : feed link : feed in@c(7,7)", heat)) >= fewestInBatch);
    CHECK(checkStrides(cellModel(space + "zone : still { (100,0)..(120,50) }",
                                 heat + "\n[still] rule : { } 0 { t }")) >= fewestInBatch);
    const std::string rainy = space + "arithmetic : standard series : w w.csv ";
    CHECK(checkStrides(cellModel(rainy, "rule : { (self + sum(n for n)) * 0.2 + w.rain } 1 { t }")) >= fewestInBatch);
    CHECK(checkStrides(cellModel(rainy + "every : 1", "next : { self + 0.1 * sum(n - self for n) + dt * w.rain }")) >=
          fewestInBatch);
}

TEST_CASE("a space with few events takes them by itself as the simulation would", "[native]") {
    const std::string keys = GENERATE("delay : inertial", "delay : transport dialect : classic",
                                      "delay : inertial border : wrapped generator : philox4x32");
    CHECK(checkStrides(
              cellModel("dim : (30,31) neighbors : moore arithmetic : standard initialRange : (9,9) 1 (0,30) 1 " + keys,
                        "rule : 1 { exponential(1) } { self = 0 and any(n = 1 for n) }\n"
                        "rule : 2 { if(random < 0.1, 0, 3) } { self = 1 }\nrule : { } 0 { t }")) > fewestInBatch);
}

}  // namespace tessera::test
