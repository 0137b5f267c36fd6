#pragma once

#include <cstdint>
#include <variant>

#include "engine/model/cell_space_model.h"
#include "engine/model/extensions/extensions.h"

// The parameters of atomic models.
namespace tessera::model {

/// The probability distribution of a duration. The absolute value of a draw is a time in seconds.
struct Distribution {
    enum class Kind : std::uint8_t { Constant, Normal, Exponential, Poisson, ChiSquare };
    Kind kind = Kind::Constant;
    /// The constant value, the mean or the degrees of freedom, depending on `kind`.
    double parameter = 0;
    double deviation = 0;
};

/// A generator, which emits a series of evenly spaced numbers at intervals drawn from a distribution.
struct GeneratorModel {
    Distribution interval;
    double initial = 0;
    double increment = 1;
};

/// A generator that emits 0 once in every period.
struct ConstGeneratorModel {
    Time period;
};

/// A queue, which offers its oldest value after a preparation time and drops it when told `done`.
struct QueueModel {
    Time preparation;
};

/// A processor, which takes a job's number and emits it after a time drawn from a distribution.
struct CpuModel {
    Distribution duration;
};

/// A transducer, which watches jobs arrive and get solved, and reports throughput and usage once in every period.
struct TransducerModel {
    Time period;
    Time timeUnit;
};

/// A quantized-state integrator of order 1, 2 or 3.
struct QssModel {
    std::size_t order = 1;
    double initial = 0;
    double relativeQuantum = 0;
    double leastQuantum = 0;
    double gain = 1;
};

/// An atomic model written as states with lifetimes, and the transitions between them.
/// The first state is the initial one.
struct GraphModel {
    struct State {
        std::string name;
        Expression lifetime;
    };
    struct Transition {
        std::size_t from = 0;
        std::size_t to = 0;
        /// The input port that triggers the transition. It is empty for a transition at the end of the lifetime.
        std::string port;
        Rule rule;
    };

    /// A space of one cell that has the graph's variables, and its outputs as ports.
    CellSpaceModel scope;
    std::vector<State> states;
    std::vector<Transition> transitions;
    /// Whether this is a component of the class `ggad`, and so has the timing of classic CD++.
    bool isDevsGraph = false;
    /// For a graph from a .cdd file: the equivalent entries in the model's own language.
    std::string translation{};
};

/// An atomic model whose behaviour is the C++ code of a plugin.
struct PluginModel {
    plugin::Atomic* (*create)() = nullptr;
    /// The keys of the component's section, with their values. Times are in milliseconds.
    std::map<std::string, double> parameters;
    /// The component's class, which is owned by the model's extensions.
    const Extensions::AtomicClass* atomicClass = nullptr;
};

using AtomicModel = std::variant<GeneratorModel, ConstGeneratorModel, QueueModel, CpuModel, TransducerModel, QssModel,
                                 GraphModel, PluginModel>;

}  // namespace tessera::model
