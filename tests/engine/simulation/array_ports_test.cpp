#include "tests/support/catch.h"
#include "tests/support/engines.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

/// Two substances that spread, of which the first turns into the second: as an array, or as two ports.
std::shared_ptr<const model::Model> mixture(const std::string& keys, bool asArray) {
    const std::string start = "arithmetic : standard dim : (40,36) border : wrapped " + keys;
    return loadValid(
        {{"m.ma", asArray
                      ? cellModel(start + " neighborPorts : s[2] initialPortValue : s { [cellPos(0), cellPos(1)] }",
                                  "rule : { ~s := ~s + 0.05 * sum(n~s - ~s for n) + [-0.1, 0.1] * ~s!0; } 10 { t }")
                      : cellModel(start + " neighborPorts : a b initialPortValue : a { cellPos(0) } b { cellPos(1) }",
                                  "rule : { ~a := ~a + 0.05 * sum(n~a - ~a for n) + -0.1 * ~a;\n"
                                  "~b := ~b + 0.05 * sum(n~b - ~b for n) + 0.1 * ~a; } 10 { t }")}});
}

}  // namespace

TEST_CASE("an array runs as its elements do as ports, on each lattice and under a quantum", "[arrays]") {
    const std::string keys =
        GENERATE("neighbors : moore", "lattice : hexagonal delay : inertial", "lattice : triangular delay : hybrid");
    const std::string flags = GENERATE("", "-q0.1 -c10ms");
    INFO(keys + ' ' + flags);
    const Time stop = Time::fromMilliseconds(200);
    const EvaluationTrace ofArray = checkEngines(mixture(keys, true), settingsOf(flags), stop);
    CHECK(ofArray.activity > 0);
    CHECK(ofArray.summary ==
          courseOf(mixture(keys, false), settingsOf(flags), stop, rules::Engine::Interpreter).summary);
}

TEST_CASE("the derivative of an array turns it as the exact solution does", "[arrays]") {
    const std::string method = GENERATE("qss1", "qss2", "qss3", "liqss2");
    const auto model =
        loadValid({{"m.ma", cellModel("arithmetic : standard neighborPorts : x[2] initialPortValue : x [1, 0]",
                                      "derivative : { ~x := dot([[0, -1], [1, 0]], ~x); } { t }")}});
    simulation::Simulation run(model, settingsOf("-q1e-4 --integrator " + method));
    run.runUntil(Time::fromSeconds(2));
    INFO(method);
    CHECK(run.value(0, 1, {}, Time::fromSeconds(2)) == Approx(std::cos(2)).margin(1e-3));
    CHECK(run.value(0, 2, {}, Time::fromSeconds(2)) == Approx(std::sin(2)).margin(1e-3));
}

}  // namespace tessera::test
