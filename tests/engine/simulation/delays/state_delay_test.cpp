#include <random>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "tests/support/catch.h"
#include "tests/support/graphs.h"

namespace tessera::test {
namespace {

/// A cell as Cadmium's semantics describe it, with nothing of the engine's.
struct PlainCell {
    using State = std::array<int, 2>;

    std::string delay;
    std::set<std::size_t> neighbours;
    State computed;
    State emitted{};
    std::map<int, State> queue{{0, computed}};

    /// Computes the next state. Unless `comparesBoth` is set, the test for a change ignores the second field.
    void compute(const std::vector<PlainCell>& cells, int now, bool comparesBoth) {
        int sum = 0;
        for (const std::size_t neighbour : neighbours) {
            sum += cells[neighbour].emitted[0] + 2 * cells[neighbour].emitted[1];
        }
        const State next{sum % 3, sum % 4 == 0 ? computed[1] : sum % 5};
        if (const int due = now + 1 + sum % 7; next[0] != computed[0] || (comparesBoth && next[1] != computed[1])) {
            queue.erase(delay == "inertial" ? queue.begin()
                        : delay == "hybrid" ? queue.lower_bound(due)
                                            : queue.end(),
                        queue.end());
            queue[due] = next;
        }
        computed = next;
    }
};

std::string plainOutputs(std::vector<PlainCell> cells, int stop, bool comparesBoth) {
    std::string outputs;
    for (int now = 0; now <= stop; ++now) {
        std::set<std::size_t> emitters;
        for (std::size_t i = 0; i < cells.size(); ++i) {
            if (const auto due = cells[i].queue.extract(now)) {
                cells[i].emitted = due.mapped();
                emitters.insert(i);
                outputs += now == 0 ? ""
                                    : fmt::format("{0} (c{1:02}) 0; {0} (c{1:02})~a {2}; {0} (c{1:02})~b {3}; ", now, i,
                                                  due.mapped()[0], due.mapped()[1]);
            }
        }
        for (PlainCell& cell : cells) {
            if (std::ranges::any_of(cell.neighbours, [&](std::size_t i) { return emitters.contains(i); })) {
                cell.compute(cells, now, comparesBoth);
            }
        }
    }
    return outputs;
}

}  // namespace

TEST_CASE("a hybrid delay drops the values that a new one overtakes, and keeps the earlier ones", "[graphs]") {
    // The clock in (0,1) wakes (0,0) at 0, 1, 2 and 3.
    const std::string rules =
        "rule : { min(time + 1, 3) } 1 { cellPos(1) = 1 } rule : 1 10 { time = 0 } rule : 2 29 { time = 1 } rule : 3 "
        "18 { time = 2 } rule : { } 0 { t }";
    const auto outputsWith = [&](const std::string& keys) {
        const std::string outputs = run("dim : (1,2) neighbors : (0,0) (0,1) " + keys, rules).outputs;
        return outputs.substr(outputs.find("(0,1) 3") + 9);
    };
    CHECK(outputsWith("delay : hybrid") == "10 (0,0) 1; 20 (0,0) 3");
    CHECK(outputsWith("delay : inertial") == "20 (0,0) 3");
    CHECK(outputsWith("dialect : cadmium") == "10 (0,0) 1; 20 (0,0) 3; 30 (0,0) 2");
}

TEST_CASE("a scenario with mixed and varying delays gives the outputs of Cadmium's semantics", "[graphs]") {
    const unsigned seed = GENERATE(range(0U, 24U));
    std::mt19937 random(seed);
    const std::size_t count = 30;
    std::vector<PlainCell> cells;
    std::string scenario = R"({"cells": {"default": {})";
    for (std::size_t i = 0; i < count; ++i) {
        PlainCell& cell = cells.emplace_back(
            PlainCell{std::array{"inertial", "transport", "hybrid"}[seed < 12 ? seed % 3 : random() % 3],
                      {},
                      {static_cast<int>(random() % 3), 1}});
        std::string neighbours;
        for (std::size_t left = random() % 4; left > 0; --left) {
            if (const auto [added, fresh] = cell.neighbours.insert(random() % 3 == 0 ? i : random() % count); fresh) {
                neighbours += fmt::format(R"({}"c{:02}": 1)", neighbours.empty() ? "" : ",", *added);
            }
        }
        scenario +=
            fmt::format(R"(, "c{:02}": {{"delay": "{}", "state": {{"a": {}, "b": 1}}, "neighborhood": {{{}}}}})", i,
                        cell.delay, cell.computed[0], neighbours);
    }
    const bool comparesBoth = seed % 4 != 0;
    Scratch scratch;
    const Files files =
        onDisk(scratch,
               graphModel(std::string("cells : s.json ") + (comparesBoth ? "" : "compared : a"),
                          "let : s { weight(self) * (self~a + 2 * self~b) + sum(n~a + 2 * n~b for n) }\n"
                          "rule : { ~a := remainder(s, 3); } { 1 + remainder(s, 7) } { remainder(s, 4) = 0 }\n"
                          "rule : { ~a := remainder(s, 3); ~b := remainder(s, 5); } { 1 + remainder(s, 7) } { t }"),
               {{"s.json", scenario + "}}"}});
    for (const rules::Engine engine : {rules::Engine::Interpreter, rules::Engine::Native}) {
        CHECK(run(files, 80, settingsWith(engine)).outputs + "; " == plainOutputs(cells, 80, comparesBoth));
    }
}

TEST_CASE("the asymmetric SIR of Cadmium has the outputs that an independent program gives", "[graphs]") {
    const std::string scenario = R"({"cells": {
        "default": {"state": {"p": 200, "s": 1, "i": 0, "r": 0}, "config": {"rec": 0.2, "susc": 0.8, "vir": 0.4},
                    "neighborhood": {"c1": 0.125, "c2": 0.125, "c3": 0.125}},
        "c1": {"state": {"p": 100}, "neighborhood": {"c1": 1, "c2": 0.25, "c3": 0.25}},
        "c2": {"neighborhood": {"c2": 1}},
        "c3": {"state": {"s": 0.9, "i": 0.1}, "neighborhood": {"c3": 1}}}})";
    const std::string rules = R"(
        let : met { weight(self) * self~p * self~i + sum(weight(n) * n~p * n~i for n) }
        let : r { rounded(self~r + self~i * self~rec) }
        let : i { rounded(self~i + self~s * self~susc * min(1, self~vir * met / self~p) - self~i * self~rec) }
        rule : { ~s := 1 - i - r; ~i := i; ~r := r; } 1 { t }
        [functions] function : rounded(x) { round(1000 * x) / 1000 })";
    Scratch scratch;
    simulation::Simulation sir(loadValid(onDisk(scratch, graphModel("cells : s.json", rules), {{"s.json", scenario}})),
                               {});
    const auto sharesAt = [&](double time) {
        sir.runUntil(Time::fromMilliseconds(time));
        std::string text;
        forEachCell({{0, 2}, {2, 4}}, [&](const Coordinates& at) {
            text += fmt::format("{:.3g} ", sir.value(0, at[1], {static_cast<std::size_t>(at[0])}));
        });
        return text;
    };
    CHECK(sharesAt(1) == "0.984 0.016 0 0.996 0.004 0 0.871 0.109 0.02 ");
    CHECK(sharesAt(2) == "0.961 0.036 0.003 0.99 0.009 0.001 0.84 0.118 0.042 ");
    CHECK(sharesAt(10) == "0.522 0.26 0.218 0.83 0.102 0.068 0.552 0.172 0.276 ");
    CHECK(sharesAt(1000) == "0.046 0.002 0.952 0.092 0.002 0.906 0.089 0.002 0.909 ");
    CHECK(sir.now() == Time::fromMilliseconds(174));
}

}  // namespace tessera::test
