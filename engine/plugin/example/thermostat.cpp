#include <cmath>
#include <stdexcept>
#include <tessera/plugin.h>

namespace {

using tessera::plugin::Simulator;

/// The mean of those arguments that are not `?`, which saves testing each neighbour for the border.
double meanOfDefined(const double* arguments, std::size_t count) {
    double sum = 0;
    double defined = 0;
    for (std::size_t i = 0; i < count; ++i) {
        sum += std::isnan(arguments[i]) ? 0 : arguments[i];
        defined += std::isnan(arguments[i]) ? 0 : 1;
    }
    return sum / defined;
}

/// Switches a heater on below `low` and off above `high`, `lag` after the reading that calls for it.
class Thermostat final : public tessera::plugin::Atomic {
public:
    void init(Simulator& simulator) override {
        if (simulator.parameter("low", 19) > simulator.parameter("high", 21)) {
            throw std::runtime_error("has 'low' above 'high'");
        }
        simulator.passivate();
    }

    void external(Simulator& simulator, const char* /*port*/, double temperature) override {
        const bool switches =
            on_ == 1 ? temperature > simulator.parameter("high", 21) : temperature < simulator.parameter("low", 19);
        if (switches) {
            on_ = 1 - on_;
            simulator.holdIn(simulator.parameter("lag", 0));
        }
    }

    void output(Simulator& simulator) override { simulator.sendOutput("power", on_); }
    void internal(Simulator& simulator) override { simulator.passivate(); }

    bool transfer(tessera::plugin::State& state) override {
        state.number(on_);
        return true;
    }

private:
    double on_ = 0;
};

}  // namespace

TESSERA_PLUGIN(registry) {
    registry.addFunction("meanOfDefined", tessera::plugin::Registry::anyNumber,
                         "The mean of the arguments that are not ?", meanOfDefined);
    registry.addAtomic("Thermostat", "temperature", "power",
                       []() -> tessera::plugin::Atomic* { return new Thermostat; });
}
