#include <fmt/format.h>

#include "engine/language/modules/module_reader.h"
#include "engine/language/shipped_files.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

// The shipped modules give the results of the includes that have the same physics.
namespace tessera::test {

namespace {

std::string groundRaster(int rows, int columns) {
    std::string text = fmt::format("ncols {}\nnrows {}\nxllcorner 0\nyllcorner 0\ncellsize 20\n", columns, rows);
    for (int cell = 0; cell < rows * columns; ++cell) {
        const auto [row, column] = std::div(cell, columns);
        text += fmt::format("{} ", 100 + 14 * std::sin(row / 5.0) * std::cos(column / 7.0) + 0.7 * column);
    }
    return text;
}

simulation::Simulation runOf(const std::string& model, double minutes) {
    const Files files{{"m.ma", "[top] components : c\n" + model},
                      {"ground.asc", groundRaster(30, 36)},
                      // The fire's include has a cruder method for a wind that changes, so this one is steady.
                      {"w.csv", "time (min),speed (km/h),from\n0,22,250\n"}};
    CHECK(problemsOf(files).empty());
    simulation::Simulation run(loadValid(files), {});
    run.runUntil(Time::fromSeconds(60 * minutes));
    return run;
}

std::vector<double> planeOf(const simulation::Simulation& run, const std::string& port) {
    const auto& ports = run.model().spaces[0].ports;
    std::vector<double> values;
    run.copyPlane(0, std::ranges::find(ports, port) - ports.begin(), {}, values);
    return values;
}

/// How much a port differs between two runs in each cell, as a share of its value. It is inf if only one has `?`.
std::vector<double> differences(const simulation::Simulation& one, const simulation::Simulation& other,
                                const std::string& port) {
    std::vector<double> shares = planeOf(one, port);
    const std::vector<double> second = planeOf(other, port);
    REQUIRE(shares.size() == second.size());
    std::ranges::transform(shares, second, shares.begin(), [](double a, double b) {
        const double share = std::abs(a / b - 1);
        return a == b || (std::isnan(a) && std::isnan(b)) ? 0 : std::isnan(share) ? HUGE_VAL : share;
    });
    return shares;
}

double worstDifference(const simulation::Simulation& one, const simulation::Simulation& other,
                       const std::string& port) {
    return std::ranges::max(differences(one, other, port));
}

/// The sum of the cells' differences, as a share of the sum of their values.
double differenceOfPlanes(const simulation::Simulation& one, const simulation::Simulation& other,
                          const std::string& port) {
    const std::vector<double> second = planeOf(other, port);
    double difference = 0;
    double total = 0;
    for (std::size_t cell = 0; const double value : planeOf(one, port)) {
        const double expected = second[cell++];
        difference += std::isnan(value) && !(expected > 0) ? 0 : std::abs(value - expected);
        total += std::fmax(0, expected);
    }
    return difference / total;
}

std::ptrdiff_t cellsAbove(const simulation::Simulation& run, double least) {
    return std::ranges::count_if(planeOf(run, "out"), [=](double value) { return value > least; });
}

/// Compares the two fires. `keys` give them the attributes `height` and `fuel`, and the function `lit`.
void checkFires(const std::string& keys, double minutes, std::ptrdiff_t leastBurnt) {
    const std::string common =
        "[parameters] dead1 : 5 dead10 : 7 dead100 : 9 herb : 70 woody : 90 exposure : 0.8 "
        "northAt : 3\n[c] series : w w.csv " +
        keys + "\n[c] ";
    const simulation::Simulation included =
        runOf(common +
                  "\n#include(tessera/wildfire.inc)\n#macro(wildfireCells)\ntable : fuels tessera/fuels.csv "
                  "attribute : riseEast { fittedRise(1, 0) } attribute : riseNorth { fittedRise(0, 1) }\n"
                  "[spread] let : windSpeed { w.speed } let : windFrom { w.from } let : ignites { lit } "
                  "#macro(wildfireRules)",
              minutes);
    const simulation::Simulation used = runOf(
        common +
            "use : tessera/wildfire give : fuel give : height give : windSpeed w.speed give : windFrom w.from "
            "give : dead1 give : dead10 give : dead100 give : herb give : woody give : exposure give : northAt "
            // The include has a narrower shape, and believes every ray.
            "give : ignites lit replace : lengthToBreadth(wind) { min(8, 1 + wind / 4) } replace : earliest { -inf }",
        minutes);
    CHECK(cellsAbove(used, -1) >= leastBurnt);
    CHECK(worstDifference(used, included, "out") < 1e-9);
    // Where two ways reach a cell at the same time, the last bit decides which of their directions gives its rate.
    for (const char* port : {"rate", "intensity", "flame"}) {
        INFO(port);
        CHECK(std::ranges::count_if(differences(used, included, port), [](double share) { return share > 1e-9; }) <=
              leastBurnt / 100);
    }
}

}  // namespace

TEST_CASE("the wildfire's module burns as its include does, on hills and in a steady wind", "[modules]") {
    const std::string lattice = GENERATE("square", "hexagonal", "triangular");
    INFO(lattice);
    checkFires("lattice : " + lattice +
                   " attribute : height ground.asc linear "
                   "attribute : fuel { if(random < 0.06, 99, if(sin(mapX / 90) + sin(mapY / 70) > 0.2, 145, 102)) }"
                   "\n[functions] function : lit { hip(mapX - 250, mapY - 310) < 30 }",
               150, 500);
}

TEST_CASE("the wildfire's module has its include's rate in every fuel model", "[modules]") {
    checkFires(
        "dim : (1,205) attribute : height { 0.2 * cellPos(1) } attribute : fuel { cellPos(1) }\n"
        "[functions] function : lit { t }",
        0, 53);
}

TEST_CASE("the quantized plume gives the concentrations of its include", "[modules]") {
    // In steps the modules have a stricter limiter than the include, so the exact puff tests them.
    const std::string common =
        "[parameters] diffusivity : 0.7 decay : 0\n[functions] function : source { if(cellPos(0) = 12 and cellPos(1) = "
        "6, 60, 0) }\n"
        "[c] attribute : map ground.asc attribute : depth { max(0, 125 - ~map) } "
        "attribute : currentEast { 0.2 } attribute : currentNorth { 0.1 * sin(mapX / 100) }\n";
    const simulation::Simulation included = runOf(common +
                                                      "#include(tessera/plume.inc)\n#macro(plumeCells)\n[drift] "
                                                      "#macro(plumeDerivatives)\nlet : discharge { source }",
                                                  40);
    const simulation::Simulation used =
        runOf(common +
                  "use : tessera/plume-quantized give : depth give : currentEast give : currentNorth give : "
                  "diffusivity give : decay give : discharge source",
              40);
    CHECK(cellsAbove(used, 0.001) > 50);
    CHECK(differenceOfPlanes(used, included, "out") < 1e-3);
}

TEST_CASE("the manual's changes of the fire and the flood work as they are written", "[modules]") {
    Scratch scratch;
    const auto changed = [&](const std::string& name, const std::string& part) {
        scratch.output(
            fmt::format("cp -r '{}'/* . && cp {}.ma plain.ma && (echo '[land]'; sed -n '/^replace : {}/,/^```/p' '{}' "
                        "| sed '$d') >> "
                        "{}.ma",
                        projectFile("models/" + name).string(), name, part,
                        projectFile(name == "flood" ? "docs/flood.md" : "docs/landscapes.md").string(), name));
        const auto runTo = [&](const std::string& file) {
            const model::LoadResult loaded = model::loadModel(scratch / file);
            REQUIRE(loaded.diagnostics.empty());
            simulation::Simulation run(loaded.model, {});
            run.runUntil(Time::fromSeconds(3600));
            return run;
        };
        return std::pair{runTo("plain.ma"), runTo(name + ".ma")};
    };
    const auto [broad, narrow] = changed("wildfire", "lengthToBreadth");
    CHECK(cellsAbove(broad, -1) > cellsAbove(narrow, -1));
    CHECK(std::ranges::count_if(planeOf(narrow, "heat"), [](double heat) { return heat > 0; }) ==
          cellsAbove(narrow, -1));
    const auto [steady, thirsty] = changed("flood", "infiltration");
    CHECK(std::ranges::max(planeOf(thirsty, "soaked")) > 2 * std::ranges::max(planeOf(steady, "soaked")));
}

TEST_CASE("every shipped module has a title, and labels for its inputs", "[modules]") {
    REQUIRE(language::shippedModules().size() >= 9);
    for (const std::string& name : language::shippedModules()) {
        INFO(name);
        const EmbeddedFile& shipped = *language::findShippedFile(language::fileOfModule(name));
        const auto file = std::make_shared<language::SourceFile>(std::string(shipped.name), shipped.text);
        const language::Module module = language::readModuleAlone(file, name).module;
        CHECK(!module.title.empty());
        CHECK(module.inputs.size() == module.section.findAll("input").size());
        CHECK(std::ranges::none_of(module.inputs, [](const auto& input) { return input.caption.label.empty(); }));
    }
}

}  // namespace tessera::test
