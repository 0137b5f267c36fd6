
#include "engine/recording/run_origin.h"
#include "engine/simulation/flags/run_file.h"
#include "engine/simulation/simulation.h"
#include "tests/support/catch.h"
#include "tests/support/examples.h"
#include "tests/support/graphs.h"
#include "tests/support/models.h"
#include "tests/support/random_models.h"
#include "tests/support/ranks.h"
#include "tests/support/scratch.h"

namespace tessera::test {

TEST_CASE("generated models run the same on any number of ranks", "[ranks]") {
    for (unsigned seed = 1000; seed < 1230; ++seed) {
        RandomModels source(seed, seed >= 1150);
        const std::string text = source.model();
        const std::string flags = source.flags();
        simulation::RunSettings settings = settingsOf(flags);
        settings.engine = seed % 4 == 0 ? rules::Engine::Native : rules::Engine::Interpreter;
        const auto model = loadValid(RandomModels::filesOf(text));
        const int ranks = std::array{2, 3, 4, 5, 7}[seed % 5];
        INFO("seed " << seed << " on " << ranks << ", " << flags << '\n' << text);
        if (settings.integration.method != simulation::Integrator::Liqss1 || model->spaces[0].integrated.size() == 1) {
            CHECK(courseOn(ranks, model, settings, Time::fromMilliseconds(120), 300) ==
                  courseOn(1, model, settings, Time::fromMilliseconds(120), 300));
        }
    }
}

TEST_CASE("generated graphs run the same on two and three ranks", "[ranks][graphs]") {
    for (unsigned seed = 500; seed < 560; ++seed) {
        const RandomGraph source(seed);
        Scratch scratch;
        simulation::RunSettings settings = settingsOf(source.flags);
        settings.engine = seed % 3 == 0 ? rules::Engine::Native : rules::Engine::Interpreter;
        const auto model = loadValid(onDisk(scratch, source.model, source.files));
        INFO("seed " << seed << ", " << source.flags << '\n' << source.model);
        const std::string expected = courseOn(1, model, settings, Time::fromMilliseconds(120), 300);
        CHECK_THAT(expected, !has("fails"));
        for (const int ranks : {2, 3}) {
            CHECK(courseOn(ranks, model, settings, Time::fromMilliseconds(120), 300) == expected);
        }
    }
}

TEST_CASE("every example runs the same on 1, 2, 3 and 4 ranks", "[ranks]") {
    forEachExample([](const std::filesystem::path& path, const simulation::RunFile& kept) {
        const simulation::RunSpec spec = recording::openEnded(kept.flags).spec();
        const auto model = model::loadModel(path, spec.load).model;
        const std::string expected = courseOn(1, model, spec.settings, kept.until, 300);
        for (const int ranks : {2, 3, 4}) {
            CHECK(courseOn(ranks, model, spec.settings, kept.until, 300) == expected);
        }
    });
}

}  // namespace tessera::test
