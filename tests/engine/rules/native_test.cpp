#include <cstdlib>

#include "engine/rules/native/jit.h"
#include "engine/simulation/flags/run_file.h"
#include "engine/simulation/grid/cell_space.h"
#include "tests/support/catch.h"
#include "tests/support/engines.h"
#include "tests/support/examples.h"
#include "tests/support/models.h"
#include "tests/support/random_models.h"
#include "tests/support/sanitizers.h"
#include "tests/support/scratch.h"

namespace tessera::test {

using rules::Engine;
using simulation::Simulation;

TEST_CASE("generated models run the same in the interpreter and as native code", "[native][vectors]") {
    // The environment variable TESSERA_SEEDS sets how many seeds are tried.
    const char* asked = std::getenv("TESSERA_SEEDS");
    const unsigned seeds = asked != nullptr ? std::stoul(asked) : 300;
    unsigned finished = 0;
    for (unsigned seed = 0; seed < seeds; ++seed) {
        RandomModels source(seed, seed % 3 == 2);
        const std::string text = source.model();
        const std::string flags = source.flags();
        INFO("seed " << seed << ", " << flags << '\n' << text);
        finished += checkEngines(loadValid(RandomModels::filesOf(text)), settingsOf(flags), Time::fromMilliseconds(120))
                            .firings.empty()
                        ? 0
                        : 1;
    }
    CHECK(finished > seeds * 3 / 4);
}

TEST_CASE("every example runs the same in the interpreter and as native code", "[native]") {
    forEachExample([](const std::filesystem::path& path, const simulation::RunFile& kept) {
        const simulation::RunSpec spec = kept.flags.spec();
        CHECK_FALSE(checkEngines(model::loadModel(path, spec.load).model, spec.settings,
                                 Time::fromTicks(kept.until.ticks() / 8))
                        .firings.empty());
    });
}

TEST_CASE("a space that is split among threads runs as on one, and so does one that changes engines",
          "[native][threads]") {
    const std::string delay = GENERATE("10", "if(remainder(cellPos(0), 3) = 0, 10, 5)");
    const auto model = loadValid(
        {{"m.ma",
          cellModel("dim : (300,310) neighbors : moore border : wrapped stateVariables : n stateValues : 0",
                    "rule : { sin((0,1) + (1,0) + $n) + random } { $n := $n + (0,0); } { " + delay + " } { t }")}});
    const Time stop = Time::fromMilliseconds(100);
    CHECK(checkEngines(model, {}, stop).summary ==
          courseOf(model, {}, stop, Engine::Automatic, Engine::Automatic).summary);
}

TEST_CASE("native code takes the rules that it can, and a small run loads no large library", "[native]") {
    Simulation run(loadValid({{"m.ma", cellModel("", "rule : 1 1 { (0,0) = 0 } rule : { setArg(1, 1) } 1 { t }")}}),
                   [] {
                       simulation::RunSettings settings;
                       settings.engine = Engine::Native;
                       return settings;
                   }());
    run.step();
    REQUIRE(rules::whyNoNativeCode().empty() == TESSERA_HAS_LLVM);
    const rules::Program& program = run.space(0).grid().native.program();
    CHECK((program.rules.at(0).hasResults && !program.rules.at(1).hasResults));

    Scratch scratch;
    scratch.write("a.ma", cellModel("dim : (20,20)", "rule : { (0,0) + 1 } 1 { t }"));
    const std::string loaded = scratch.shell("LD_DEBUG=libs tessera run a.ma -t100ms").err;
    CHECK_THAT(loaded, has("libstdc++") && !has("LLVM") && !has("Qt") && !has("vtk") && !has("gdal"));
    CHECK_THAT(scratch.shell("LD_DEBUG=libs tessera run a.ma -t100ms --engine native").err, has("LLVM"));
}

TEST_CASE("what depends only on a table's row has the same bits in both engines", "[native]") {
    std::string csv = "code,a,b\n";
    for (int row = 0, rows = GENERATE(3, 40, 600); row < rows; ++row) {
        csv += fmt::format("{},{},{}\n", row, 0.37 * row, row % 3 == 0 ? "" : "2");
    }
    const auto model = loadValid(
        {{"m.ma",
          cellModel("dim : (30,30) arithmetic : standard table : d d.csv attribute : k { cellPos(0) * cellPos(1) }",
                    "rule : { self + exp(-d.a(~k)) / d.b(~k) + d.a(cellPos(0)) } 1 { d.a(~k) > 0.5 and d.b(~k) = 2 }\n"
                    "rule : { self + if(d.b(~k) = ?, 1, d.b(1)) + d.a(time) } 1 { t }")},
         {"d.csv", csv}});
    CHECK_FALSE(checkEngines(model, {}, Time::fromMilliseconds(6)).firings.empty());
}

#ifdef __x86_64__
TEST_CASE("a processor without AVX gives the same bits", "[native]") {
    if (hasSanitizer()) {
        WARN("passed over: QEMU runs out of memory on the address space that a sanitizer reserves");
        return;
    }
    Scratch scratch;
    scratch.write("a.ma",
                  cellModel("dim : (40,50) neighbors : moore generator : philox4x32 initialValue : { 9 * random }",
                            "rule : { floor(self) / 4 + exp(-self) + 0.09 * sum(n for n) + sin(random) } 1 { t }"));
    scratch.write(
        "b.ma", cellModel("dim : (40,50) neighbors : moore border : wrapped initialValue : { if(random < 0.4, 1, 0) }",
                          "rule : { if(trueCount = 3 or trueCount = 4 and self = 1, 1, 0) } 1 { t }"));
    const std::string arguments = GENERATE("a.ma", "a.ma -q0.5", "b.ma");
    const std::string run = "\"$(command -v tessera)\" run " + arguments + " -t20ms --engine native --threads 1 -l";
    REQUIRE(
        scratch.shell(run + "here.log && qemu-x86_64 -cpu core2duo " + run + "there.log --stats there.json").status ==
        0);
    CHECK_THAT(scratch.read("there.json"), has("\"native\""));
    CHECK(scratch.read("here.log").size() > 100'000);
    CHECK((scratch.read("there.log") == scratch.read("here.log")));
}
#endif

}  // namespace tessera::test
