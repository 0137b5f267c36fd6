#include "engine/simulation/quantizers/quantizer.h"

#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

using simulation::QuantumSettings;

simulation::RunSettings quantum(double size, double keepAliveMilliseconds = 0) {
    simulation::RunSettings settings;
    settings.quantum.size = size;
    if (keepAliveMilliseconds > 0) {
        settings.quantum.keepAlive = Time::fromMilliseconds(keepAliveMilliseconds);
    }
    return settings;
}

/// The members of `values` that the quantizer lets through, starting from 0.
std::vector<double> passing(const QuantumSettings& settings, std::vector<double> values) {
    const TuplePool tuples;
    const simulation::Quantizer quantizer(settings, defaultTolerance, tuples);
    double threshold = 0;
    simulation::QuantizerState state;
    std::erase_if(values, [&](double value) { return !quantizer.crosses(threshold, state, value); });
    return values;
}

const std::string ramp = "rule : { (0,0) + 0.375 } 10 { t }";

}  // namespace

TEST_CASE("a quantized cell keeps counting in private, and emits unrounded values when it crosses") {
    CHECK(run("", ramp, 100, quantum(1, 10)).outputs == "30 (0,0) 1.125; 60 (0,0) 2.25; 80 (0,0) 3");
}

TEST_CASE("without keep-alive, a quantized cell falls silent") {
    CHECK(run("", ramp, 100, quantum(1)).outputs.empty());
}

TEST_CASE("neighbours of a quantized cell see only what it emitted") {
    CHECK(run("dim : (1,2) neighbors : (0,0) (0,-1) delay : inertial",
              "rule : { (0,-1) * 8 } 1 { cellPos(1) = 1 }\n" + ramp, 59, quantum(1, 10))
              .finalValues == "1.125 9");
}

TEST_CASE("a quantum of 0 is no quantum") {
    CHECK(run("", ramp, 100, quantum(0)).outputs == run("", ramp, 100).outputs);
}

TEST_CASE("regions are counted towards zero, within the tolerance") {
    CHECK(passing(quantum(1).quantum, {0.9, -0.9, -1, -1.5, 2}) == std::vector<double>{-1, 2});
    CHECK(passing(quantum(0.1).quantum, {0.25, 0.3}) == std::vector<double>{0.25, 0.3});
}

TEST_CASE("hysteresis doubles the quantum while the value turns back") {
    QuantumSettings settings = quantum(1).quantum;
    settings.method = QuantumSettings::Method::Hysteresis;
    CHECK(passing(settings, {3.1, 2.9, 3.1, 2.1, 1.9, 0.9}) == std::vector<double>{3.1, 1.9, 0.9});
}

TEST_CASE("formal hysteresis does not chatter at a boundary, where -Q does") {
    const std::vector<double> values{2.01, 1.99, 2.01, 1.99, 1.6, 1.5, 1.4, 2, -3.2, -3.6};
    CHECK(passing(settingsOf("-q1 --hysteresis 0.5").quantum, values) == std::vector<double>{2.01, 1.5, 2, -3.2, -3.6});
    CHECK(passing(settingsOf("-q1 --hysteresis 1").quantum, values) == std::vector<double>{2.01, -3.2});
    CHECK(passing(settingsOf("-Q1").quantum, {2.01, 1.99, 2.01, 1.99}).size() == 4);
}

TEST_CASE("each port is quantized by itself") {
    CHECK(run("neighborPorts : a", "rule : { ~out := (0,0) + 0.25; ~a := (0,0)~a + 0.5; } 10 { t }", 40, quantum(1, 10))
              .outputs == "20 (0,0)~a 1; 40 (0,0) 1; 40 (0,0)~a 2");
}

TEST_CASE("a run that falls silent because of its quantum says so, and one that just ends does not") {
    const auto silences = [](const std::string& rules, const std::string& flags) {
        simulation::Simulation simulation(loadValid({{"m.ma", cellModel("", rules)}}), settingsOf(flags));
        simulation.runUntil(Time::fromSeconds(1));
        return simulation.silences(Time::fromSeconds(1));
    };
    CHECK_THAT(silences(ramp, "-q1").at(0).message,
               has("[c] fell silent at 00:00:00:000 because of the quantum") && has("add -c auto"));
    CHECK(silences(ramp, "-q1 -c auto").empty());
    CHECK(silences(ramp, "-q1 -c10ms").empty());
    CHECK(silences("rule : 5 10 { t }", "-q1").empty());
}

TEST_CASE("a dynamic quantum always varies from the original") {
    QuantumSettings settings = quantum(1).quantum;
    settings.ratio = 0.5;
    settings.dynamic = QuantumSettings::Dynamic::Strategy1;
    CHECK(passing(settings, {0.1, 0.2, 0.3, 0.6, 1.2, 1.3}) == std::vector<double>{0.6, 1.3});
    settings.dynamic = QuantumSettings::Dynamic::Strategy2;
    CHECK(passing(settings, {0.1, 1.2, 1.6, 2.1, 2.2}) == std::vector<double>{1.6, 2.1});
}

TEST_CASE("only the selected planes are quantized") {
    simulation::RunSettings settings = quantum(1, 10);
    settings.quantum.planes = simulation::PlaneSelection::parse("(S,S,N:1)").value_or(simulation::PlaneSelection());
    CHECK(run("dim : (1,1,3)", "rule : { (0,0,0) + 0.375 } 10 { t }", 40, settings).finalValues == "1.125 1.5 1.125");
    CHECK_FALSE(simulation::PlaneSelection::parse("(S,X)"));
}

}  // namespace tessera::test
