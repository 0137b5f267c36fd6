#include "engine/analysis/debugging/explainer.h"

#include "engine/analysis/debugging/breakpoints.h"
#include "engine/simulation/flags/run_file.h"
#include "engine/simulation/grid/cell_space.h"
#include "tests/support/catch.h"
#include "tests/support/examples.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

/// An evaluation as the run itself did it.
struct Done {
    analysis::Question question;
    std::size_t list = 0;
    std::size_t rule = 0;
    simulation::Holdings after;
    std::vector<double> emitted;
};

/// The rule that a round fired last in some cell, with what that left the cell holding.
std::optional<Done> sample(const simulation::Simulation& run, const std::vector<std::vector<rules::Tally>>& before,
                           std::size_t turn) {
    const simulation::CellGrid& grid = run.space(0).grid();
    std::vector<Done> fired;
    for (std::size_t list = 0; list < before.size(); ++list) {
        for (std::size_t rule = 0; rule < before[list].size(); ++rule) {
            if (const rules::Tally& tally = grid.runner.tallies[list][rule];
                tally.firings > before[list][rule].firings) {
                fired.push_back({{0, grid.layout.cellOf(tally.cell), run.now(), run.statistics().rounds},
                                 list,
                                 rule,
                                 run.space(0).holdings(tally.cell),
                                 {}});
                for (std::size_t port = 0; port < grid.model.ports.size(); ++port) {
                    fired.back().emitted.push_back(grid.planes.emitted[port][tally.cell]);
                }
            }
        }
    }
    if (fired.empty()) {
        return std::nullopt;
    }
    Done done = fired[turn % fired.size()];
    const auto plain = [&](double value) { return run.tuples().first(value); };
    std::ranges::transform(done.emitted, done.emitted.begin(), plain);
    for (auto& pending : done.after.pending) {
        pending.value = plain(pending.value);
    }
    return done;
}

void checkAgainstRun(const analysis::Explanation& answer, const Done& done, bool continuous) {
    INFO(answer.text(2));
    REQUIRE(answer.evaluation);
    CHECK(answer.evaluation->rounds == done.question.rounds);
    CHECK(answer.evaluation->list == done.list);
    CHECK(answer.evaluation->rule == done.rule);
    for (const auto& output : answer.evaluation->outputs) {
        // The value is either pending, or equal to what the cell has already emitted.
        const bool pending = std::ranges::any_of(done.after.pending, [&](const auto& each) {
            return each.port == output.first && equalNumbers(each.value, output.second, 1e-8);
        });
        // An integrator lists four things of each state, and the second is its rate.
        CHECK((continuous ? done.after.state.at(4 * output.first + 1).second == output.second
                          : pending || equalNumbers(done.emitted[output.first], output.second, 1e-8)));
    }
}

}  // namespace

TEST_CASE("on every example, the inspector's rule and values are those of the run") {
    for (const auto& folder : std::filesystem::directory_iterator(projectFile("models"))) {
        const std::string name = folder.path().filename();
        if (!std::filesystem::exists(folder.path() / (name + ".ma"))) {
            continue;
        }
        INFO(name);
        const recording::RunSource source = example(name, "-t100d");
        recording::Replay run(source);
        int checked = 0;
        for (std::size_t round = 0, next = 0; round < 130 && run.hasInstantBy(run.end()); ++round) {
            const auto before = run.simulation().space(0).grid().runner.tallies;
            run.proceed();
            if (const auto done = round >= next ? sample(run.simulation(), before, round) : std::nullopt) {
                analysis::Explainer explainer(std::make_unique<recording::Replay>(source), done->question);
                explainer.work(analysis::Deadline::max());
                checkAgainstRun(explainer.answer(), *done, run.simulation().model().spaces[0].continuous);
                next = 2 * round + 1;
                ++checked;
            }
        }
        CHECK(checked >= 3);
    }
}

TEST_CASE("explain gives the rule, the reasons, the state and the chain of causes") {
    Scratch scratch;
    scratch.write(
        "a.ma",
        cellModel("dim : (1,4) neighbors : (0,-1) (0,0) initialRange : (0,0) 1 stateVariables : n stateValues : 0",
                  "rule : 9 1 { time > 0 and (0,0) = 7 }\nrule : { #macro(more) } { $n := $n + 1; } 100 { (0,0) = 0 "
                  "and (0,-1) > 0 }\nrule : { } 0 { t }\n#BeginMacro(more)\n(0,-1) * 2\n#EndMacro"));
    const std::string answer = scratch.output("tessera explain a.ma --cell 0,3 --at 250ms -q1 --causes 1");
    for (const char* part :
         {"c(0,3) evaluated at 00:00:00:200, woken by\n  (0,-1), which is c(0,2)  ->  4\n",
          "Rule 1, a.ma:7  ->  (0,0) = 7 is false", "Rule 2, a.ma:8  ->  fired", "      (0,-1) > 0  ->  true\n",
          "$n := $n + 1  ->  1", "~out := (0,-1) * 2  ->  8", "~out at 00:00:00:300  ->  8",
          "~out: last let through  ->  8", "\nc(0,2) evaluated at 00:00:00:100"}) {
        CHECK_THAT(answer, has(part));
    }
    scratch.output("tessera run a.ma -t1h --record a.tsr -la.log");
    CHECK_THAT(scratch.output("tessera explain a.tsr --cell 0,1"), has("c(0,1) evaluated at 00:00:00:100"));
    CHECK_THAT(scratch.shell("tessera explain a.log --cell 0,1").err, has("a log does not hold the rules"));
}

TEST_CASE("the evaluation that stops a run can be explained") {
    Scratch scratch;
    scratch.write("a.ma", cellModel("", "rule : { (0,0) + 1 } 10 { (0,0) < 2 }"));
    CHECK_THAT(scratch.output("tessera explain a.ma --cell 0,0 --at 1s"),
               has("Rules of [r]  ->  none holds\n  Rule 1, a.ma:7  ->  (0,0) < 2 is false"));
}

}  // namespace tessera::test
