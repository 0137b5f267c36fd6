#pragma once

#include <vector>

namespace tessera::bench {

/// models/front by CVODE's BDF method with an exact banded Jacobian. Empty if this was built without SUNDIALS.
std::vector<double> frontByCvode(int cells, double seconds, double tolerance);

}  // namespace tessera::bench
