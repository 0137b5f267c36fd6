#include "tests/support/increments.h"

#include <numeric>

#include <fmt/format.h>

#include "engine/simulation/closing_report.h"
#include "tests/support/catch.h"
#include "tests/support/graphs.h"

namespace tessera::test {

namespace {

struct WarningList final : simulation::Observer {
    void warning(const language::Diagnostic& diagnostic) override { text += diagnostic.message + '\n'; }
    std::string text;
};

double greatestDistance(const std::vector<double>& a, const std::vector<double>& b) {
    REQUIRE(a.size() == b.size());
    double greatest = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        const double distance = isSameValue(a[i], b[i]) ? 0 : std::abs(a[i] - b[i]);
        greatest = std::isnan(distance) ? HUGE_VAL : std::max(greatest, distance);
    }
    return greatest;
}

double greatestOf(const std::vector<double>& values, double sign) {
    return std::accumulate(values.begin(), values.end(), -HUGE_VAL,
                           [=](double a, double b) { return std::fmax(a, sign * b); });
}

}  // namespace

SampledRun::SampledRun(const Files& files, double seconds, const std::string& flags, int samples) {
    WarningList warned;
    const Time stop = Time::fromSeconds(seconds);
    simulation::Simulation run(loadValid(files), settingsOf(flags), {&warned});
    if (const auto landing = simulation::landingOn(stop, run.model(), run.settings())) {
        run.intervene(*landing);
    }
    const model::CellSpaceModel& space = run.model().spaces[0];
    for (int sample = 1; sample <= samples; ++sample) {
        const Time time = Time::fromTicks(stop.ticks() * sample / samples);
        run.runUntil(time);
        INFO((run.error() ? run.error()->message : ""));
        REQUIRE(!run.error());
        for (std::size_t port = 0; port < space.ports.size(); ++port) {
            const bool isLimit = space.steps && std::ranges::any_of(space.steps->limits,
                                                                    [=](auto limit) { return limit.second == port; });
            for (CellIndex cell; cell.value < space.shape.cellCount() && !isLimit; ++cell.value) {
                values.push_back(run.value(0, port, cell, time));
            }
        }
        const std::vector<double> measures = run.measures(time);
        firstMeasure.push_back(measures.empty() ? 0 : measures[0]);
    }
    statistics = run.statistics();
    std::ranges::for_each(closingReport(run, stop), [&](const language::Diagnostic& each) { warned.warning(each); });
    warnings = warned.text;
}

double SampledRun::errorAgainst(const SampledRun& exact) const {
    return greatestDistance(values, exact.values) / (greatestOf(exact.values, 1) + greatestOf(exact.values, -1));
}

double SampledRun::driftAgainst(const SampledRun& exact) const {
    return greatestDistance(firstMeasure, exact.firstMeasure) / greatestOf(exact.firstMeasure, 1);
}

const std::map<std::string, Files>& conservingModels() {
    const auto model = [](const std::string& keys, const std::string& rules, const std::string& share = "x") {
        return Files{
            {"m.ma", cellModel("arithmetic : standard tolerance : 0 " + keys,
                               rules + "\n[measures] measure : total { sum(" + share +
                                   " for x in c where x != ?) }\n"
                                   "measure : near { max(mean(n for n where n != ?) for x in c where x != ?) }")}};
    };
    const auto with = [](Files files, const std::string& name, const std::string& text) {
        files[name] = text;
        return files;
    };
    const std::string square = "dim : (36,41) neighbors : vonNeumann(1) ";
    const std::string blob = " initialRange : (3,3)..(12,12) 100";
    const std::string mix = "self + 0.15 * sum(n - self for n)";
    const std::string plain = "rule : { " + mix + " } 1000 { t }";
    std::string ring = "from,to\n";
    for (int cell = 0; cell < 90; ++cell) {
        ring += fmt::format("c{},c{}\nc{},c{}\n", cell, (cell + 1) % 90, cell, (cell + 2) % 90);
    }
    static Scratch folder;
    static const std::map<std::string, Files> all{
        {"a box with a source",
         model(square + "zone : s { (9,30) }", plain + "\n[s] rule : { " + mix + " + 10 } 1000 { t }")},
        {"a wrapped pond", model(square + "border : wrapped" + blob, plain)},
        {"hexagons", model("dim : (30,30) lattice : hexagonal" + blob, plain)},
        {"triangles", model("dim : (30,30) lattice : triangular every : 1s" + blob, "flux : out { 0.3 * (self - n) }")},
        {"three dimensions",
         model("dim : (16,16,6) neighbors : vonNeumann(1) initialRange : (1,1,1)..(5,5,3) 100", plain)},
        {"a graph",
         onDisk(folder,
                graphModel("edges : ring.csv undirected tolerance : 0 initialValue : { if(random < 0.1, 100, 0) }",
                           plain + "\n[measures] measure : total { sum(x for x in c) }"),
                {{"ring.csv", ring}})},
        {"an array", model(square + "every : 1s neighborPorts : s[2] initialValue : { if(cellPos(0) < 6, 50, 0) }",
                           "flux : s { [0.2, 0.05] * (self~s - n~s) }\n"
                           "next : { ~out := self - dt * 0.002 * self; ~s := ~s + dt * 0.001 * self; }",
                           "x + x~s!0 + x~s!1")},
        {"a variable", model(square + "every : 1s stateVariables : held stateValues : 0" + blob,
                             "flux : out { 0.2 * (self - n) } let : bound { 0.001 * self }\n"
                             "next : { self - dt * bound } { $held := $held + dt * bound; } { t }",
                             "x + $held")},
        {"a limited flux around an island",
         model(square + "every : 1s attribute : land { if(cellPos(0) = 20 and cellPos(1) < 25, 1, 0) }" + blob,
               "flux : out { 0.1 * (self - n) + 0.01 * (self + n) * offset(n)!0 } nonNegative : out next : ? { ~land "
               "= 1 }")},
        {"a series",
         with(model(square + "every : 1s series : feed feed.csv",
                    "flux : out { 0.2 * (self - n) } next : { self + dt * if(cellPos(1) = 3, feed.rate, 0) }"),
              "feed.csv", "time,rate\n0s,1\n300.25s,0\n777s,3\n790.5s,0.1\n")},
        {"a pulse in time",
         model(square + "every : 1s",
               "flux : out { 0.2 * (self - n) }\n"
               "next : { self + if(cellPos(1) = 3, 0.01 + if(time >= 900s and time < 903s, 9, 0), 0) }")},
        {"a step that follows a measure",
         model(square + "every : { if(total > 300.2, 1s, 500ms) }",
               "flux : out { 0.2 * (self - n) } next : { self + dt * if(cellPos(0) = 3 and cellPos(1) = 3, 1, 0) }")}};
    return all;
}

}  // namespace tessera::test
