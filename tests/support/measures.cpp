#include "tests/support/measures.h"

#include "tests/support/catch.h"
#include "tests/support/engines.h"
#include "tests/support/ranks.h"

namespace tessera::test {

std::map<std::string, double> measuresAt(const Files& files, double seconds, const std::string& flags) {
    const Time stop = Time::fromSeconds(seconds);
    simulation::Simulation run(loadValid(files), settingsOf(flags));
    if (const auto landing = simulation::landingOn(stop, run.model(), run.settings())) {
        run.intervene(*landing);
    }
    run.runUntil(stop);
    INFO((run.error() ? run.error()->message : ""));
    REQUIRE(!run.error());
    std::map<std::string, double> named;
    for (std::size_t i = 0; const double value : run.measures(stop)) {
        named[run.model().measures.named[i++].name] = value;
    }
    return named;
}

void checkEverywhere(const Files& files, double seconds, const std::string& flags) {
    const auto model = loadValid(files);
    const Time stop = Time::fromSeconds(seconds);
    simulation::RunSettings settings = settingsOf(flags);
    checkEngines(model, settings, stop);
    settings.engine = rules::Engine::Interpreter;
    const std::string alone = courseOn(1, model, settings, stop);
    CHECK(!alone.starts_with("fails"));
    CHECK(courseOn(2, model, settings, stop) == alone);
    settings.engine = rules::Engine::Native;
    CHECK(courseOn(1, model, settings, stop) == alone);
    CHECK(courseOn(3, model, settings, stop) == alone);
}

}  // namespace tessera::test
