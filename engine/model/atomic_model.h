#pragma once

#include <cstdint>
#include <variant>

#include "engine/model/cell_space_model.h"
#include "engine/model/extensions.h"

// The parameters of atomic models.
namespace tessera::model {

/// The absolute value of a draw is a time in seconds.
struct Distribution {
    enum class Kind : std::uint8_t { Constant, Normal, Exponential, Poisson, ChiSquare };
    Kind kind = Kind::Constant;
    /// The value, the mean or the degrees of freedom.
    double parameter = 0;
    double deviation = 0;
};

struct GeneratorModel {
    Distribution interval;
    double initial = 0;
    double increment = 1;
};

struct ConstGeneratorModel {
    Time period;
};

struct QueueModel {
    Time preparation;
};

struct CpuModel {
    Distribution duration;
};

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

/// States with lifetimes, and the transitions between them. The first state is the initial one.
struct GraphModel {
    struct State {
        std::string name;
        Expression lifetime;
    };
    struct Transition {
        std::size_t from = 0;
        std::size_t to = 0;
        /// The input that triggers it; empty for the end of the lifetime.
        std::string port;
        Rule rule;
    };

    /// A space of one cell that has the graph's variables, and its outputs as ports.
    CellSpaceModel scope;
    std::vector<State> states;
    std::vector<Transition> transitions;
};

struct PluginModel {
    plugin::Atomic* (*create)() = nullptr;
    /// The keys of its section. Times are in milliseconds.
    std::map<std::string, double> parameters;
};

using AtomicModel = std::variant<GeneratorModel, ConstGeneratorModel, QueueModel, CpuModel, TransducerModel, QssModel,
                                 GraphModel, PluginModel>;

}  // namespace tessera::model
