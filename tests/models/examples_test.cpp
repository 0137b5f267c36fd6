#include "tests/support/examples.h"

#include <fmt/format.h>

#include "engine/analysis/experiments/trial.h"
#include "engine/analysis/measures/activity.h"
#include "engine/analysis/measures/message_counts.h"
#include "engine/formats/palette_file.h"
#include "engine/simulation/flags/run_file.h"
#include "tests/support/catch.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

analysis::Trial judge(const recording::RunSource& source) {
    return analysis::runTrial(source, analysis::Comparison().resolved(source, {}), [](const auto&) { return true; });
}

double totalWater(const std::string& name, const Box& box = {{0, 0, 0}, {15, 15, 0}}) {
    recording::Replay run(example(name, "-t10min"));
    return sumAt(run, box, 600'000);
}

}  // namespace

TEST_CASE("on every example, a quantum of 0 is no quantum, and a resumed run equals an unbroken one") {
    for (const auto& folder : std::filesystem::directory_iterator(projectFile("models"))) {
        const auto path = folder.path() / (folder.path().filename().string() + ".ma");
        if (!folder.is_directory() || folder.path().filename() == "__pycache__") {
            continue;
        }
        INFO(path);
        language::Diagnostics problems;
        const simulation::RunFile settings = simulation::readRunFileOf(path, problems);
        if (!settings.palette.empty()) {
            formats::readPaletteFile(*language::SourceLoader(path).openOrReport(settings.palette, problems), problems);
        }
        CHECK(problems.sorted().empty());
        CHECK(std::filesystem::exists(folder.path() / "README.md"));
        // The bay's log has ten million lines while its current settles, so plume_test.cpp uses a smaller lake.
        if (folder.path().filename() == "bay") {
            continue;
        }

        // Fifty decimals show every bit, and a part of the run is enough.
        Scratch scratch;
        const auto part = [&](int divisor) { return formatTime(Time::fromTicks(settings.until.ticks() / divisor)); };
        const std::string run =
            fmt::format("tessera run '{}' -LY -w0-50 {}{}", path.string(),
                        // A stop time cuts a step short, so the unbroken run has to end one there too.
                        model::loadModel(path, {}).model->cutsSteps() ? "--intervene " + part(90) + "@step " : "",
                        TESSERA_HAS_LLVM != 0 ? "" : "--engine interpreter ");
        const ProgramResult whole = scratch.shell(run + "-lwhole.log -t" + part(40));
        CHECK((whole.status == 0 && whole.err.empty()));
        scratch.output(run + "-q0 -lzero.log -t" + part(40));
        scratch.output(run + "--record r.tsr -lfirst.log -t" + part(90) +
                       " && tessera resume r.tsr -LY -w0-50 -lsecond.log -t" + part(40));
        CHECK(scratch.shell("cmp whole.log zero.log").status == 0);
        CHECK(scratch.shell("cat first.log second.log | cmp - whole.log").status == 0);
    }
}

TEST_CASE("the quantized heart has the outputs and errors that the thesis's method gives") {
    const auto [flags, outputs, error] = GENERATE(table<std::string, double, double>(
        {{"-q1", 5925, 7537}, {"-q20", 425, 250'899}, {"-Q1 -y0.9", 24'625, 771}, {"-q1 -Y0.5", 6150, 11'138}}));
    const analysis::Trial trial = judge(example("heart", "-t00:01:17:995 -c5ms " + flags));
    CHECK(trial.statistics.outputs + 25 == Approx(outputs).epsilon(0.03));
    CHECK(trial.error.accumulatedAbsolute == Approx(error).epsilon(0.03));
}

TEST_CASE("looking ahead gives the heart's outputs with fifty times fewer messages") {
    const analysis::Trial stepped = judge(example("heart", "-t00:01:17:995 -q1 -c5ms"));
    const analysis::Trial planned = judge(example("heart", "-t00:01:17:995 -q1 --look-ahead"));
    CHECK(planned.statistics.outputs == stepped.statistics.outputs);
    CHECK(planned.error.accumulatedAbsolute == stepped.error.accumulatedAbsolute);
    CHECK(planned.messages * 50 <= stepped.messages);
    CHECK(judge(example("heart", "-t00:01:17:995")).messages == 2'012'454);
}

TEST_CASE("the GDEVS heart follows the sampled one, and its beat spreads") {
    recording::Replay sampled(example("heart", "-t77s"));
    recording::Replay together(example("heart-gdevs", "-t77s --set together=1"));
    for (const double time : {5, 300, 400, 1000, 20'000, 77'000}) {
        CHECK(valueAt(together, {2, 2}, time) == Approx(valueAt(sampled, {2, 2}, time)).margin(1e-5));
    }
    recording::Replay spreading(example("heart-gdevs", "-t77s"));
    CHECK(valueAt(spreading, {4, 4}, 8 * 360 - 1) == -85);
    CHECK(valueAt(spreading, {4, 4}, 8 * 360 + 400) > 0);
}

TEST_CASE("excitation crosses the three-state tissue at one cell a delay") {
    recording::Replay run(example("heart-three-state", "-t100ms"));
    CHECK(valueAt(run, {30, 30}, 31 * 0.48 - 0.01) == 0);
    CHECK(valueAt(run, {30, 30}, 31 * 0.48) == 2);
    CHECK(valueAt(run, {30, 30}, 31 * 0.48 + 1.48) == 1);
}

TEST_CASE("an action potential travels across the Hodgkin-Huxley tissue, and only if the cells are coupled") {
    recording::Replay run(example("heart-noble", "-t450ms"));
    CHECK(valueAt(run, {20, 20}, 100) > -20);
    CHECK(valueAt(run, {39, 39}, 100) < -80);
    CHECK(valueAt(run, {39, 39}, 200) > -20);
    CHECK(valueAt(run, {39, 39}, 450) < -80);
    recording::Replay apart(example("heart-noble", "-t100ms --set coupling=0"));
    CHECK(valueAt(apart, {20, 20}, 100) < -80);
}

TEST_CASE("the front has CVODE's sum, with few outputs") {
    recording::Replay run(example("front", "-t3s --set cells=10000 --set lastLit=1999 --integrator liqss2 -q1e-4"));
    CHECK(sumAt(run, {{0, 0}, {0, 9999}}, 3000) == Approx(7607.2).margin(2));
    CHECK(run.simulation().statistics().outputs < 700'000);
}

TEST_CASE("the heart wave's front has the exact speed of its cubic, and the muscle recovers") {
    // Far from the corner the front is nearly straight. Its curvature slows it by the coupling over its radius.
    const std::string method = GENERATE("qss2", "qss3", "liqss2");
    recording::Replay run(example("heart-wave", "-t1s --set side=100 --set recovers=0 -q0.001 --integrator " + method));
    double arrival = 0;
    const auto unitsTo = [&](int column) {
        while (valueAt(run, {0, column}, arrival) < 0.5 && arrival < 1000) {
            arrival += 0.5;
        }
        return arrival / 12.9;
    };
    const double first = unitsTo(60);
    CHECK(30 / (unitsTo(90) - first) == Approx(4 * 2 * 0.35 - 4.0 / 75).epsilon(0.02));

    recording::Replay beat(example("heart-wave", "-t1s --set side=20 --integrator " + method));
    CHECK(valueAt(beat, {19, 19}, 200) > 0.9);
    CHECK(valueAt(beat, {19, 19}, 700) < 0.05);
}

TEST_CASE("only the conserving watershed holds exactly the rain that fell") {
    const double rain = 256 * 600 * 0.0022;
    CHECK(totalWater("watershed-conserving") == Approx(rain).epsilon(1e-9));
    CHECK(totalWater("watershed") > 1.2 * rain);
    CHECK(totalWater("watershed-gdevs") == Approx(totalWater("watershed")).margin(256 * 0.01));
    CHECK(totalWater("watershed-zoned", {{0, 8, 0}, {15, 15, 0}}) >
          2.5 * totalWater("watershed-zoned", {{0, 0, 0}, {15, 7, 0}}));
}

TEST_CASE("the FIA sample is washed out along the axis first") {
    recording::Replay run(example("fia", "-t10s"));
    CHECK(valueAt(run, {0, 60}, 500) > valueAt(run, {24, 60}, 500) + 0.2);
    CHECK(valueAt(run, {24, 199}, 10'000) == Approx(0.8).margin(0.02));
}

TEST_CASE("the rod's outputs follow its activity, and it ends at the exact solution") {
    recording::Replay run(example("diffusion", "-t8s -q1e-5"));
    double activity = 0;
    for (const analysis::CellActivity& cell : analysis::measureActivity(run, {})) {
        activity += cell.activity;
    }
    CHECK(activity == Approx(4.455).epsilon(0.01));
    CHECK(run.simulation().statistics().outputs == Approx(448'796).epsilon(0.03));
    CHECK(valueAt(run, {0, 50}, 8000) == Approx(0.009098).margin(2e-5));
}

}  // namespace tessera::test
