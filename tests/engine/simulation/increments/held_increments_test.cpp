#include "tests/support/catch.h"
#include "tests/support/increments.h"
#include "tests/support/measures.h"

namespace tessera::test {

TEST_CASE("--conserve keeps every total, with fewer outputs and an error that falls with the quantum", "[conserve]") {
    for (const auto& [name, files] : conservingModels()) {
        INFO(name);
        const SampledRun exact(files, 1200, "");
        const SampledRun coarse(files, 1200, "-q1 --conserve");
        const SampledRun fine(files, 1200, "-q0.01 --conserve");
        CHECK(coarse.warnings.empty());
        CHECK(coarse.driftAgainst(exact) < 1e-12);
        CHECK(fine.driftAgainst(exact) < 1e-12);
        CHECK(fine.errorAgainst(exact) < 0.005);
        CHECK(fine.errorAgainst(exact) < coarse.errorAgainst(exact) / 5);
        CHECK(coarse.statistics.outputs < exact.statistics.outputs / 2);
    }
}

TEST_CASE("--conserve gives the same run in both engines, across a checkpoint and on ranks", "[conserve]") {
    for (const auto& [name, files] : conservingModels()) {
        INFO(name);
        checkEverywhere(files, 320, "-q0.5 --conserve");
    }
}

TEST_CASE("under --conserve a source that is far below the quantum goes on, and costs nothing between its outputs",
          "[conserve]") {
    const Files files{{"m.ma", cellModel("arithmetic : standard", "rule : { self + 0.0009765625 } 1000 { t }")}};
    const Outcome outcome = run(files, 2'500'000, settingsOf("-q1 --conserve"));
    CHECK(outcome.outputs == "1024000 (0,0) 1; 2048000 (0,0) 2");
    CHECK(outcome.statistics.evaluations == 3);
    CHECK(SampledRun(files, 2560, "-q1 --conserve", 2).values == std::vector{1.25, 2.5});
}

TEST_CASE("under --conserve what decays stays above 0", "[conserve]") {
    const Files files{
        {"m.ma", cellModel("arithmetic : standard initialValue : 3", "rule : { 0.99 * self } 1000 { t }")}};
    const SampledRun decay(files, 2000, "-q2 --conserve", 2000);
    CHECK(std::ranges::min(decay.values) >= 0);
    CHECK(decay.values.back() < 1e-6);
}

TEST_CASE("--conserve gives whole numbers and draws as the exact run does, if the quantum lets each change through",
          "[conserve]") {
    const Files files{
        {"m.ma", cellModel("dim : (20,20) neighbors : moore(1) initialValue : { if(random < 0.4, 1, 0) } every : 1s",
                           "next : 1 { trueCount = 3 or self = 1 and trueCount = 4 or random < 0.01 } next : 0")}};
    CHECK(SampledRun(files, 40, "-q1 --conserve").values == SampledRun(files, 40, "").values);
}

}  // namespace tessera::test
