#pragma once

#include <cstdint>
#include <variant>

#include "engine/base/time.h"

// The parameters of the built-in atomic models.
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

using AtomicModel = std::variant<GeneratorModel, ConstGeneratorModel, QueueModel, CpuModel, TransducerModel, QssModel>;

}  // namespace tessera::model
