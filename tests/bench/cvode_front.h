#pragma once

#include <vector>

namespace tessera::bench {

/// Solves models/front by CVODE's BDF method with an exact banded Jacobian. The result is empty in a build without
/// SUNDIALS.
std::vector<double> frontByCvode(int cells, double seconds, double tolerance);

}  // namespace tessera::bench
