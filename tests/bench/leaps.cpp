#include <fstream>

#include <fmt/format.h>

#include "engine/analysis/experiments/sampled_reference.h"
#include "tests/bench/benchmarks.h"
#include "tests/bench/checks.h"
#include "tests/bench/measure.h"
#include "tests/bench/workloads.h"

// What --leap saves at an error of 1% of the range, and what it costs where it cannot leap.
namespace tessera::bench {

namespace {

/// A run that is to be made quicker.
struct Case {
    std::string name;
    std::string model;
    std::string stop;
    double quantum = 0;
};

std::string edited(const std::string& path, std::initializer_list<std::pair<std::string, std::string>> edits) {
    std::string text = contentOf(path);
    for (const auto& [old, replacement] : edits) {
        expect(text.find(old) != std::string::npos, fmt::format("{} no longer has '{}'", path, old));
        for (std::size_t at = 0; (at = text.find(old, at)) != std::string::npos; at += replacement.size()) {
            text.replace(at, old.size(), replacement);
        }
    }
    std::ofstream(path) << text;
    return path;
}

/// The example's classroom, in cells of a fourth of the width.
std::string fineRoom() {
    return edited(variantOf("ventilation", ""), {{"(28,36)", "(112,144)"},
                                                 {"(27,18)", "(111,72)"},
                                                 {"0.25", "0.0625"},
                                                 {"cellPos(0)", "floor(cellPos(0) / 4)"},
                                                 {"cellPos(1)", "floor(cellPos(1) / 4)"},
                                                 {"3 * 28", "12 * 112"},
                                                 {"~seat * breath", "~seat / 16 * breath"}});
}

/// A spill in a lake of 8 by 8 km, with a current across it.
std::string lake() {
    constexpr int side = 400;
    std::ofstream raster("lake.asc");
    raster << fmt::format("ncols {0}\nnrows {0}\nxllcorner 0\nyllcorner 0\ncellsize 20\n", side);
    for (int cell = 1; cell <= side * side; ++cell) {
        raster << (cell % side == 0 ? "0\n" : "0 ");
    }
    std::ofstream("lake.ma")
        << "[top] components : water\n[water] use : tessera/plume-unbent\ninitialRaster : lake.asc\n"
           "initialRange : (195,60)..(204,69) 10\ngive : depth 4\ngive : currentEast 0.1\n"
           "give : currentNorth 0.02\ngive : diffusivity 0.5\n";
    return "lake.ma";
}

/// The time of the whole command on one core, with its compiling.
double secondsOfCommand(const std::string& arguments, Time stop) {
    return costOfRun(arguments + " --threads 1", stop).seconds;
}

void compare(const Case& run, const std::string& chosen) {
    if (!run.name.starts_with(chosen)) {
        return;
    }
    const recording::RunSource source{run.model, model::loadModel(run.model, {}).files,
                                      simulation::RunFlags::parse("-t" + run.stop)};
    const analysis::SampledReference exact(source, {}, [] { return true; });
    const std::string flags = fmt::format("-q{} --leap", run.quantum);
    const analysis::Trial trial =
        exact.judge(simulation::RunFlags::parse(flags), exact.stop(), [](const auto&, const auto*) { return true; });
    expect(trial.complete && !trial.failed && trial.error.samples > 10, run.name + ": " + trial.remark);
    expect(trial.error.largestShare() <= 0.01,
           fmt::format("{}: its error is {} of the range", run.name, trial.error.largestShare()));
    double plain = HUGE_VAL;
    double leaping = HUGE_VAL;
    for (int turn = 0; measuresOnce() ? turn < 1 : turn < 1 || turn * (plain + leaping) < 10; ++turn) {
        plain = std::min(plain, secondsOfCommand(fmt::format("{} -t{}", run.model, run.stop), exact.stop()));
        leaping =
            std::min(leaping, secondsOfCommand(fmt::format("{} -t{} {}", run.model, run.stop, flags), exact.stop()));
    }
    fmt::print("{:<28} exact {:5.2f} s; {:<14} {:5.2f} s: {:4.1f} times as fast, error {:.2f}%, drift {:.0e}\n",
               run.name, plain, flags, leaping, plain / leaping, 100 * trial.error.largestShare(), trial.error.drift);
}

}  // namespace

void leaps(const Choice& choice) {
    const auto compareWithLeaps = [&](const Case& run) { compare(run, choice.workload); };
    const std::string mixing = "self + 0.2 * sum(n - self for n)";
    const std::string square = "neighbors : vonNeumann(1) ";
    compareWithLeaps(
        {"box with a source",
         squareModel("box", 401, square + "zone : source { (200,200) }",
                     fmt::format("rule : {{ {0} }} 1000 {{ t }}\n[source] rule : {{ {0} + 10 }} 1000 {{ t }}", mixing)),
         "4h", 1});
    compareWithLeaps({"CO2 in a room", fineRoom(), "1h", 10});
    compareWithLeaps({"bistable front",
                      squareModel("bistable", 800, square + "initialRange : (350,350)..(449,449) 1",
                                  "rule : { " + mixing + " + 0.005 * self * (1 - self) * (self - 0.25) } 1 { t }"),
                      "18s", 0.02});
    compareWithLeaps({"ink in a pond",
                      squareModel("pond", 1000, square + "border : wrapped initialRange : (450,450)..(549,549) 100",
                                  "rule : { " + mixing + " } 100 { t }"),
                      "1000s", 2});
    compareWithLeaps({"heart-noble, 150 x 150", heart(150, 0).model, "600ms", 0.1});
    compareWithLeaps({"heart-noble, 500 x 500", heart(500, 0).model, "600ms", 0.1});
    compareWithLeaps({"spill in a lake", lake(), "12h", 0.02});
    compareWithLeaps({"watershed", watershed(500, 0, 0).model, "1h", 0.1});
    // In the next two cases no cell can leap or sleep.
    compareWithLeaps(
        {"swift transport everywhere",
         squareModel("swift", 600,
                     square + "border : wrapped initialValue : { sin(cellPos(1) * pi / 10) + cellPos(0) / 600 }",
                     "rule : { self + 0.999 * ((0,-1) - self) } 1 { t }"),
         "10s", 0.01});
    compareWithLeaps({"Life", life(1000, 0).model, "20s", 0.5});
}

}  // namespace tessera::bench
