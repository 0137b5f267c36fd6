#include "app/cli/simulation_options.h"

#include "app/cli/option_values.h"
#include "engine/base/text.h"

namespace tessera::cli {

using simulation::QuantumSettings;

OptionGroup SimulationOptions::describeRun() {
    return {"Run",
            {{"-t,--until", "TIME", "Stop after this time: 00:10:00:000, or 10min (default: when nothing is pending)",
              [this](const std::string& text) { stop = timeValue(text); }},
             {"--seed", "N", "Seed of the random numbers (default: 0)",
              [this](const std::string& text) { settings.seed = integerValue(text, 0, INT64_MAX); }},
             {"-d,--tolerance", "X", "Values this close are equal (default: 1e-8)",
              [this](const std::string& text) { settings.tolerance = nonNegativeValue(text); }},
             {"-r,--check-rules", "", "Report rules that hold together: a warning if they agree, an error if not",
              setFlag(settings.checkRules)},
             {"--max-rounds", "N", "Rounds that one instant may take before it counts as an endless loop",
              [this](const std::string& text) { settings.mostRounds = integerValue(text, 1, UINT32_MAX); }}}};
}

OptionGroup SimulationOptions::describeQuantum() {
    QuantumSettings& quantum = settings.quantum;
    const auto method = [&](QuantumSettings::Method chosen) {
        return [&, chosen](const std::string& text) {
            quantum.size = nonNegativeValue(text);
            quantum.method = chosen;
            ++quanta_;
        };
    };
    const auto dynamic = [&](QuantumSettings::Dynamic chosen) {
        return [&, chosen](const std::string& text) {
            quantum.ratio = nonNegativeValue(text);
            quantum.dynamic = chosen;
            ++strategies_;
        };
    };
    const auto planes = [&](const std::string& text) {
        const auto selection = simulation::PlaneSelection::parse(text);
        if (!selection) {
            throw UsageError("expected S or N for each axis, such as (S,S,S:0,2), but found " + quote(text));
        }
        quantum.planes = *selection;
    };
    return {
        "Quantization",
        {{"-q,--quantum", "Q", "Emit a value only when it crosses a multiple of Q",
          method(QuantumSettings::Method::Standard)},
         {"-Q", "Q", "As -q, with Q doubled while the value turns back", method(QuantumSettings::Method::Hysteresis)},
         {"-y", "RATIO", "Dynamic strategy 1: Q(1+RATIO) after a crossing, else Q(1-RATIO)",
          dynamic(QuantumSettings::Dynamic::Strategy1)},
         {"-Y", "RATIO", "Dynamic strategy 2: the reverse", dynamic(QuantumSettings::Dynamic::Strategy2)},
         {"-i,--planes", "PLANES", "Quantize only some planes, (S,S,S:0,2), or all but some, (S,S,N:1)", planes},
         {"-c,--keep-alive", "TIME", "Evaluate a cell that has nothing pending again after this time",
          [&](const std::string& text) { quantum.keepAlive = timeValue(text); }}}};
}

void SimulationOptions::validate() const {
    const QuantumSettings& quantum = settings.quantum;
    const auto require = [](bool holds, const char* reason) {
        if (!holds) {
            throw UsageError(reason);
        }
    };
    require(quanta_ <= 1, "-q and -Q each set the quantum; give one of them");
    require(strategies_ <= 1, "-y and -Y are opposite strategies; give one of them");
    require(strategies_ == 0 || quanta_ > 0, "-y and -Y vary a quantum, so they need -q or -Q");
    require(quantum.ratio < 1, "the ratio of -y or -Y must be below 1, or the quantum would shrink to nothing");
    require(quantum.planes.selectsAll() || quanta_ > 0, "-i selects cells to quantize, so it needs -q or -Q");
    require(quantum.keepAlive != Time(), "-c must be longer than 0, or time would never advance");
    require(!quantum.keepAlive || !stop.isInfinite(),
            "with -c a run never ends by itself, so it needs a stop time (-t)");
}

}  // namespace tessera::cli
