#include "engine/analysis/experiments/run_name.h"

#include "tests/support/catch.h"

namespace tessera::test {

TEST_CASE("a run is named by its method and its quantum, and other flags stay as they are") {
    for (const auto& [flags, name] : {std::pair{"-Q1", "Quantum 1, hysteresis"},
                                      {"--seed 7 -q0.1 --integrator liqss2", "LIQSS2, quantum 0.1, seed 7"},
                                      {"--look-ahead -q2 -Y0.5", "Quantum 2, strategy 2 at 0.5, look-ahead"},
                                      {"--set wind=8 -r", "wind = 8, -r"},
                                      {"", ""}}) {
        CHECK(analysis::nameInPapers(simulation::RunFlags::parse(flags)) == name);
    }
    for (const auto& [flags, name] : {std::pair{"-Q1", "Quantum 1, wider on turning back"},
                                      {"-q0.1 --integrator liqss2", "Stiff, in straight pieces, quantum 0.1"},
                                      {"-q2 --leap --seed 7", "Leaps, quantum 2, seed 7"}}) {
        CHECK(analysis::nameOfRun(simulation::RunFlags::parse(flags)) == name);
    }
}

}  // namespace tessera::test
