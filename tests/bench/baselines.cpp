#include "tests/bench/baselines.h"

#include <cstddef>

namespace tessera::bench {

void heatLoop(std::vector<double>& cells, int side, int steps) {
    const auto n = static_cast<std::size_t>(side);
    std::vector<double> next(cells.size());
    for (int step = 0; step < steps; ++step) {
        for (std::size_t row = 0; row < n; ++row) {
            const double* up = &cells[(row + n - 1) % n * n];
            const double* here = &cells[row * n];
            const double* down = &cells[(row + 1) % n * n];
            double* __restrict out = &next[row * n];
            out[0] = (up[0] + here[n - 1] + here[0] + here[1] + down[0]) * 0.2;
            for (std::size_t i = 1; i + 1 < n; ++i) {
                out[i] = (up[i] + here[i - 1] + here[i] + here[i + 1] + down[i]) * 0.2;
            }
            out[n - 1] = (up[n - 1] + here[n - 2] + here[n - 1] + here[0] + down[n - 1]) * 0.2;
        }
        cells.swap(next);
    }
}

}  // namespace tessera::bench
