#include "tests/support/graphs.h"

#include <random>

#include <fmt/format.h>

namespace tessera::test {

std::string graphModel(const std::string& keys, const std::string& rules) {
    return fmt::format("[top]\ncomponents : c\n[c]\ntype : cell localTransition : r lattice : graph\n{}\n[r]\n{}\n",
                       keys, rules);
}

Files onDisk(Scratch& scratch, const std::string& model, const Files& files) {
    std::string text = model;
    for (const auto& [name, content] : files) {
        const std::string path = scratch.write(name, content).string();
        if (const auto at = text.find(' ' + name); at != std::string::npos) {
            text.replace(at + 1, name.size(), path);
        }
    }
    return {{"m.ma", text}};
}

std::string featuresOf(const std::vector<std::pair<std::string, std::string>>& features) {
    std::string text = R"({"type": "FeatureCollection", "features": [)";
    for (const auto& [properties, geometry] : features) {
        text += fmt::format(
            "{}\n"
            R"({{"type": "Feature", "properties": {{{}}}, "geometry": {}}})",
            text.back() == '[' ? "" : ",", properties, geometry);
    }
    return text + "]}\n";
}

std::string rectangle(double west, double south, double east, double north) {
    return fmt::format(R"({{"type": "Polygon", "coordinates": [[[{0},{1}],[{2},{1}],[{2},{3}],[{0},{3}],[{0},{1}]]]}})",
                       west, south, east, north);
}

RandomGraph::RandomGraph(unsigned seed) {
    std::mt19937 random(seed);
    const auto pick = [&](const std::vector<std::string>& choices) { return choices[random() % choices.size()]; };
    const unsigned cells = std::array{3U, 40U, 300U, 700U}[random() % 4];
    std::string& cellTable = files["cells.csv"] = "name,out,a,h,x,y\n";
    std::string& edgeTable = files["edges.csv"] = "from,to,weight,toll\n";
    const bool quiet = random() % 3 == 0;
    for (unsigned cell = 0; cell < cells; ++cell) {
        cellTable += fmt::format("n{},{},{},{},{},{}\n", cell, quiet && cell != 2 ? 0 : 1 + random() % 4,
                                 quiet ? 0 : random() % 3, random() % 5, random() % 50, cell);
        std::set<std::size_t> sources;
        for (std::size_t left = cell == 0 ? cells / 3 : cell == 1 ? 0 : 1 + random() % 5; left > 0; --left) {
            sources.insert(random() % 4 == 0 ? random() % cells : (cell + cells + random() % 7 - 3) % cells);
        }
        for (const std::size_t source : sources) {
            edgeTable += fmt::format("n{},n{},0.{},{}\n", source, cell, 1 + random() % 9, random() % 3);
        }
    }
    const std::string keys =
        "cells : cells.csv edges : edges.csv neighborPorts : a arithmetic : standard attribute : k { sum(n~h for n) } ";
    if (random() % 4 == 0) {
        model = graphModel(
            keys, "derivative : { ~out := " +
                      pick({"sum(weight(n) * (n - self) for n)",
                            "min(self, min(n for n)) - self + sum(sin(n) * mean(m~a for m) for n where n~h > 1)",
                            "max(0, max(n * n~toll for n)) - 2 * self"}) +
                      "; ~a := self - self~a; } { t }");
        flags = "--integrator " +
                pick({"qss1 -q0.001", "qss2 -q0.00001", "qss3 -q0.000001", "liqss2 -q0.00001", "euler --step 5ms"});
        return;
    }
    const auto term = [&] {
        return pick({"sum(weight(n) * n for n) / 4", "max(self, max(n - n~toll for n))",
                     "count(n > self for n where n~h != 2)", "trueCount + stateCount(2, ~a)",
                     "if(any(n~a > total for n), 3, self / 2)", "if(all(n >= 1 for n where weight(n) > 0.3), 1, 2)",
                     "sum(n * total for n) / 50", "sum(count(m > n for m) for n) / 9",
                     "min(9, min(distance(n) + n for n))", "sum(if(random < weight(n), n, 0) for n) / 3",
                     "ifu(mean(n + uniform(0, 1) for n where random < 0.7) > 1, 2, 1, 0)",
                     "self~k / 9 + weight(self) + mapX / 50", "max(0, max(pulled(n) for n))"});
    };
    const std::string delay = pick({"10", "10", "{ 5 + 5 * self~h }", "{ 5 + 10 * count(n > 1 for n) }"});
    model = graphModel(keys +
                           pick({"", "delay : inertial", "delay : hybrid", "dialect : cadmium",
                                 "dialect : cadmium delay : inertial", "dialect : cadmium compared : a"}) +
                           pick({"", " zone : z { n1 n2 }"}),
                       fmt::format("let : total {{ sum(n~a for n) }}\nrule : {{ ~out := {}; ~a := {}; }} {} {{ {} > 1 "
                                   "}}\nrule : {{ ~out := {}; }} 10 {{ t }}\n"
                                   "[z] rule : {{ ~a := count(n for n); }} 7 {{ t }}\n[functions] function : pulled(o) "
                                   "{{ o * o~toll - east(o) / 40 }}",
                                   term(), term(), delay, term(), term()));
    flags = pick({"", "", "-q0.5", "-q0.3 -c10ms", "-Q0.3 -c auto", "--intervene 25ms@c(n2)=4"});
}

}  // namespace tessera::test
