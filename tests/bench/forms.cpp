#include <filesystem>
#include <fstream>

#include <fmt/format.h>

#include "engine/simulation/flags/run_flags.h"
#include "tests/bench/benchmarks.h"
#include "tests/bench/checks.h"
#include "tests/bench/measure.h"
#include "tests/bench/workloads.h"

namespace tessera::bench {

namespace {

/// One model written in two ways. Each text has the keys that it needs, and then its rules.
struct Pair {
    std::string name;
    std::string keys;
    std::string flags;
    std::string inForms;
    std::string byHand;
};

/// A term for each cell of a Moore neighbourhood but the middle one, in the order of their rows.
template <typename Term>
std::string writtenOut(int radius, Term term, std::string* offsets = nullptr) {
    std::string text;
    forEachCell({{-radius, -radius}, {radius, radius}}, [&](const Coordinates& offset) {
        if (offset[0] != 0 || offset[1] != 0) {
            text += (text.empty() ? "" : " + ") + term(formatCoordinates(offset), offset);
        }
        if (offsets != nullptr) {
            *offsets += ' ' + formatCoordinates(offset);
        }
    });
    return text;
}

std::string modelOf(const std::string& keys, const std::string& rest) {
    return "#include(tessera/maths.inc)\n[top] components : c [c] type : cell arithmetic : standard dialect : 4 "
           "localTransition : r\n" +
           keys + '\n' + rest + '\n';
}

void compare(const Pair& pair) {
    std::ofstream("forms.ma") << modelOf(pair.keys, pair.inForms);
    std::ofstream("hand.ma") << modelOf(pair.keys, pair.byHand);
    const Ending ending = endOf("forms.ma", pair.flags);
    expectCells(pair.name, ending.values, endOf("hand.ma", pair.flags).values, 1e-6);
    // The cells start at about 50 and gain a hundredth in each step, so they are never at rest.
    expect(meanOf(ending.values) > 52, pair.name + ": the cells have not grown");
    const Time stop = simulation::RunFlags::parse(pair.flags).spec().stop;
    double forms = HUGE_VAL;
    double hand = HUGE_VAL;
    for (int turn = 0; turn < (measuresOnce() ? 1 : 3); ++turn) {
        forms = std::min(forms, secondsToRun("forms.ma --engine native " + pair.flags, stop));
        hand = std::min(hand, secondsToRun("hand.ma --engine native " + pair.flags, stop));
    }
    fmt::print("{:<32} {:5.2f} s, written out {:5.2f} s: ratio {:.2f}\n", pair.name, forms, hand, forms / hand);
}

std::vector<Pair> pairs() {
    const std::string start = "[r] rule : { uniform(0, 100) } 1 { time = 0 }\n";
    std::string near = "neighbors :";
    std::string far = near;
    const std::string fluxes = writtenOut(
        1,
        [](const std::string& n, const Coordinates& o) {
            return fmt::format("if({0} = ?, 0, min(1, max(-1, ({0} - (0,0)) / {1})))", n, std::hypot(o[0], o[1]));
        },
        &near);
    const std::string weighted = writtenOut(
        3,
        [](const std::string& n, const Coordinates& o) {
            return fmt::format("({} - (0,0)) * {}", n, std::exp(-std::hypot(o[0], o[1])));
        },
        &far);
    std::ofstream("soils.csv") << "code,rate\n0,0.01\n1,0.02\n2,0.05\n3,0.1\n";
    std::ofstream("weather.csv") << "time,rain\n0,0.01\n";
    return {
        {"heat", "dim : (700,700) border : wrapped neighbors : (-1,0) (0,-1) (0,1) (1,0)", "-t1000ms",
         start + "rule : { (self + sum(n for n)) * 0.2 + 0.01 } 1 { t }",
         start + "rule : { ((0,0) + ((-1,0) + (0,-1) + (0,1) + (1,0))) * 0.2 + 0.01 } 1 { t }"},
        {"calls, open border", "dim : (700,700) " + near, "-t1000ms",
         start + "let : inflow { sum(flux(n, self, distance(n)) for n) } rule : { self + 0.05 * inflow + 0.01 } 1 { t "
                 "}\n[functions] function : flux(from, to, gap) { slope := (from - to) / gap; clamp(slope, -1, 1) }",
         start + "rule : { (0,0) + 0.05 * (" + fluxes + ") + 0.01 } 1 { t }"},
        {"48 neighbours", "dim : (700,700) border : wrapped " + far, "-t250ms",
         start + "rule : { self + 0.1 * sum((n - self) * exp(-distance(n)) for n) + 0.01 } 1 { t }",
         start + "rule : { (0,0) + 0.1 * (" + weighted + ") + 0.01 } 1 { t }"},
        {"triangles", "dim : (700,700) border : wrapped lattice : triangular", "-t700ms",
         start + "rule : { self + 0.1 * sum((n - self) * (1 + 0.5 * north(n)) for n) + 0.01 } 1 { t }",
         start + "rule : { [0] + 0.1 * if(odd(cellPos(0) + cellPos(1)), ([1] - [0]) * 1.25 + ([2] - [0]) * 1.25 + ([3] "
                 "- [0]) * 0.5, ([1] - [0]) * 1.5 + ([2] - [0]) * 0.75 + ([3] - [0]) * 0.75) + 0.01 } 1 { t }"},
        {"attribute, table and series", "dim : (700,700) border : wrapped neighbors : (0,-1) (0,1)", "-t800ms",
         "attribute : soil { remainder(cellPos(1), 4) } table : soils soils.csv series : weather weather.csv\n" +
             start + "rule : { self + soils.rate(~soil) * sum(n - self for n) + weather.rain } 1 { t }",
         "stateVariables : soil [r] rule : { uniform(0, 100) } { $soil := remainder(cellPos(1), 4); } 1 { time = 0 "
         "}\nrule : { (0,0) + if($soil = 0, 0.01, if($soil = 1, 0.02, if($soil = 2, 0.05, if($soil = 3, 0.1, ?)))) * "
         "(((0,-1) - (0,0)) + ((0,1) - (0,0))) + 0.01 } 1 { t }"},
        {"an array of three", "dim : (700,700) border : wrapped neighbors : (0,-1) (0,1)", "-t400ms",
         "neighborPorts : s[3] initialPortValue : s { [1, 2, 3] * 50 / 3 + cellPos(1) / 700 }\n"
         "[r] rule : { ~s := dot([[0.5, 0.25, 0.25], [0.25, 0.5, 0.25], [0.25, 0.25, 0.5]], mean(n~s for n)) + 0.05; "
         "~out := sum(~s) / 2; } 1 { t }",
         "neighborPorts : a b c initialPortValue : a { 50 / 3 + cellPos(1) / 700 } b { 100 / 3 + cellPos(1) / 700 } "
         "c { 50 + cellPos(1) / 700 }\n[r] let : x { ((0,-1)~a + (0,1)~a) / 2 } let : y { ((0,-1)~b + (0,1)~b) / 2 } "
         "let : z { ((0,-1)~c + (0,1)~c) / 2 } rule : { ~a := 0.5 * x + 0.25 * y + 0.25 * z + 0.05; ~b := 0.25 * x + "
         "0.5 * y + 0.25 * z + 0.05; ~c := 0.25 * x + 0.25 * y + 0.5 * z + 0.05; ~out := (~a + ~b + ~c) / 2; } 1 { t "
         "}"}};
}

void timeCompiling() {
    std::ofstream("wide.ma") << "#include(tessera/fire.inc)\n"
                             << modelOf(
                                    "dim : (40,40) delay : inertial neighbors : moore(3) initialValue : -1 "
                                    "initialRange : (20,20) 0 attribute : rate { 1 + random }",
                                    "[r] let : arrival { arrivalInWind(~rate, 5, 45) } rule : { arrival } { "
                                    "delayUntil(arrival) } { self = -1 and arrival < inf } rule : {} 0 { t }");
    const Ending ending = endOf("wide.ma", "-t1min");
    expect(std::ranges::count_if(ending.values, [](double arrival) { return arrival > 0; }) > 0,
           "the fire over 48 neighbours has not spread");
    fmt::print("the fire over 48 neighbours is loaded, compiled for lists and rows, and run for a minute in {:.2f} s\n",
               secondsToRun("wide.ma --engine native -t1min", ending.lastRound));
}

void measureNames() {
    constexpr double cells = 3000.0 * 3000;
    const auto bytes = [](const std::string& keys, const std::string& lets, const std::string& value) {
        // Whole numbers would be held as bytes in some of these models and not in others.
        std::ofstream("names.ma") << modelOf("dim : (3000,3000) neighbors : moore " + keys,
                                             "[r] " + lets + " rule : { self + 0.5 + " + value + " } 1 { t }");
        return costOfRun("names.ma -t3ms --engine native", Time::fromMilliseconds(3), false).peakBytes / cells;
    };
    const double bare = bytes("", "", "0");
    fmt::print("an attribute takes {:.1f} bytes a cell, and a local name {:.1f}\n",
               (bytes("attribute : a { 1 } attribute : b { 2 } attribute : c { 3 } attribute : d { 4 }", "",
                      "~a + ~b + ~c + ~d") -
                bare) /
                   4,
               std::abs((bytes("", "let : a { x := self; y := x + 1; z := y * 2; z }", "a") - bare) / 4));
    const auto ofFour = [&](const std::string& keys, const std::string& value) {
        return (bytes(keys, "", value) - bare) / 4;
    };
    fmt::print("an element takes {:.1f} bytes a cell in a variable and {:.1f} in a port, and a separate port {:.1f}\n",
               ofFour("stateVariables : v[4] stateValues : 1", "sum($v)"), ofFour("neighborPorts : s[4]", "sum(~s)"),
               ofFour("neighborPorts : a b c d", "~a + ~b + ~c + ~d"));
}

/// Cohorts that age by a day in each step, in 5 groups and 4 stages of 70 days.
void timeBigArrays() {
    std::ofstream("big.ma") << modelOf(
        "dim : (6,6) border : wrapped neighbors : moore neighborPorts : x[5,4,70] initialPortValue : x 1",
        "[r] let : mixed { 0.9 * ~x + 0.1 * mean(n~x for n) }\n"
        "rule : { ~out := sum(~x); ~x := [[[if(d = 0, 0, mixed!a!s!(d - 1)) for d in 0..69] for s in 0..3] for a in "
        "0..4]; } "
        "1 { t }");
    expectNear("the people who are left", meanOf(endOf("big.ma", "-t3ms").values), 1400 - 2 * 20, 1e-9);
    fmt::print("1,400 numbers a cell are loaded and take three steps in {:.2f} s\n",
               secondsToRun("big.ma -t3ms", Time::fromMilliseconds(3)));
}

}  // namespace

void forms(const Choice& /*choice*/) {
    measureNames();
    timeCompiling();
    timeBigArrays();
    std::ranges::for_each(pairs(), compare);
}

}  // namespace tessera::bench
